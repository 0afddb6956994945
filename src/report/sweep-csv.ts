/** A sweep's tables. They hold no wall times and no messages, so their bytes never depend on how it was run. */
import type { MessageKind } from '../core/model/messages.js';
import { readingUtilizationOf } from '../core/statistics/coordination-cost.js';
import { longestRecovery } from '../core/statistics/recovery.js';
import { METRICS } from '../study/sweep/metrics.js';
import type { FinishedRun, Measure, SweepOutcome, SweepPoint } from '../study/sweep/types.js';
import { type Cell, csvLines } from './csv.js';
import { hasLosses, hasMemoryStalls, hasProtocols, hasReading } from './sweep-report/point-table.js';

type Columns<Row> = Record<string, (row: Row) => Cell>;

const RUN_COLUMNS: Columns<FinishedRun> = {
  jobs: ({ metrics }) => metrics.jobs,
  meanResponseTime: ({ metrics }) => metrics.meanResponseTime,
  p50ResponseTime: ({ metrics }) => metrics.responseTimePercentiles?.p50,
  p95ResponseTime: ({ metrics }) => metrics.responseTimePercentiles?.p95,
  p99ResponseTime: ({ metrics }) => metrics.responseTimePercentiles?.p99,
  meanBoundedSlowdown: ({ metrics }) => metrics.meanBoundedSlowdown,
  meanActualParallelism: ({ metrics }) => metrics.meanActualParallelism,
  meanPoolsSpanned: ({ metrics }) => metrics.meanPoolsSpanned,
  utilization: ({ metrics }) => metrics.utilization,
  coordinationDelay: ({ coordination }) => coordination.meanDelay,
  messagesPerJob: ({ coordination }) => coordination.messagesPerJob.total,
  coordinatorUtilization: ({ coordination }) => coordination.coordinatorUtilization,
  fingerprint: ({ fingerprint }) => fingerprint,
};

const POINT_COLUMNS: Columns<SweepPoint> = {
  replications: ({ replications }) => replications.length,
  status: ({ status }) => status,
  ...withInterval('meanResponseTime', ({ responseTime }) => responseTime),
  ...withInterval('toBest', ({ toBest }) => toBest),
  ...withInterval('toBestOfLine', ({ toBestOfLine }) => toBestOfLine),
  meanBoundedSlowdown: ({ metrics }) => metrics?.meanBoundedSlowdown,
  meanActualParallelism: ({ metrics }) => metrics?.meanActualParallelism,
  meanPoolsSpanned: ({ metrics }) => metrics?.meanPoolsSpanned,
  utilization: ({ metrics }) => metrics?.utilization,
  coordinationDelay: ({ coordination }) => coordination?.meanDelay,
  messagesPerJob: ({ coordination }) => coordination?.messagesPerJob,
  coordinatorUtilization: ({ coordination }) => coordination?.coordinatorUtilization,
  // Programs may know the columns above by their places, so new ones go below.
  ...withInterval('toBestOfGroup', ({ toBestOfGroup }) => toBestOfGroup),
  ...Object.assign(
    {},
    ...(['p50', 'p90', 'p95', 'p99'] as const).map((metric) =>
      withInterval(METRICS[metric].column, ({ measures }) => measures?.[metric]),
    ),
  ),
  meanBoundedSlowdownHalfWidth: ({ measures }) => measures?.slowdown.interval?.halfWidth,
  messagesPerJobHalfWidth: ({ measures }) => measures?.messages.interval?.halfWidth,
  conflictShare: ({ coordination }) => coordination?.conflictShare,
  meanAdmissionWait: ({ metrics }) => metrics?.meanAdmissionWait,
  warnings: ({ warnings }) => [...new Set(warnings.map(({ code }) => code))].join(' '),
};

function withInterval(
  name: string,
  read: (point: SweepPoint) => Measure | null | undefined,
): Columns<SweepPoint> {
  return {
    [name]: (point) => read(point)?.mean,
    [`${name}HalfWidth`]: (point) => read(point)?.interval?.halfWidth,
  };
}

function protocolMessages<Row>(read: (row: Row, kind: MessageKind) => Cell): Columns<Row> {
  const kinds = ['threads', 'threadDone', 'protocol'] as const;
  return Object.fromEntries(kinds.map((kind) => [`${kind}MessagesPerJob`, (row: Row) => read(row, kind)]));
}

function hasRecovery({ points }: SweepOutcome): boolean {
  return points.some(({ metrics }) => metrics?.recoveryTime !== undefined);
}

/** A row for each point and replication. The later columns come only where they apply, so that a stored study's file stays the same. */
export function resultsCsv(outcome: SweepOutcome): string {
  const columns: Columns<FinishedRun> = {
    ...RUN_COLUMNS,
    ...(outcome.metric === 'makespan' && { makespan: ({ metrics }) => metrics.makespan }),
    ...(hasMemoryStalls(outcome.points) && {
      memoryStall: ({ metrics }) => metrics.processorTime.memoryStall ?? 0,
    }),
    ...(hasProtocols(outcome.points) && {
      meanThreadsMoved: ({ metrics }) => metrics.meanThreadsMoved ?? 0,
      move: ({ metrics }) => metrics.processorTime.move ?? 0,
      ...protocolMessages<FinishedRun>(({ coordination }, kind) => coordination.messagesPerJob[kind] ?? 0),
    }),
    ...(hasLosses(outcome.points) && {
      lost: ({ coordination }) => coordination.lost ?? 0,
      resent: ({ coordination }) => coordination.resent ?? 0,
    }),
    ...(hasReading(outcome.points) && {
      readingUtilization: ({ coordination }) => readingUtilizationOf(coordination),
    }),
    ...(hasRecovery(outcome) && { recoveryTime: ({ metrics }) => longestRecovery(metrics.recovery) }),
  };
  return table(outcome, ['replication', 'status', ...Object.keys(columns)], ({ replications }) =>
    replications.map((run) => [
      run.replication,
      run.status,
      ...Object.values(columns).map((read) => (run.status === 'failed' ? null : read(run))),
    ]),
  );
}

/** A row for each point. */
export function summaryCsv(outcome: SweepOutcome): string {
  const columns: Columns<SweepPoint> = {
    ...POINT_COLUMNS,
    metric: () => outcome.metric,
    ...withInterval('makespan', ({ measures }) => measures?.makespan),
    ...(hasMemoryStalls(outcome.points) && {
      memoryStall: ({ metrics }) => metrics && (metrics.memoryStall ?? 0),
    }),
    ...(hasProtocols(outcome.points) && {
      meanThreadsMoved: ({ metrics }) => metrics?.meanThreadsMoved,
      move: ({ metrics }) => metrics?.move,
      ...protocolMessages<SweepPoint>(({ coordination }, kind) => coordination?.messagesPerJobByKind[kind]),
    }),
    ...(hasLosses(outcome.points) && {
      lost: ({ coordination }) => coordination?.lost,
      resent: ({ coordination }) => coordination?.resent,
    }),
    ...(hasReading(outcome.points) && {
      readingUtilization: ({ coordination }) => coordination?.readingUtilization,
    }),
    ...(hasRecovery(outcome) && withInterval('recoveryTime', ({ metrics }) => metrics?.recoveryTime)),
  };
  return table(outcome, Object.keys(columns), (point) => [Object.values(columns).map((read) => read(point))]);
}

function table(
  { name, axes, points }: SweepOutcome,
  headings: string[],
  rowsOf: (point: SweepPoint) => Cell[][],
): string {
  const keys = axes.map(({ key }) => key);
  const rows = points.flatMap((point, index) =>
    rowsOf(point).map((cells) => [name, index, ...keys.map((key) => point.values[key]), ...cells]),
  );
  return csvLines([['scenario', 'point', ...keys, ...headings], ...rows]);
}
