import { formatNumber, formatPercent } from '../../core/support/words.js';
import type { Experiment, PaperSweeps } from '../../study/reproduce/types.js';
import type { PointMetrics, SweepOutcome } from '../../study/sweep/types.js';
import { type Curve, type CurveChart, drawCurves } from '../charts/curves.js';
import type { Figure } from '../html/figure.js';
import { metricLabel } from '../sweep-report/labels.js';
import { curvePointOf, type Line, layoutOf, linesOf } from '../sweep-report/lines.js';
import { metricColumns, pointTable } from '../sweep-report/point-table.js';

/** A sweep's response times, with the best point of each line ringed. */
export function sweepFigure(
  sweeps: PaperSweeps,
  name: Experiment,
  caption: string,
  changes: Partial<CurveChart> = {},
): Figure {
  const outcome = sweeps[name];
  const layout = layoutOf(outcome);
  const svg = drawCurves({
    title: outcome.name,
    ...layout,
    measure: metricLabel('mean', outcome),
    curves: curvesOf(outcome),
    bestLabel: 'Best size',
    ...changes,
  });
  const points = linesOf(outcome).flatMap((line) => line.points);
  const { header, ...cells } = pointTable(points, outcome.axes, metricColumns('mean'));
  return { name, svg, caption, data: { header: header.with(0, layout.along.label), ...cells } };
}

export function curvesOf(outcome: SweepOutcome, label = (line: Line): string => line.label): Curve[] {
  return linesOf(outcome).map((line) => ({
    label: label(line),
    points: line.points.map((point) => curvePointOf(point, 'mean', point.isBestOfLine)),
  }));
}

export function withoutBest(curves: readonly Curve[]): Curve[] {
  return curves.map((curve) => ({
    ...curve,
    points: curve.points.map((point) => point && { ...point, isBest: false }),
  }));
}

function meanOver({ points }: Line, key: Exclude<keyof PointMetrics, 'recoveryTime'>): number {
  return points.reduce((sum, { metrics }) => sum + (metrics?.[key] ?? Number.NaN), 0) / points.length;
}

const withParallelism = (line: Line): string =>
  `D = ${line.label} (A = ${formatNumber(meanOver(line, 'meanActualParallelism'), 1)})`;

const withUtilization = (line: Line): string =>
  `L = ${formatPercent(Number(line.label), 0)} (U = ${formatPercent(meanOver(line, 'utilization'), 0)})`;

const PARALLELISM = 'D is the mean desired parallelism, and A the actual, averaged over the pool sizes.';

export function paperFigures(sweeps: PaperSweeps): Figure[] {
  const labelled = (name: Experiment, label: (line: Line) => string): Partial<CurveChart> => ({
    curves: curvesOf(sweeps[name], label),
    legendTitle: '',
  });
  return [
    sweepFigure(sweeps, 'figure-1', 'The whole machine is one pool, at a load of 60%.', {
      curves: withoutBest(curvesOf(sweeps['figure-1'])),
    }),
    sweepFigure(sweeps, 'figure-3', PARALLELISM, labelled('figure-3', withParallelism)),
    sweepFigure(sweeps, 'figure-4', 'The last line pairs the lowest W with the highest S.', {
      legendTitle: 'In-pool (W) and spanning (S) overheads',
    }),
    sweepFigure(sweeps, 'figure-5', 'A shorter slice means more switches, which cost most in a large pool.'),
    sweepFigure(
      sweeps,
      'figure-6',
      'A job may use round(F × d / p) pools. In a single pool F makes no difference.',
    ),
    sweepFigure(
      sweeps,
      'figure-7',
      'L is the load, and U the utilization with overheads, averaged over the pool sizes.',
      labelled('figure-7', withUtilization),
    ),
    sweepFigure(sweeps, 'figure-8', `${PARALLELISM} The dashed lines are from Figure 3.`, {
      curves: [...curvesOf(sweeps['figure-8'], withParallelism), ...sixtyProcessors(sweeps)],
      legendTitle: '',
    }),
  ];
}

/** Figure 3's lines that Figure 8 has too, on Figure 8's pool sizes and in its colours. */
function sixtyProcessors({ 'figure-3': sixty, 'figure-8': larger }: PaperSweeps): Curve[] {
  const labels = linesOf(larger).map(({ label }) => label);
  return linesOf(sixty)
    .filter(({ label }) => labels.includes(label))
    .map((line) => ({
      label: `P = 60, ${withParallelism(line)}`,
      points: larger.axes[0].values.map((size) => {
        const point = line.points[sixty.axes[0].values.indexOf(size)];
        return point && curvePointOf(point, 'mean', false);
      }),
      style: labels.indexOf(line.label),
      isDashed: true,
    }));
}

/** Experiments that the paper describes without a figure. */
export function checkFigures(sweeps: PaperSweeps): Figure[] {
  return [
    sweepFigure(sweeps, 'least-parallelism', 'A job gets at least floor(G × d) threads.'),
    sweepFigure(sweeps, 'no-switch-costs', 'Figure 3 without the run queue and cache overheads.'),
    sweepFigure(sweeps, 'threshold', 'In-pool and run queue overheads begin past p0 processors.'),
    sweepFigure(sweeps, 'uncorrelated', "A job's work is exponential, whatever its parallelism."),
  ];
}
