/** Turns a grid's replications into its points' statistics. */

import { noMessages } from '../../core/model/measurements.js';
import type { MessageKind } from '../../core/model/messages.js';
import { readingUtilizationOf } from '../../core/statistics/coordination-cost.js';
import { measureOf } from '../../core/statistics/estimator.js';
import { estimate } from '../../core/statistics/interval.js';
import { longestRecovery } from '../../core/statistics/recovery.js';
import { measuresOf, pairedDifference } from './compare.js';
import type { Grid, GridPoint } from './grid.js';
import { firstVariedKey, groupsOf } from './groups.js';
import type { Metric } from './metrics.js';
import { isNarrowEnough } from './replicate.js';
import type { FinishedRun, Measure, ReplicationOutcome, SweepOutcome, SweepPoint } from './types.js';
import { pointWarnings, sweepWarnings } from './warnings.js';

export function outcomeOf(
  grid: Grid,
  results: ReplicationOutcome[][],
  metric: Metric,
  host: SweepOutcome['host'],
): SweepOutcome {
  const { name, resolved, axes, compare, chart, notes } = grid;
  const points = grid.points.map((point, index) => pointOf(point, results[index]));
  const firstKey = firstVariedKey(axes);

  for (const { point, behind } of standings(points, metric)) point.toBest = behind;
  for (const line of groupsOf({ axes, points }, firstKey)) {
    for (const { point, behind, isBest } of standings(line, metric)) {
      point.toBestOfLine = behind;
      point.isBestOfLine = isBest;
    }
  }
  for (const group of groupsOf({ axes, points }, compare ?? firstKey)) {
    for (const { point, behind, isBest } of standings(group, metric)) {
      point.toBestOfGroup = behind;
      point.isBestOfGroup = isBest;
    }
  }
  const best = bestOf(points, metric);
  return {
    formatVersion: 1,
    name,
    resolved,
    axes,
    compare,
    metric,
    chart,
    until: grid.points.find(({ until }) => until)?.until ?? null,
    points,
    best: best ? points.indexOf(best) : null,
    notes,
    warnings: sweepWarnings(grid, points),
    host,
  };
}

/** How far each point that is ok is behind the best of them. */
function standings(
  rivals: readonly SweepPoint[],
  metric: Metric,
): { point: SweepPoint; behind: Measure; isBest: boolean }[] {
  const best = bestOf(rivals, metric) as SweepPoint;
  return rivals
    .filter(({ status }) => status === 'ok')
    .map((point) => ({ point, behind: pairedDifference(point, best, metric), isBest: point === best }));
}

/** The point with the least value, the first on a tie. Undefined if none is ok. */
function bestOf(points: readonly SweepPoint[], metric: Metric): SweepPoint | undefined {
  const figureOf = (point?: SweepPoint): number => point?.measures?.[metric].mean ?? Infinity;
  return points.reduce<SweepPoint | undefined>(
    (best, point) => (figureOf(point) < figureOf(best) ? point : best),
    undefined,
  );
}

function pointOf(point: GridPoint, replications: ReplicationOutcome[]): SweepPoint {
  const { values, scenario, until } = point;
  const any = (status: SweepPoint['status']): boolean => replications.some((run) => run.status === status);
  const status = any('failed') ? 'failed' : any('saturated') ? 'saturated' : 'ok';
  const measures = status === 'ok' ? measuresOf({ scenario, replications }) : null;
  return {
    values,
    scenario,
    status,
    replications,
    responseTime: measures?.mean ?? null,
    measures,
    toBest: null,
    toBestOfLine: null,
    isBestOfLine: false,
    toBestOfGroup: null,
    isBestOfGroup: false,
    warnings: pointWarnings(point, replications, status),
    isNarrowEnough: until && measures && isNarrowEnough(measures.mean, until),
    ...(status === 'failed' ? { metrics: null, coordination: null } : meansOf(replications as FinishedRun[])),
  };
}

/** Runs of earlier releases lack the figures of what they could not have, such as conflicts and moves. */
function meansOf(runs: FinishedRun[]): Pick<SweepPoint, 'metrics' | 'coordination'> {
  const mean = (read: (run: FinishedRun) => number): number => estimate(runs.map(read)).mean;
  const meanIfKnown = (read: (run: FinishedRun) => number | null): number | null =>
    runs.some((run) => read(run) === null) ? null : mean((run) => read(run) as number);
  const byKind = noMessages();
  for (const kind of Object.keys(byKind) as MessageKind[]) {
    byKind[kind] = mean(({ coordination }) => coordination.messagesPerJob[kind] ?? 0);
  }
  return {
    metrics: {
      meanBoundedSlowdown: meanIfKnown(({ metrics }) => metrics.meanBoundedSlowdown),
      meanAdmissionWait: meanIfKnown(({ metrics: { meanAdmissionWait = 0 } }) => meanAdmissionWait),
      meanActualParallelism: mean(({ metrics }) => metrics.meanActualParallelism),
      meanPoolsSpanned: mean(({ metrics }) => metrics.meanPoolsSpanned),
      utilization: mean(({ metrics }) => metrics.utilization),
      ...('memoryStall' in runs[0].metrics.processorTime && {
        memoryStall: mean(({ metrics }) => metrics.processorTime.memoryStall ?? 0),
      }),
      meanThreadsMoved: mean(({ metrics }) => metrics.meanThreadsMoved ?? 0),
      move: mean(({ metrics }) => metrics.processorTime.move ?? 0),
      ...(runs.some(({ metrics }) => metrics.recovery) && { recoveryTime: recoveryTimeOf(runs) }),
    },
    coordination: {
      meanDelay: meanIfKnown(({ coordination }) => coordination.meanDelay),
      shareOfResponseTime: meanIfKnown(({ coordination }) => coordination.shareOfResponseTime),
      messagesPerJob: mean(({ coordination }) => coordination.messagesPerJob.total),
      messagesPerJobByKind: byKind,
      coordinatorUtilization: mean(({ coordination }) => coordination.coordinatorUtilization),
      readingUtilization: mean(({ coordination }) => readingUtilizationOf(coordination)),
      lost: mean(({ coordination }) => coordination.lost ?? 0),
      resent: mean(({ coordination }) => coordination.resent ?? 0),
      conflictShare: mean(({ coordination }) => coordination.conflicts?.share ?? 0),
    },
  };
}

/** The interval covers the chance between replications, so a single run has none. */
function recoveryTimeOf(runs: FinishedRun[]): Measure | null {
  const times = runs.map(({ metrics }) => longestRecovery(metrics.recovery));
  if (!times.every((time) => time !== null)) return null;
  const samples = times.map((value) => ({ value, batches: [] }));
  return measureOf(samples, true);
}
