/** The machine as nested boxes, with a square for each processor in its pool's colour. */

import { groupBy } from '../../core/structures/group-by.js';
import { plural } from '../../core/support/words.js';
import type { Grouping, Machine, Processor } from '../../core/topology/machine.js';
import { distinctFills } from '../charts/distinct-fills.js';
import { WIDTH } from '../charts/draw.js';
import { textWidth } from '../charts/legend.js';
import { COLOURS, GREY } from '../charts/palette.js';
import type { Figure } from '../html/figure.js';
import { type Markup, markup } from '../html/markup.js';

const MOST_DRAWN = 2048;
const SQUARE = 24;
const PADDING = 6;
const LABEL_HEIGHT = 16;

const PARTS: Record<Grouping | 'pool', { name: string; fill: string }> = {
  socket: { name: 'Socket', fill: '#e4e4e4' },
  node: { name: 'Node', fill: '#f3f3f3' },
  cache: { name: 'L3', fill: '#fff' },
  pool: { name: 'Pool', fill: '#f3f3f3' },
};

type Part = keyof typeof PARTS;
type Placed = Partial<Processor> & { pool: number; fill: string };

interface Shape {
  width: number;
  height: number;
  svg: Markup;
}

export function machineFigure({ pools, processors, processorsByPool }: Machine): Figure {
  const fills = distinctFills(Math.min(pools.length, MOST_DRAWN));
  const all: Placed[] = pools.flatMap(({ size }, pool) =>
    Array.from({ length: size }, (_, place) => ({
      ...processorsByPool?.[pool][place],
      pool,
      fill: fills[pool],
    })),
  );
  const drawn = all.slice(0, MOST_DRAWN).sort((one, other) => (one.cpus?.[0] ?? 0) - (other.cpus?.[0] ?? 0));
  const { width, height, svg } = contents(drawn, partsOf(all), WIDTH.wide - 2);
  return {
    name: 'machine',
    isWide: width > WIDTH.narrow,
    svg: markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="The machine and its pools" width="${width + 2}" height="${height + 2}" viewBox="-1 -1 ${width + 2} ${height + 2}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${COLOURS.black}">
<rect x="-1" y="-1" width="100%" height="100%" fill="#fff"/>${svg}</svg>`,
    caption:
      'Each square is a processor, with the number and colour of its pool.' +
      (processorsByPool
        ? ' Point at one to see its logical CPUs.'
        : ' The scenario gives no topology to draw.') +
      (processors > MOST_DRAWN
        ? ` The last ${plural(processors - MOST_DRAWN, 'processor')} are left out.`
        : ''),
  };
}

/** The largest parts come first, since a cache can span nodes and a node can span sockets. */
function partsOf(processors: Placed[]): Part[] {
  const count = (part: Part): number => new Set(processors.map((processor) => processor[part])).size;
  const known = (['socket', 'node', 'cache'] as const).filter((part) =>
    processors.every((processor) => processor[part] !== undefined),
  );
  return known.length > 0 ? known.sort((one, other) => count(one) - count(other)) : ['pool'];
}

function contents(processors: Placed[], [part, ...inner]: Part[], room: number): Shape {
  if (!part) return grid(processors.map(square), 2, (processors.length > 32 ? 16 : 8) * (SQUARE + 2));
  const boxes = groupBy(processors, (processor) => processor[part]).map((group) =>
    box(part, group[0][part], contents(group, inner, room - 2 * PADDING)),
  );
  return grid(boxes, PADDING, room);
}

function square({ pool, cpus, fill }: Placed): Shape {
  const title = cpus && markup`<title>Pool ${pool}: CPU ${cpus.join(', ')}</title>`;
  return {
    width: SQUARE,
    height: SQUARE,
    svg: markup`${title}<rect class="processor" width="${SQUARE}" height="${SQUARE}" rx="2" fill="${fill}"/><text x="${SQUARE / 2}" y="16" font-size="11" text-anchor="middle">${pool}</text>`,
  };
}

function box(part: Part, id: number | undefined, inside: Shape): Shape {
  const { name, fill } = PARTS[part];
  const label = `${name} ${part === 'cache' ? '#' : ''}${id}`;
  const width = Math.max(inside.width, textWidth(label)) + 2 * PADDING;
  const height = LABEL_HEIGHT + inside.height + 2 * PADDING;
  return {
    width,
    height,
    svg: markup`<rect class="${part}" width="${width}" height="${height}" rx="4" fill="${fill}" stroke="${GREY}"/><text x="${PADDING}" y="${LABEL_HEIGHT}">${label}</text>${moved(inside, PADDING, LABEL_HEIGHT + PADDING)}`,
  };
}

/** In rows of equal length, as few as fit the room. */
function grid(shapes: Shape[], gap: number, room: number): Shape {
  const across = Math.max(...shapes.map(({ width }) => width)) + gap;
  const down = Math.max(...shapes.map(({ height }) => height)) + gap;
  const rows = Math.ceil(shapes.length / Math.max(1, Math.floor((room + gap) / across)));
  const columns = Math.ceil(shapes.length / rows);
  return {
    width: columns * across - gap,
    height: rows * down - gap,
    svg: markup`${shapes.map((shape, at) => moved(shape, (at % columns) * across, Math.floor(at / columns) * down))}`,
  };
}

function moved({ svg }: Shape, x: number, y: number): Markup {
  return markup`<g transform="translate(${x},${y})">${svg}</g>`;
}
