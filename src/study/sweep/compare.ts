/** A point's metrics, and paired differences between points, with 90% intervals. */
import { differenceOf, hasFreshJobs, measureOf, type Sample } from '../../core/statistics/estimator.js';
import { meanOf } from '../../core/statistics/interval.js';
import { hasMetric, METRIC_NAMES, type Metric } from './metrics.js';
import type { FinishedRun, Measure, SweepPoint } from './types.js';

/** A point whose replications are all ok. */
type Sampled = Pick<SweepPoint, 'scenario' | 'replications'>;

export function measureAt(point: Sampled, metric: Metric): Measure {
  return measureOf(samplesOf(point, metric), areIndependent(point, metric));
}

export function measuresOf(point: Sampled): Record<Metric, Measure> {
  const measures = METRIC_NAMES.filter((metric) => hasMetric(point.scenario, metric)).map((metric) => [
    metric,
    measureAt(point, metric),
  ]);
  return Object.fromEntries(measures);
}

/** One point's metric less another's, over the replications that both have. */
export function pairedDifference(point: Sampled, other: Sampled, metric: Metric = 'mean'): Measure {
  const byReplications = areIndependent(point, metric) && areIndependent(other, metric);
  return differenceOf(samplesOf(point, metric), samplesOf(other, metric), byReplications);
}

/** Whether replications are independent samples. A makespan is that of the given jobs, and stands for no others. */
export function areIndependent({ scenario }: Sampled, metric: Metric): boolean {
  return metric === 'makespan' || hasFreshJobs(scenario);
}

export function samplesOf({ replications }: Sampled, metric: Metric): Sample[] {
  return (replications as FinishedRun[]).map((run) => sampleOf(run, metric));
}

function sampleOf({ metrics, coordination, batchMeans, batches }: FinishedRun, metric: Metric): Sample {
  if (metric === 'mean') return { value: metrics.meanResponseTime as number, batches: batchMeans };
  if (metric === 'makespan') return { value: metrics.makespan as number, batches: [] };
  const own = batches?.[metric] ?? [];
  if (metric === 'slowdown') return { value: metrics.meanBoundedSlowdown as number, batches: own };
  if (metric !== 'messages')
    return { value: metrics.responseTimePercentiles?.[metric] as number, batches: own };
  // Load reports belong to no job, so the batches lack them. They are taken to vary as the jobs' own messages do.
  const { total } = coordination.messagesPerJob;
  return { value: total, batches: own.map((messages) => (messages * total) / meanOf(own)) };
}
