import { noMessages } from '../../core/model/measurements.js';
import type { MessageKind } from '../../core/model/messages.js';
import { capitalised, formatNumber, formatPercent } from '../../core/support/words.js';
import { METRICS, type Metric } from '../../study/sweep/metrics.js';
import type { SweepAxis, SweepPoint } from '../../study/sweep/types.js';
import { formatThreadsMoved, formatTime, inWords, ranProtocol } from '../describe.js';
import { canLoseMessages, chargesForReading } from '../faults.js';
import type { Table } from '../html/table.js';
import { formatMeasure, labelOf, valuesOf } from './labels.js';

/** A heading, and how a point fills the cell under it. */
export type Columns = Record<string, (point: SweepPoint) => string | null>;

export function behindTheBest({ toBestOfGroup, isBestOfGroup }: SweepPoint): string | null {
  return isBestOfGroup
    ? 'best'
    : toBestOfGroup && (toBestOfGroup.mean === 0 ? 'equal' : formatMeasure(toBestOfGroup));
}

export function metricColumns(metric: Metric): Columns {
  return {
    [METRICS[metric].heading]: ({ measures, status }) =>
      measures ? formatMeasure(measures[metric]) : status,
    'Behind the best': behindTheBest,
    Parallelism: ({ metrics }) => metrics && formatNumber(metrics.meanActualParallelism, 2),
    'Pools spanned': ({ metrics }) => metrics && formatNumber(metrics.meanPoolsSpanned, 2),
    Utilization: ({ metrics }) => metrics && formatPercent(metrics.utilization),
    Replications: ({ replications }) => formatNumber(replications.length),
  };
}

export const ADMISSION_COLUMNS: Columns = {
  'Admission wait': ({ metrics }) =>
    metrics?.meanAdmissionWait == null ? null : formatTime(metrics.meanAdmissionWait),
};

export function hasMemoryStalls(points: readonly SweepPoint[]): boolean {
  return points.some(({ metrics }) => metrics?.memoryStall !== undefined);
}

export const MEMORY_COLUMNS = {
  'Memory stalls': ({ metrics }: SweepPoint): string =>
    metrics ? formatPercent(metrics.memoryStall ?? 0) : '',
};

export function hasProtocols(points: readonly SweepPoint[]): boolean {
  return points.some(({ scenario, replications }) =>
    replications.some((run) => run.status !== 'failed' && ranProtocol(scenario, run.coordination)),
  );
}

export const MOVE_COLUMNS: Columns = {
  Moved: ({ metrics }) => metrics && formatThreadsMoved(metrics.meanThreadsMoved),
  Added: ({ metrics }) => metrics && formatPercent(metrics.move, 2),
};

export const MOVE_COLUMNS_KEY =
  "Moved counts a job's threads that moved. Added is the work that this added, as a part of the processors' time.";

/** A column for each kind of message that some point sent. */
export function messageColumns(points: readonly SweepPoint[]): Columns {
  const kinds = (Object.keys(noMessages()) as MessageKind[]).filter((kind) =>
    points.some(({ coordination: cost }) => cost?.messagesPerJobByKind[kind]),
  );
  const column =
    (kind: MessageKind): Columns[string] =>
    ({ coordination: cost }) =>
      cost && formatNumber(cost.messagesPerJobByKind[kind], 2);
  return Object.fromEntries(kinds.map((kind) => [capitalised(inWords(kind)), column(kind)]));
}

export const COORDINATION_COLUMNS: Columns = {
  Delay: ({ coordination: cost, status }) => (cost?.meanDelay == null ? status : formatTime(cost.meanDelay)),
  'Share of response time': ({ coordination: cost }) =>
    cost?.shareOfResponseTime == null ? null : formatPercent(cost.shareOfResponseTime),
  'Messages a job': ({ coordination: cost }) => cost && formatNumber(cost.messagesPerJob, 1),
  'Coordinator busy': ({ coordination: cost }) => cost && formatPercent(cost.coordinatorUtilization),
  Conflicts: ({ coordination: cost }) => cost && formatPercent(cost.conflictShare),
};

export const DELAY_KEY = 'Delay is the mean time that a job waits for messages and decisions.';

export const hasLosses = (points: readonly SweepPoint[]): boolean =>
  points.some(({ scenario }) => canLoseMessages(scenario));

export const hasReading = (points: readonly SweepPoint[]): boolean =>
  points.some(({ scenario }) => chargesForReading(scenario));

/** Those that apply to some point. */
export function faultColumns(points: readonly SweepPoint[]): Columns {
  return {
    ...(hasReading(points) && {
      Reading: ({ coordination: cost }) => cost && formatPercent(cost.readingUtilization),
    }),
    ...(points.some(({ metrics }) => metrics?.recoveryTime !== undefined) && {
      'Time to recover': ({ metrics }) =>
        metrics?.recoveryTime === undefined
          ? null
          : metrics.recoveryTime === null
            ? 'unknown'
            : formatMeasure(metrics.recoveryTime),
    }),
    ...(hasLosses(points) && {
      Lost: ({ coordination: cost }) => cost && formatNumber(cost.lost),
      Resent: ({ coordination: cost }) => cost && formatNumber(cost.resent),
    }),
  };
}

interface PointTable extends Table {
  rows: (string | null)[][];
}

export function pointTable(
  points: readonly SweepPoint[],
  axes: readonly SweepAxis[],
  columns: Columns,
  headingOf: (axis: SweepAxis) => string = labelOf,
): PointTable {
  return {
    header: [...axes.map((axis) => headingOf(axis)), ...Object.keys(columns)],
    rows: points.map((point) => [
      ...valuesOf(point, axes),
      ...Object.values(columns).map((cell) => cell(point)),
    ]),
    wordColumns: axes.length,
  };
}
