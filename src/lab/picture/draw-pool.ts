/** A pool's card: its name, its nodes, and its true and believed loads. */
import { formatPercent } from '../../core/support/words.js';
import { formatCpuList } from '../../core/topology/cpu-list.js';
import type { PoolFrame } from '../live/frame.js';
import type { NodePart } from '../scenario/outline.js';
import { CARD } from './arrange.js';
import { inset } from './geometry.js';
import type { PoolPlace } from './layout.js';
import { beliefOf, type Scene } from './scene.js';

const RADIUS = 10;

export function drawSockets({ pen, layout }: Scene): void {
  for (const { socket, box } of layout.sockets) {
    pen.fill(box, RADIUS + 5, pen.theme.idle);
    pen.text([`socket ${socket}`], { x: box.x + 8, y: box.y - 9 }, { size: 11 });
  }
}

export function drawCard(scene: Scene, number: number, place: PoolPlace): void {
  const { pen, selection } = scene;
  const { theme } = pen;
  const isPicked =
    selection.pool === number && selection.processor === undefined && selection.job === undefined;
  pen.fill(place.box, RADIUS, theme.card);
  pen.outline(inset(place.box, 0.5), RADIUS, isPicked ? theme.ink : theme.line, isPicked ? 2 : 1);
  for (const { box, ...part } of place.nodes) {
    pen.fill(box, 6, theme.well);
    pen.text(
      [...namesOf(scene, [part]), `${part.node}`],
      { x: box.x + 6, y: box.y + 10 },
      { size: 11, room: box.width - 8 },
    );
  }
  drawHeader(scene, number, place);
  drawLoads(scene, scene.frame.pools[number], place);
}

/** Where some processors lie, from the fullest wording to the shortest. */
function namesOf({ layout }: Scene, parts: NodePart[]): string[] {
  const named = (word: string, numbers: number[]): string =>
    `${word}${new Set(numbers).size > 1 ? 's' : ''} ${formatCpuList([...new Set(numbers)])}`;
  const nodes = named(
    'node',
    parts.map(({ node }) => node),
  );
  const sockets = parts.flatMap(({ socket }) => socket ?? []);
  if (parts.length === 0) return [];
  return sockets.length > 0 && layout.sockets.length === 0
    ? [`${named('socket', sockets)} · ${nodes}`, nodes]
    : [nodes];
}

function drawHeader(scene: Scene, number: number, { box, nodes, pile }: PoolPlace): void {
  const { pen, frame, outline } = scene;
  const { load, size } = frame.pools[number];
  const queued = load - frame.pools[number].processors.filter(({ job }) => job !== null).length;
  const [left, right, y] = [box.x + CARD.padding + 2, box.x + box.width - CARD.padding - 2, box.y + 17];
  const title =
    pen.text([`Pool ${number}`], { x: left, y }, { colour: pen.theme.ink, weight: 600, size: 13 }) + 8;
  const rate = formatPercent(size / load, 0);
  const queueing = queued > 0 ? [`${queued} queued`, `+${queued}`] : [];
  const sharing = load > size ? [`${rate} of a processor each`, `${rate} each`, rate] : [];
  const room = right - left - title;
  const used = pen.text(pile ? queueing : sharing, { x: right, y }, { align: 'right', room });
  if (nodes.length === 0) {
    pen.text(
      namesOf(scene, outline.nodeParts[number] ?? []),
      { x: left + title, y },
      { room: room - used - 8, size: 11 },
    );
  }
}

/** A gauge that is full at twice the pool's size, with a pointer at the load that is believed. */
function drawLoads({ pen }: Scene, pool: PoolFrame, { box }: PoolPlace): void {
  const { theme } = pen;
  const { load, size, believed } = pool;
  const gauge = {
    x: box.x + CARD.padding + 2,
    y: box.y + box.height - 28,
    width: box.width - 2 * CARD.padding - 4,
    height: 4,
  };
  const reach = (threads: number): number => gauge.width * Math.min(1, threads / (2 * size));
  pen.fill(gauge, 2, theme.idle);
  if (load > size) pen.fill({ ...gauge, width: reach(load) }, 2, theme.alert);
  pen.fill({ ...gauge, width: reach(Math.min(load, size)) }, 2, theme.muted);
  pen.fill({ ...gauge, x: gauge.x + gauge.width / 2 - 1, width: 2 }, 0, theme.card);

  const isWrong = believed?.some((own) => own !== load);
  const colour = isWrong ? theme.accent : theme.muted;
  for (const own of believed ?? []) {
    const [x, y] = [gauge.x + reach(own), gauge.y];
    pen.polygon(
      [
        { x, y },
        { x: x - 4, y: y - 6 },
        { x: x + 4, y: y - 6 },
      ],
      colour,
    );
  }
  const y = gauge.y + 16;
  const belief = beliefOf(pool);
  const used = pen.text(
    [`load ${load}`, `${load}`],
    { x: gauge.x, y },
    { colour: theme.ink, room: gauge.width * 0.6 },
  );
  const style = {
    colour,
    align: 'right',
    room: gauge.width - used - 4,
    weight: isWrong ? 600 : 400,
  } as const;
  if (belief) pen.text([`believed ${belief}`, `▾${belief}`, belief], { x: gauge.x + gauge.width, y }, style);
}
