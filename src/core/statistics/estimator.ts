/** The one way in which runs become a mean and its 90% interval. docs/results.md gives the method. */
import type { Scenario } from '../schema/scenario.js';
import { assert } from '../structures/assert.js';
import { batchHalfWidth, estimate, meanOf } from './interval.js';
import type { Interval } from './result.js';

/** What one replication says of a figure. */
export interface Sample {
  value: number;
  /** The same figure for equal stretches of consecutive jobs. Empty if there are too few jobs. */
  batches: readonly number[];
}

/** A mean, with its interval where there are enough samples for one. */
export interface Measure {
  mean: number;
  interval: Interval | null;
}

/** Replications of a list or a log repeat the same jobs, so their spread says nothing of other jobs. */
export function hasFreshJobs({ workload }: Scenario): boolean {
  return !workload.jobs && !workload.trace;
}

export function measureOf(samples: readonly Sample[], areJobsFresh: boolean): Measure {
  assert(samples.length > 0, 'there is a sample to measure');
  const { mean, halfWidth } = estimate(samples.map(({ value }) => value));
  if (areJobsFresh && halfWidth !== null) return around(mean, halfWidth, 'replications');
  const batches = meanBatches(samples);
  return batches.length > 1 ? around(mean, batchHalfWidth(batches), 'batch means') : { mean, interval: null };
}

/** One figure less another, paired over the replications that both have. */
export function differenceOf(
  samples: readonly Sample[],
  others: readonly Sample[],
  areJobsFresh: boolean,
): Measure {
  const differences = samples.slice(0, others.length).map(({ value, batches }, replication) => {
    const other = others[replication];
    return {
      value: value - other.value,
      batches:
        batches.length === other.batches.length ? batches.map((own, at) => own - other.batches[at]) : [],
    };
  });
  return measureOf(differences, areJobsFresh);
}

/** Each batch's mean over the replications. */
export function meanBatches(samples: readonly Sample[]): number[] {
  const count = samples[0].batches.length;
  if (samples.some(({ batches }) => batches.length !== count)) return [];
  return samples[0].batches.map((_, at) => meanOf(samples.map(({ batches }) => batches[at])));
}

function around(mean: number, halfWidth: number, method: Interval['method']): Measure {
  return { mean, interval: { low: mean - halfWidth, high: mean + halfWidth, halfWidth, method } };
}
