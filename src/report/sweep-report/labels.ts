/** A sweep's keys, values and metrics in words. */

import { capitalised, formatEstimate } from '../../core/support/words.js';
import { METRICS, type Metric } from '../../study/sweep/metrics.js';
import {
  type AxisValue,
  type Measure,
  POLICY_KEY,
  type SweepAxis,
  type SweepOutcome,
  type SweepPoint,
  VARIANT_KEY,
} from '../../study/sweep/types.js';
import { formatValue } from '../charts/swept-axis.js';
import { inWords } from '../describe.js';

/** Keys whose values are times, and so have a unit. */
const TIME_LABELS = new Map(
  Object.entries({
    'workload.initWork': 'INIT work',
    'workload.threadWork': 'Work a thread',
    'workload.finalWork': 'FINAL work',
    'workload.spread': 'Spread of thread work',
    'workload.io.every': 'Work between I/O waits',
    'workload.io.duration': 'I/O wait',
    'policy.timeSlice': 'Time slice, T',
    'policy.gang.alignCost': 'Gang alignment cost',
    'policy.processControl.interval': 'Time between reviews',
    'policy.resizing.interval': 'Time between resizings',
    'overheads.cacheLoad': 'Cache load cost, c',
    'coordination.latency': 'Latency',
    'coordination.decisionTime': 'Decision time',
    'coordination.loadInterval': 'Time between load reports',
    'coordination.root.latency': 'Latency to the root',
    'coordination.root.decisionTime': "The root's decision time",
    'coordination.root.summaryInterval': 'Time between summaries',
    'coordination.messageTime': 'Time to read a message',
    'coordination.probeTimeout': 'Probe timeout',
    'coordination.poolLatency': 'Latency between pools',
    'policy.balancing.interval': 'Balancing interval',
    'overheads.moveCost': 'Cost of a move',
    'faults.jitter': 'Jitter',
    'faults.resendAfter': 'Time before a resend',
  }),
);

const OUTAGE_TIMES: Record<string, string> = { at: 'Start', for: 'Length', every: 'Period' };

/** `faults.cuts[0].for` is "Length of cut 0". Undefined for a key that is no time. */
function timeLabelOf(key: string): string | undefined {
  const outage = /^faults\.(cut|pause)s\[(\d+)\]\.(at|for|every)$/.exec(key);
  return outage ? `${OUTAGE_TIMES[outage[3]]} of ${outage[1]} ${outage[2]}` : TIME_LABELS.get(key);
}

/** Keys whose own names do not say enough. The paper's parameters carry its letters. */
const KEY_LABELS = new Map(
  Object.entries({
    [VARIANT_KEY]: 'Variant',
    [POLICY_KEY]: 'Policy',
    'system.processors': 'Processors, P',
    'system.poolSize': 'Pool size, p',
    'system.pools': 'Pool sizes',
    'system.poolBy': 'A pool for each',
    'system.topology': 'Machine',
    'system.distances': 'Measured latencies',
    'workload.kind': 'Kind of work',
    'workload.load': 'Load, L',
    'workload.meanParallelism': 'Mean parallelism, D',
    'workload.workCv': 'Variability of work (CV)',
    'workload.workShape': 'Distribution of work',
    'workload.arrivalCv': 'Burstiness of arrivals (CV)',
    'workload.trace': 'Job log',
    'workload.traceOptions.load': 'Offered load',
    'workload.io': 'I/O',
    'workload.io.distribution': 'Distribution of I/O',
    'policy.home': 'Home pool rule',
    'policy.spanning': 'Spanning, F',
    'policy.spanTo': 'Pools spanned first',
    'policy.minParallelism': 'Least parallelism, G',
    'policy.inPool': 'In-pool scheduling',
    'policy.dynamicParallelism': 'Process control',
    'policy.resizePools': 'Pool resizing',
    'policy.ties': 'Tie-breaking',
    'overheads.model': 'Overhead model',
    'overheads.threshold': 'Threshold, p0',
    'overheads.inPool': 'In-pool overhead, W',
    'overheads.inPoolShape': 'Shape of the in-pool overhead',
    'overheads.spanning': 'Spanning overhead, S',
    'overheads.runQueue': 'Run queue overhead, r',
    'overheads.sameJobFraction': 'Same-job fraction, t',
    'coordination.countInFlight': 'Counts threads in flight',
    'coordination.information': 'Load information',
    'coordination.probes': 'Probes a decision',
    'run.jobs': 'Measured jobs',
    'run.warmup': 'Warm-up jobs',
  }),
);

const VALUE_WORDS = new Map(
  Object.entries({
    true: 'yes',
    false: 'no',
    fcfs: 'FCFS',
    easy: 'EASY backfilling',
    'when-idle': 'when idle',
  }),
);

/** `policy.resizing.minSize` is "Resizing min size". */
export function labelOf({ key }: SweepAxis): string {
  const parts = key.split('.');
  const words = parts.slice(Math.min(1, parts.length - 1)).map(inWords);
  return timeLabelOf(key) ?? KEY_LABELS.get(key) ?? capitalised(words.join(' '));
}

/** With the unit, for a time in a sweep that has one. */
export function axisLabel(axis: SweepAxis, outcome: SweepOutcome): string {
  const unit = timeUnitOf(outcome);
  return unit && timeLabelOf(axis.key) ? `${labelOf(axis)} (${unit})` : labelOf(axis);
}

export function metricName(metric: Metric): string {
  const { words } = METRICS[metric];
  return /^p\d/.test(words) ? words : capitalised(words);
}

export function metricLabel(metric: Metric, outcome: SweepOutcome): string {
  return METRICS[metric].isTime
    ? `${metricName(metric)} (${timeUnitOf(outcome) ?? 'units'})`
    : metricName(metric);
}

/** Undefined unless every point has the same one. */
export function timeUnitOf({ points }: SweepOutcome): string | undefined {
  const [unit, ...others] = new Set(points.map(({ scenario }) => scenario.timeUnit));
  return others.length === 0 ? unit : undefined;
}

/** Variants and policies have their users' own names. */
export function valueInWords({ key }: SweepAxis, value: AxisValue): string {
  return (key.includes('.') && VALUE_WORDS.get(String(value))) || formatValue(value);
}

export function valuesOf({ values }: SweepPoint, axes: readonly SweepAxis[]): string[] {
  return axes.map((axis) => valueInWords(axis, values[axis.key]));
}

export function formatMeasure({ mean, interval }: Measure): string {
  return formatEstimate(mean, interval?.halfWidth);
}
