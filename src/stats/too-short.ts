/** Says when a run of generated jobs cannot support its interval. docs/statistics.md gives the rules. */

import { coldStartWarnings, roundedJobs } from '../scenario/resolve/run-length.js';
import type { Scenario } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import { formatNumber, formatPercent, plural } from '../support/words.js';
import { arrivalRate } from '../workload/classes.js';
import type { CoordinationCost } from './coordination-cost.js';
import { hasFreshJobs, meanBatches, measureOf, type Sample } from './estimator.js';
import { lagCorrelation } from './interval.js';
import { offeredLoad, variability } from './offered-load.js';
import type { Metrics } from './result.js';
import { ratio } from './sums.js';

/** These two are multiples of the queue's memory. */
const LEAST_JOBS = 250;
const SETTLING_JOBS = 4;

/** Twenty independent batches pass the first about once in 200 runs. A steady rise gives 0.85. */
const CORRELATION = { high: 0.5, drifting: 0.8 };
/** An interval narrower than this part of the mean has no long swings to miss, and widening it is enough. */
const NARROW = 0.05;
/** Keeps the advice finite at the very edge of saturation. */
const HIGHEST_LOAD = 0.995;

/** What a run, or any one replication of it, says of how busy the system was. */
export interface Congestion {
  /** Runs that release 0.1.0 stored lack the optional figures. */
  metrics: Pick<Metrics, 'utilization' | 'processorTime' | 'meanResponseTime'> & {
    meanAdmissionWait?: number | null;
  };
  coordination: Pick<CoordinationCost, 'coordinatorUtilization'> &
    Partial<Pick<CoordinationCost, 'coordinators' | 'root'>>;
}

/** The load on whatever is nearest to its limit: the processors, a coordinator or the admission queue. */
function bottleneckLoad(scenario: Scenario, { metrics, coordination }: Congestion): number {
  const { coordinatorUtilization, coordinators = [], root } = coordination;
  return Math.max(
    offeredLoad(scenario, metrics.utilization, metrics.processorTime.useful),
    coordinatorUtilization,
    ...[...coordinators, root].map((server) => server?.utilization ?? 0),
    // A batch queue cannot fill every processor. In M/M/1, the load is the part of the response time spent waiting.
    ratio(metrics.meanAdmissionWait ?? 0, metrics.meanResponseTime ?? 0),
  );
}

/** `samples` are those of the mean response time, from replications that were not saturated. */
export function tooShortWarnings(
  scenario: Scenario,
  processors: number,
  samples: readonly Sample[],
  congestion: Congestion,
): Warning[] {
  if (!hasFreshJobs(scenario)) return [];
  const load = Math.min(HIGHEST_LOAD, bottleneckLoad(scenario, congestion));
  // In heavy traffic a queue forgets its length over about this many arrivals.
  const memoryJobs = variability(scenario) / (1 - load) ** 2;
  const { mean, interval } = measureOf(samples, true);
  // Queues that start empty take about one memory's worth of response times off the total.
  const isBiasVisible = interval !== null && (mean * memoryJobs) / scenario.run.jobs > interval.halfWidth / 3;
  const coldStart = coldStartWarnings(scenario, processors, {
    jobsInSystem: arrivalRate(scenario.workload, processors) * mean,
    settlingJobs: isBiasVisible ? SETTLING_JOBS * memoryJobs : 0,
  });
  const length = fewJobs(scenario, samples.length, load, memoryJobs) ?? alikeBatches(scenario, samples);
  return length ? [...coldStart, length] : coldStart;
}

function fewJobs(
  { run }: Scenario,
  replications: number,
  load: number,
  memoryJobs: number,
): Warning | undefined {
  const needed = (LEAST_JOBS * memoryJobs) / replications;
  if (run.jobs >= needed) return undefined;
  const measured = plural(run.jobs * replications, 'job');
  // The margin keeps the next run, whose overheads differ a little, from asking for more again.
  return moreJobs(
    `at an effective load of ${formatPercent(load, 0)}, ${measured} cannot show the long run`,
    1.5 * needed,
  );
}

/** Catches slow swings that the load does not foretell, such as those of one crowded pool or an admission queue. */
function alikeBatches({ run }: Scenario, samples: readonly Sample[]): Warning | undefined {
  if (samples.length > 1) return undefined;
  const correlation = lagCorrelation(meanBatches(samples));
  const { mean, interval } = measureOf(samples, true);
  const isNarrow = interval !== null && interval.halfWidth < NARROW * mean;
  if (correlation <= (isNarrow ? CORRELATION.drifting : CORRELATION.high)) return undefined;
  const cause = `response times drift through the run (its batches have a correlation of ${formatNumber(correlation, 2)})`;
  return moreJobs(cause, 10 * run.jobs);
}

function moreJobs(cause: string, needed: number): Warning {
  const remedy = `set run.jobs to at least ${roundedJobs(needed)}, or set run.precision`;
  return { code: 'too-short', message: `${cause}, so the interval may miss the true mean; ${remedy}` };
}
