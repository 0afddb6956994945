import { hasFreshJobs } from '../../core/statistics/estimator.js';
import { estimate } from '../../core/statistics/interval.js';
import { METRICS, type Metric } from '../../study/sweep/metrics.js';
import type { SweepOutcome, SweepPoint } from '../../study/sweep/types.js';
import { type Curve, type CurveChart, type CurvePoint, drawCurves } from '../charts/curves.js';
import { SERIES_STYLES } from '../charts/palette.js';
import type { Figure } from '../html/figure.js';
import { formatMeasure, metricLabel, metricName, timeUnitOf } from './labels.js';
import { curvePointOf, type Line, layoutOf, linesOf } from './lines.js';
import { areTied } from './verdict.js';

const MOST_PANELS = 6;

/** Every name that a sweep's chart can have. */
export const CHART_FILES = /^(response-time|slowdown|messages|makespan|coordination)(-\d)?\.svg$/;

/** Undefined too if every point gives the same result. */
export function bestOf({ points, best }: SweepOutcome): SweepPoint | undefined {
  return best === null || areTied(points.map(({ toBest }) => toBest)) ? undefined : points[best];
}

export function hasCoordinationCost({ points }: SweepOutcome): boolean {
  return points.some(
    ({ coordination: cost }) => cost && (cost.meanDelay || cost.coordinatorUtilization || cost.conflictShare),
  );
}

/** The first lines that fit the charts, with the best point's in place of the last if it is not among them. */
export function drawnLines(outcome: SweepOutcome): Line[] {
  const lines = linesOf(outcome);
  const first = lines.slice(0, MOST_PANELS * SERIES_STYLES.length);
  const best = lines.find(({ points }) => points.some((point) => point === bestOf(outcome)));
  return best && !first.includes(best) ? first.with(-1, best) : first;
}

/** The metric's chart, with those of response time and coordination delay where they add to it. */
export function sweepFigures(outcome: SweepOutcome): Figure[] {
  const { metric } = outcome;
  const charts = [
    metricPanels(outcome, metric),
    ...(isResponseTime(metric) ? [] : [metricPanels({ ...outcome, chart: xAxisSettings(outcome) }, 'mean')]),
    ...(hasCoordinationCost(outcome) ? [delayPanels(outcome)] : []),
  ];
  return charts[0].flatMap((_, panel) => charts.map((chart) => chart[panel]));
}

function isResponseTime(metric: Metric): boolean {
  return METRICS[metric].isTime && metric !== 'makespan';
}

function xAxisSettings({ chart: { xLabel, xScale } }: SweepOutcome): SweepOutcome['chart'] {
  return { xLabel, xScale };
}

function curvesOf(outcome: SweepOutcome, measure: (point: SweepPoint) => CurvePoint): Curve[] {
  return drawnLines(outcome).map(({ label, points }) => ({ label, points: points.map(measure) }));
}

function metricPanels(outcome: SweepOutcome, metric: Metric): Figure[] {
  const { axes, chart, compare, points } = outcome;
  const hasRivals = !axes.some(({ key, values }) => key === compare && values.length === 1);
  const best = hasRivals ? bestOf(outcome) : undefined;
  const isBest = (point: SweepPoint): boolean =>
    best !== undefined && metric === outcome.metric && (compare ? point.isBestOfGroup : point === best);
  const hasIntervals = points.some(({ measures }) => measures?.[metric].interval);
  return panels(
    isResponseTime(metric) ? 'response-time' : metric,
    hasIntervals
      ? 'Bars and bands are 90% confidence intervals.'
      : points.some(({ scenario }) => hasFreshJobs(scenario))
        ? 'There are too few samples for intervals.'
        : 'Each figure holds for these jobs alone.',
    {
      ...layoutOf(outcome),
      title: chart.title ?? metricName(metric),
      measure: chart.yLabel ?? metricLabel(metric, outcome),
      measureScale: chart.yScale,
      curves: curvesOf(outcome, (point) => curvePointOf(point, metric, isBest(point))),
      bestLabel:
        compare || !best?.measures
          ? 'Best of those compared'
          : `Best, ${formatMeasure(best.measures[metric])}`,
    },
  );
}

function delayPanels(outcome: SweepOutcome): Figure[] {
  return panels(
    'coordination',
    'The part of the response time that a job waits on decisions and messages. Equal values hide each other.',
    {
      ...layoutOf(outcome),
      title: 'Simulated cost of coordination',
      measure: `Mean delay of a job (${timeUnitOf(outcome) ?? 'units'})`,
      curves: curvesOf(outcome, delayOf),
    },
  );
}

function delayOf({ coordination, replications, status }: SweepPoint): CurvePoint {
  const delays = replications.flatMap((run) =>
    run.status === 'failed' ? [] : (run.coordination.meanDelay ?? []),
  );
  return {
    value: coordination?.meanDelay ?? null,
    halfWidth: estimate(delays).halfWidth ?? undefined,
    status,
  };
}

/** More curves than there are styles are shared out among charts with one scale. */
function panels(name: string, caption: string, chart: CurveChart): Figure[] {
  const { curves } = chart;
  const count = Math.ceil(curves.length / SERIES_STYLES.length);
  const size = Math.ceil(curves.length / count);
  return Array.from({ length: count }, (_, panel) => ({
    name: count > 1 ? `${name}-${panel + 1}` : name,
    svg: drawCurves({
      ...chart,
      title: count > 1 ? `${chart.title} (${panel + 1} of ${count})` : chart.title,
      curves: curves.slice(panel * size, (panel + 1) * size),
      sharesScaleWith: curves,
    }),
    caption,
  }));
}
