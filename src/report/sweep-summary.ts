import { formatNumber, formatPercent, plural } from '../core/support/words.js';
import { describePoint } from '../study/sweep/groups.js';
import { METRICS } from '../study/sweep/metrics.js';
import type { SweepOutcome } from '../study/sweep/types.js';
import { formatTime } from './describe.js';
import { axisLabel, formatMeasure, metricLabel } from './sweep-report/labels.js';
import {
  behindTheBest,
  COORDINATION_COLUMNS,
  type Columns,
  DELAY_KEY,
  faultColumns,
  hasMemoryStalls,
  hasProtocols,
  MEMORY_COLUMNS,
  MOVE_COLUMNS,
  MOVE_COLUMNS_KEY,
  pointTable,
} from './sweep-report/point-table.js';
import { comparisonOf, verdicts } from './sweep-report/verdict.js';
import { paragraphs, textTable, wrapped } from './text-table.js';

const ROWS_SHOWN = 60;
const FAILURES_SHOWN = 5;

/** A sweep's outcome for the terminal. */
export function sweepSummary(outcome: SweepOutcome): string {
  const { name, points, host } = outcome;
  const stored = host.storedRuns > 0 ? `, ${formatNumber(host.storedRuns)} of them already stored` : '';
  const runs = plural(host.newRuns + host.storedRuns, 'run');
  return paragraphs([
    wrapped(`${name}: ${plural(points.length, 'point')}, ${runs}${stored}`),
    comparison(outcome),
    verdicts(outcome).flatMap((sentence) => wrapped(sentence)),
    remarks(outcome).flatMap((sentence) => wrapped(sentence)),
  ]);
}

/** Which points failed, and why. Undefined if none did. */
export function sweepFailures({ axes, points }: SweepOutcome): string | undefined {
  const causes = points.flatMap((point) => {
    const run = point.replications.find((each) => each.status === 'failed');
    return run ? `  ${describePoint(point, axes)}, replication ${run.replication}: ${run.error}` : [];
  });
  if (causes.length === 0) return undefined;
  const headline = `${formatNumber(causes.length)} of ${plural(points.length, 'point')} failed; the same command tries the failed runs again`;
  const rest = causes.length > FAILURES_SHOWN ? ['  (--json has the rest)'] : [];
  return [headline, ...causes.slice(0, FAILURES_SHOWN), ...rest].join('\n');
}

/** The points that are compared with each other stand together. */
function comparison(outcome: SweepOutcome): string[] {
  const { points, metric, until } = outcome;
  const { axes, groups } = comparisonOf(outcome);
  const columns: Columns = {
    [METRICS[metric].heading]: ({ measures, status }) =>
      measures ? formatMeasure(measures[metric]) : status.toUpperCase(),
    'Behind the best': behindTheBest,
    Busy: ({ metrics }) => (metrics ? formatPercent(metrics.utilization) : ''),
    ...(hasMemoryStalls(points) && MEMORY_COLUMNS),
    ...(hasProtocols(points) && MOVE_COLUMNS),
  };
  if (hasDelays(outcome)) {
    columns.Delay = ({ coordination }) => (coordination?.meanDelay ? formatTime(coordination.meanDelay) : '');
  }
  if (hasProtocols(points) && metric !== 'messages')
    columns.Messages = COORDINATION_COLUMNS['Messages a job'];
  Object.assign(columns, faultColumns(points));
  if (until) {
    columns.Runs = (point) => `${point.replications.length}${point.isNarrowEnough === false ? '*' : ' '}`;
  }

  const shown = groups.flat().slice(0, ROWS_SHOWN);
  const { header, rows, wordColumns } = pointTable(shown, axes, columns, (axis) => axisLabel(axis, outcome));
  const rest =
    points.length > ROWS_SHOWN
      ? [`(summary.csv has the other ${plural(points.length - ROWS_SHOWN, 'point')})`]
      : [];
  const cells = rows.map((row) => row.map((cell) => cell ?? ''));
  return [...textTable([header, ...cells], wordColumns), ...rest];
}

function hasDelays({ points }: SweepOutcome): boolean {
  return points.some(({ coordination }) => coordination?.meanDelay);
}

function remarks(outcome: SweepOutcome): string[] {
  const { axes, points, metric, compare, until } = outcome;
  const hasIntervals = points.some(({ measures }) => measures?.[metric].interval);
  const others = axes.length > 1 ? ' for the same other values' : '';
  const lines = [
    `${metricLabel(metric, outcome)} is ranked${hasIntervals ? ', with 90% intervals' : ''}. Differences are paired on the same jobs, against the best ${compare ?? axes[0].key}${others}.`,
  ];
  if (hasDelays(outcome)) lines.push(DELAY_KEY);
  if (hasProtocols(points)) lines.push(`${MOVE_COLUMNS_KEY} Messages are for a job.`);
  if (until && points.some(({ isNarrowEnough }) => isNarrowEnough === false)) {
    lines.push(
      `* The interval is still wider than ±${formatPercent(until.halfWidth)} at the most replications that a point may have.`,
    );
  }
  return lines;
}
