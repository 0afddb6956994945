import * as Plot from '@observablehq/plot';
import { toUnits } from '../../core/kernel/ticks.js';
import type { LoadChanged } from '../../core/model/observations.js';
import { ratio } from '../../core/statistics/sums.js';
import { formatNumber } from '../../core/support/words.js';
import { axis, draw } from '../charts/draw.js';
import { COLOURS, tint } from '../charts/palette.js';
import { thinned } from '../charts/scales.js';
import { formatTime } from '../describe.js';
import type { Figure } from '../html/figure.js';
import type { Markup } from '../html/markup.js';
import type { Table } from '../html/table.js';
import type { Recording, Span } from './recording.js';
import { type TimeAxis, timeAxis } from './time-axis.js';

/** With more pools than this, each gets a strip of colour in place of a curve. */
const MOST_CURVES = 6;
const STEPS = { curve: 500, table: 10, mostCells: 5000 };

/** A pool's mean load and size over a short stretch. Times are in units. */
interface Step {
  pool: number;
  from: number;
  to: number;
  load: number;
  size: number;
}

const SHADES = [
  { upTo: 0, label: 'none', colour: '#ffffff' },
  { upTo: 0.5, label: 'to 0.5', colour: tint(COLOURS.blue, 0.2) },
  { upTo: 1, label: 'to 1', colour: tint(COLOURS.blue, 0.5) },
  { upTo: 1.5, label: 'to 1.5', colour: COLOURS.orange },
  { upTo: 2, label: 'to 2', colour: COLOURS.vermilion },
  { upTo: Infinity, label: 'over 2', colour: '#5c2200' },
];

export function loadFigure(
  { loads, loadRecorder, poolsWithLoads, plan, isFluid, moves, outages }: Recording,
  span: Span,
): Figure {
  const recorded = {
    from: span.from,
    to: Math.max(span.from + 1, Math.min(span.to, loadRecorder.endedAt ?? 0)),
  };
  const histories = plan.poolSizes
    .slice(0, poolsWithLoads)
    .map((size, pool): LoadChanged[] => [{ kind: 'load', time: 0, pool, load: 0, size }]);
  for (const change of loads) if (change.time <= recorded.to) histories[change.pool].push(change);
  const used = histories.filter((history) => history.some(({ size }) => size > 0));
  const inSteps = (count: number): Step[][] => used.map((history) => stepsOf(history, recorded, count));
  const frame = timeAxis(span, plan);
  const { length: pools } = plan.poolSizes;
  return {
    name: 'load',
    isWide: true,
    svg:
      used.length <= MOST_CURVES
        ? curves(inSteps(STEPS.curve), frame)
        : strips(inSteps(Math.min(STEPS.curve / 2, Math.floor(STEPS.mostCells / used.length))), frame),
    caption: [
      isFluid
        ? "A pool's load is its threads. Above one for each processor, they all slow down."
        : "A pool's load is its running and queued threads. Above one for each processor, threads wait.",
      moves.length > 0 ? 'A thread on its way to another pool is in neither load.' : [],
      outages.some(({ kind, actor }) => kind === 'pause' && actor.kind === 'pool')
        ? 'A paused pool keeps its load, though nothing runs.'
        : [],
      pools > poolsWithLoads
        ? `Only the first ${poolsWithLoads} of ${formatNumber(pools)} pools are drawn.`
        : [],
      loadRecorder.wasCutShort && recorded.to < span.to
        ? `Loads were kept until time ${formatTime(toUnits(recorded.to))}.`
        : [],
    ]
      .flat()
      .join(' '),
    data: tableOf(inSteps(STEPS.table)),
  };
}

function stepsOf(history: readonly LoadChanged[], { from, to }: Span, count: number): Step[] {
  const length = (to - from) / count;
  let current = 0;
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [from + index * length, from + (index + 1) * length];
    const step = { pool: history[0].pool, from: toUnits(start), to: toUnits(end), load: 0, size: 0 };
    for (; ; current++) {
      const { time, load, size } = history[current];
      const until = history[current + 1]?.time ?? Infinity;
      const weight = ratio(Math.max(0, Math.min(until, end) - Math.max(time, start)), end - start);
      step.load += weight * load;
      step.size += weight * size;
      if (until >= end) return step;
    }
  });
}

function curves(pools: Step[][], frame: TimeAxis): Markup {
  const corners = pools.flat().flatMap((step) => [step.from, step.to].map((time) => ({ ...step, time })));
  const at = { x: 'time', fy: 'pool' };
  const [running, waiting] = [tint(COLOURS.blue, 0.5), COLOURS.vermilion];
  const busy = ({ load, size }: Step): number => Math.min(load, size);
  return draw({
    title: "Each pool's load",
    key: [
      { label: "Threads within the pool's size", colour: running, swatch: 'box' },
      { label: 'Threads beyond it', colour: waiting, swatch: 'box' },
      { label: 'Pool size', colour: COLOURS.black, swatch: 'dashed' },
    ],
    ...frame,
    height: 66 + Math.max(160, 90 * pools.length),
    y: {
      label: 'Threads',
      labelAnchor: 'top',
      labelArrow: 'none',
      labelOffset: 42,
      ticks: 3,
      tickFormat: (threads: number) => (threads < 1000 ? String(threads) : `${threads / 1000}k`),
      nice: true,
      grid: true,
      zero: true,
    },
    marginTop: 24,
    fy: { axis: null, padding: 0.18 },
    marks: [
      Plot.areaY(corners, { ...at, y2: busy, y1: 0, fill: running }),
      Plot.areaY(corners, { ...at, y1: busy, y2: 'load', fill: waiting }),
      Plot.line(corners, { ...at, y: 'size', strokeWidth: 1, strokeDasharray: '4 3' }),
      Plot.text(
        pools.map(([first]) => first),
        {
          fy: 'pool',
          text: ({ pool }: Step) => `Pool ${pool}`,
          frameAnchor: 'left',
          textAnchor: 'end',
          dx: -42,
        },
      ),
    ],
  });
}

function strips(pools: Step[][], frame: TimeAxis): Markup {
  const numbers = pools.map(([{ pool }]) => pool);
  // Summing weights can leave a full pool a hair above one thread a processor.
  const shadeOf = ({ load, size }: Step): string | undefined =>
    SHADES.find(({ upTo }) => ratio(load, size) <= upTo + 1e-9)?.colour;
  return draw({
    title: "Each pool's load",
    key: [
      { label: 'Threads for each processor:' },
      ...SHADES.slice(1).map(({ label, colour }) => ({ label, colour, swatch: 'box' as const })),
    ],
    ...frame,
    height: 48 + Math.min(512, 18 * pools.length),
    y: axis('Pool', {
      type: 'band',
      domain: numbers,
      padding: 0,
      labelOffset: 60,
      ticks: thinned(numbers, 32),
    }),
    color: { type: 'identity' },
    marks: [
      Plot.barX(
        pools.flat().filter(({ load }) => load > 0),
        { x1: 'from', x2: 'to', y: 'pool', fill: shadeOf, shapeRendering: 'crispEdges' },
      ),
      Plot.frame({ stroke: '#bbb' }),
    ],
  });
}

function tableOf(pools: Step[][]): Table {
  return {
    header: ['Mean load from time', ...pools[0].map(({ from }) => formatTime(from))],
    rows: pools.map((steps) => [`Pool ${steps[0].pool}`, ...steps.map(({ load }) => formatNumber(load, 1))]),
  };
}
