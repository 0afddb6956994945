/** Past the paper, which takes placement to be free: what its cost does to the best pool size, and to scale. */
import * as Plot from '@observablehq/plot';
import { formatNumber } from '../../core/support/words.js';
import type { Experiment, PaperSweeps } from '../../study/reproduce/types.js';
import type { SweepOutcome, SweepPoint } from '../../study/sweep/types.js';
import { drawCurves } from '../charts/curves.js';
import { axis, draw, WIDTH } from '../charts/draw.js';
import { COLOURS } from '../charts/palette.js';
import { sweptAxis } from '../charts/swept-axis.js';
import type { Figure } from '../html/figure.js';
import type { Table } from '../html/table.js';
import { formatMeasure, labelOf } from '../sweep-report/labels.js';
import { layoutOf, linesOf } from '../sweep-report/lines.js';
import { COORDINATION_COLUMNS, pointTable } from '../sweep-report/point-table.js';
import { curvesOf, sweepFigure, withoutBest } from './paper-figures.js';

const COSTS: [Experiment, string][] = [
  ['latency', 'Each message between a pool and the coordinator takes this many units.'],
  ['decision-time', "Each of a job's two decisions holds the coordinator for this many units."],
  ['staleness', 'The coordinator adds the threads that it has sent since a report, but sees none end.'],
];

/** In pairs: each cause's response times, and beside them what follows from those. */
export function beyondFigures(sweeps: PaperSweeps): Figure[] {
  const { 'machine-size': bySize } = sweeps;
  return [
    ...COSTS.flatMap(([name, caption]) => [
      sweepFigure(sweeps, name, caption),
      bestSizeFigure(name, sweeps[name]),
    ]),
    sweepFigure(sweeps, 'machine-size', 'Pools of 30 at a load of 60%.', {
      curves: withoutBest(curvesOf(bySize)),
    }),
    busyFigure(bySize),
  ];
}

function sizeOf({ scenario }: SweepPoint): number {
  return scenario.system.poolSize as number;
}

/** The paired interval of its distance from the best reaches zero. */
function isAsGood({ toBestOfLine, isBestOfLine }: SweepPoint): boolean {
  return !isBestOfLine && (toBestOfLine?.interval?.low ?? Infinity) <= 0;
}

function bestSizeFigure(name: Experiment, outcome: SweepOutcome): Figure {
  const { axes, points } = outcome;
  const [sizes, costs] = axes;
  const label = labelOf(costs);
  const at = { x: ({ values }: SweepPoint) => values[costs.key], y: sizeOf };
  const lines = linesOf(outcome);
  const best = lines.flatMap((line) => line.points.filter(({ isBestOfLine }) => isBestOfLine));
  return {
    name: `best-size-${name}`,
    svg: draw({
      title: `Best pool size against ${label.toLowerCase()}`,
      key: [
        { label: 'Best', colour: COLOURS.blue, symbol: 'circle', swatch: 'line' },
        {
          label: 'Not told apart from the best at 90% confidence',
          colour: COLOURS.blue,
          symbol: 'circle',
          isHollow: true,
        },
      ],
      width: WIDTH.narrow,
      height: 280,
      marginLeft: 64,
      marginTop: 12,
      marginBottom: 42,
      x: sweptAxis(`${label} (units)`, costs.values, WIDTH.narrow - 84).scale,
      y: axis(labelOf(sizes), {
        type: 'point',
        domain: sizes.values,
        reverse: true,
        grid: true,
        labelOffset: 56,
      }),
      marks: [
        Plot.frame({ anchor: 'bottom' }),
        Plot.frame({ anchor: 'left' }),
        Plot.line(best, { ...at, stroke: COLOURS.blue }),
        Plot.dot(best, { ...at, fill: COLOURS.blue, r: 4.5 }),
        Plot.dot(points.filter(isAsGood), { ...at, stroke: COLOURS.blue, r: 4.5 }),
      ],
    }),
    caption: 'On 60 processors, with the other defaults of Table 2.',
    data: {
      header: [label, 'Best size', 'Its response time', 'Not told apart'],
      rows: lines.map((line) => {
        const point = line.points.find(({ isBestOfLine }) => isBestOfLine);
        const time = point?.responseTime ? formatMeasure(point.responseTime) : 'none';
        return [
          line.label,
          point && sizeOf(point),
          time,
          line.points.filter(isAsGood).map(sizeOf).join(', '),
        ];
      }),
    },
  };
}

function busyFigure(outcome: SweepOutcome): Figure {
  const lines = linesOf(outcome);
  const curves = lines.map(({ label, points }) => ({
    label,
    points: points.map(({ status, coordination }) => ({
      status,
      value: status === 'ok' && coordination ? 100 * coordination.coordinatorUtilization : null,
    })),
  }));
  return {
    name: 'coordinator-busy',
    svg: drawCurves({
      title: 'Where one coordinator saturates',
      ...layoutOf(outcome),
      measure: 'Coordinator busy (%)',
      curves,
      y: axis('Coordinator busy (%)', { type: 'linear', domain: [0, 100], ticks: 5 }),
    }),
    caption: 'Its work grows with the arrival rate, and so with the machine.',
    data: pointTable(
      lines.flatMap(({ points }) => points),
      outcome.axes,
      COORDINATION_COLUMNS,
    ),
  };
}

export function saturationTable(outcome: SweepOutcome): Table {
  const processors = ({ scenario }: SweepPoint): number => scenario.system.processors as number;
  const sizeText = (point?: SweepPoint): string => (point ? formatNumber(processors(point)) : 'none');
  return {
    header: [
      'Decision time',
      'Largest machine that kept up',
      'Smallest that saturated',
      'Always busy at, by proportion',
    ],
    rows: linesOf(outcome).map(({ label, points }) => {
      const largest = points.findLast(({ status }) => status === 'ok');
      const busy = largest?.coordination?.coordinatorUtilization;
      return [
        label,
        sizeText(largest),
        sizeText(points.find(({ status }) => status === 'saturated')),
        largest && busy ? formatNumber(processors(largest) / busy) : null,
      ];
    }),
  };
}
