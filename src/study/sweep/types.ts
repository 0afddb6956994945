/** What a sweep gives back. Times are in units. Only `host` depends on how the sweep was run. */
import type { MessageKind } from '../../core/model/messages.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { ChartSettings, Until } from '../../core/schema/sweep.js';
import type { BatchFigures } from '../../core/statistics/batches.js';
import type { CoordinationCost } from '../../core/statistics/coordination-cost.js';
import type { Measure } from '../../core/statistics/estimator.js';
import type { Metrics } from '../../core/statistics/result.js';
import type { Warning } from '../../core/support/warning.js';
import type { Metric } from './metrics.js';

export type { Measure };

/** The key of the axis whose values are the names of the variants. */
export const VARIANT_KEY = 'variant';
/** The key of the axis whose values are the user's policies, and the value for the scenario's own rules. */
export const POLICY_KEY = 'policy';
export const BUILT_IN_POLICY = 'built-in';

/** A list or a mapping is given as its JSON, and a removed key as null. */
export type AxisValue = string | number | boolean | null;

export interface SweepAxis {
  /** A scenario key such as `system.poolSize`, VARIANT_KEY or POLICY_KEY. */
  key: string;
  values: AxisValue[];
}

export interface SweepOutcome {
  formatVersion: 1;
  name: string;
  /** The sweep file with its defaults filled in. Sweeping it again gives this outcome again. */
  resolved: Record<string, unknown>;
  /** In the file's order, and then the policies. */
  axes: SweepAxis[];
  /** The key whose values are compared, under each combination of the others. Null if all points are rivals. */
  compare: string | null;
  /** What `best` and the points' differences are of. */
  metric: Metric;
  chart: ChartSettings;
  until: Until | null;
  /** Every combination of the axes' values. The last axis changes fastest. */
  points: SweepPoint[];
  /** The position of the point with the least value of the metric. Null if no point is ok. */
  best: number | null;
  /** What a user should know about how the scenario's files were understood. */
  notes: string[];
  warnings: Warning[];
  /** Superseded runs were stored, but done again because a correction may change them. */
  host: { newRuns: number; storedRuns: number; supersededRuns: number; wallSeconds: number };
}

export interface SweepPoint {
  /** By axis key. */
  values: Record<string, AxisValue>;
  scenario: Scenario;
  /** `failed` if any replication failed, or else `saturated` if any was. */
  status: 'ok' | 'saturated' | 'failed';
  replications: ReplicationOutcome[];
  /** The mean response time. Null unless the point is ok, as are the measures and the differences. */
  responseTime: Measure | null;
  /** `makespan` is there only for a list or a log. */
  measures: Record<Metric, Measure> | null;
  /** This point's metric less the best point's, paired on the same jobs. */
  toBest: Measure | null;
  /** The same for the best of the points that differ from this one along the first varied axis alone. */
  toBestOfLine: Measure | null;
  isBestOfLine: boolean;
  /** The same for the points that differ in the compared key alone, or else in the first varied one. */
  toBestOfGroup: Measure | null;
  isBestOfGroup: boolean;
  warnings: Warning[];
  /** Whether the interval is as narrow as `until` asks. Null without `until`, or unless the point is ok. */
  isNarrowEnough: boolean | null;
  /** Means over the replications. Null if the point failed. */
  metrics: PointMetrics | null;
  coordination: PointCoordination | null;
}

export interface PointMetrics {
  meanBoundedSlowdown: number | null;
  /** Null if saturated, as the slowdown is. */
  meanAdmissionWait: number | null;
  meanActualParallelism: number;
  meanPoolsSpanned: number;
  utilization: number;
  /** The part of the processors' time. Only there if bandwidth is modelled. */
  memoryStall?: number;
  meanThreadsMoved: number;
  /** The part of the processors' time that went on the work which moves added. */
  move: number;
  /** The longest time to recover from a fault that happens once. Only there with one, and null if any run has no such time. */
  recoveryTime?: Measure | null;
}

export interface PointCoordination {
  /** The time for which a job waited on decisions and messages alone. Null if saturated. */
  meanDelay: number | null;
  shareOfResponseTime: number | null;
  messagesPerJob: number;
  messagesPerJobByKind: Record<MessageKind, number>;
  coordinatorUtilization: number;
  readingUtilization: number;
  /** In one replication. */
  lost: number;
  resent: number;
  /** The part of the placements that took processors which another coordinator had taken. */
  conflictShare: number;
}

export type ReplicationOutcome = FinishedRun | FailedRun;

export interface FinishedRun {
  replication: number;
  status: 'ok' | 'saturated';
  fingerprint: string;
  metrics: Omit<Metrics, 'pools' | 'replications' | 'overTime'>;
  coordination: CoordinationCost;
  /** Mean response times of equal stretches of consecutive jobs. Empty if saturated, or with few jobs. */
  batchMeans: number[];
  /** The other metrics of those stretches. Release 0.1.0 stored none, and no warnings. */
  batches?: Omit<BatchFigures, 'mean'>;
  /** Those that only the run could give. */
  warnings?: Warning[];
  /** The `name` that a user's policy gives itself. */
  policyName?: string;
}

export interface FailedRun {
  replication: number;
  status: 'failed';
  error: string;
}
