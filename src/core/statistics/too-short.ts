/** Says when a run of generated jobs cannot support its interval. */

import { READING_REMEDY } from '../scenario/reading-load.js';
import { coldStartWarnings, roundedJobs } from '../scenario/resolve/run-length.js';
import type { Scenario } from '../schema/scenario.js';
import { LIMITS } from '../support/limits.js';
import type { Warning } from '../support/warning.js';
import { formatNumber, formatPercent, plural } from '../support/words.js';
import { arrivalRate } from '../workload/classes.js';
import { BATCHES, quartersOf } from './batches.js';
import type { CoordinationCost } from './coordination-cost.js';
import { hasFreshJobs, meanBatches, measureOf, type Sample } from './estimator.js';
import { lagCorrelation } from './interval.js';
import { isMemoryBound, offeredLoad, variability } from './offered-load.js';
import { wasDisturbed } from './recovery.js';
import type { Bottleneck, Metrics } from './result.js';
import { ratio } from './sums.js';
import { jobsToMeetTail } from './tail.js';

/** These two are multiples of the queue's memory. */
const LEAST_JOBS = 250;
const SETTLING_JOBS = 4;

/** Twenty independent batches pass the first about once in 200 runs. A steady rise gives 0.85. */
const CORRELATION = { high: 0.5, drifting: 0.8 };
/** An interval narrower than this part of the mean has no long swings to miss, and widening it is enough. */
const NARROW = 0.05;
/** Response times rise through a run if its last quarter is slower than its first by this factor. */
const RISE = 1.1;
/** From this load on, a run would need millions of jobs, and may well have no long run to show. */
const FULL = 0.99;
/** Keeps the advice finite at the very edge of saturation. */
const HIGHEST_LOAD = 0.995;

/** What a run, or any one replication of it, says of how busy the system was. */
export interface Congestion {
  /** Runs that release 0.1.0 stored lack the optional figures. */
  metrics: Pick<Metrics, 'utilization' | 'processorTime' | 'meanResponseTime' | 'bottleneck' | 'recovery'> & {
    meanAdmissionWait?: number | null;
  };
  coordination: Pick<CoordinationCost, 'coordinatorUtilization'> &
    Partial<Pick<CoordinationCost, 'coordinators' | 'root'>>;
}

type Loads = Record<'processors' | 'bottleneck' | 'coordinator' | 'reading' | 'admission', number>;

/** The loads on what can reach its limit. */
function loadsOf(scenario: Scenario, { metrics, coordination }: Congestion): Loads {
  const { coordinatorUtilization, coordinators = [], root } = coordination;
  return {
    processors: offeredLoad(scenario, metrics.utilization, metrics.processorTime.useful),
    bottleneck: metrics.bottleneck?.load ?? 0,
    coordinator: Math.max(
      coordinatorUtilization,
      ...[...coordinators, root].map((server) => server?.utilization ?? 0),
    ),
    reading: Math.max(0, ...coordinators.map(({ readingUtilization = 0 }) => readingUtilization)),
    // A batch queue cannot fill every processor. In M/M/1, the load is the part of the response time spent waiting.
    admission: wasDisturbed(metrics.recovery)
      ? 0
      : ratio(metrics.meanAdmissionWait ?? 0, metrics.meanResponseTime ?? 0),
  };
}

/** In heavy traffic a queue forgets its length over about this many arrivals. */
function memoryJobsAt(scenario: Scenario, load: number): number {
  const slack = 1 - Math.min(HIGHEST_LOAD, load);
  return variability(scenario) / (slack * slack);
}

/** `samples` are those of the mean response time, from replications that were not saturated. */
export function tooShortWarnings(
  scenario: Scenario,
  processors: number,
  samples: readonly Sample[],
  congestion: Congestion,
): Warning[] {
  if (!hasFreshJobs(scenario) || samples.length === 0) return [];
  const loads = loadsOf(scenario, congestion);
  const load = Math.min(HIGHEST_LOAD, Math.max(...Object.values(loads)));
  const memoryJobs = memoryJobsAt(scenario, load);
  // Replications are no help here, since each starts empty.
  const full = scenario.run.jobs < LEAST_JOBS * memoryJobs && whatIsFull(scenario, loads, congestion);
  if (full) {
    const effect = 'so queues may grow without bound, and the mean depends on the length of the run';
    return [{ code: 'too-short', message: `${full.cause}, ${effect}; ${full.remedy}` }];
  }
  const { mean, interval } = measureOf(samples, true);
  // Queues that start empty take about one memory's worth of response times off the total.
  const isBiasVisible = interval !== null && (mean * memoryJobs) / scenario.run.jobs > interval.halfWidth / 3;
  const { bottleneck, recovery } = congestion.metrics;
  // What a fault that happens once does to the response times says nothing of the warm-up, or of slow swings.
  const isDisturbed = wasDisturbed(recovery);
  const coldStart = coldStartWarnings(scenario, processors, {
    jobsInSystem: isDisturbed
      ? (recovery?.[0].usualBacklog ?? 0)
      : arrivalRate(scenario.workload, processors) * mean,
    settlingJobs: isBiasVisible ? SETTLING_JOBS * memoryJobs : 0,
  });
  const where = bottleneck && bottleneck.load >= load ? ` on ${bottleneck.name}` : '';
  const length =
    unsettled(scenario, bottleneck) ??
    fewJobs(scenario, samples.length, `${formatPercent(load, 0)}${where}`, memoryJobs) ??
    fewCycles(scenario, processors) ??
    (isDisturbed ? undefined : alikeBatches(scenario, samples));
  return length ? [...coldStart, length] : coldStart;
}

/** At the edge of saturation, a longer run is no remedy. */
function whatIsFull(
  { workload: { load } }: Scenario,
  loads: Loads,
  { metrics }: Congestion,
): { cause: string; remedy: string } | undefined {
  const percent = (part: number): string => formatPercent(part, 0);
  if (loads.processors >= FULL && load < FULL) {
    const effect = `raise the load from ${percent(load)} to ${percent(loads.processors)} and fill the machine`;
    return isMemoryBound(metrics)
      ? { cause: `overheads, mostly memory stalls, ${effect}`, remedy: 'lower workload.load' }
      : { cause: `overheads ${effect}`, remedy: 'lower workload.load or the overheads' };
  }
  if (metrics.bottleneck && loads.bottleneck >= FULL) {
    const cause = `${metrics.bottleneck.name} has an effective load of ${percent(loads.bottleneck)}`;
    return { cause, remedy: 'send fewer jobs there, or lower workload.load' };
  }
  if (loads.coordinator >= FULL) {
    const cause = `decisions take ${percent(loads.coordinator)} of a coordinator's time`;
    return { cause, remedy: 'lower workload.load, or make decisions quicker' };
  }
  if (loads.reading >= FULL)
    return {
      cause: `reading takes ${percent(loads.reading)} of a coordinator's time`,
      remedy: READING_REMEDY,
    };
  if (loads.admission < FULL) return undefined;
  const cause = `jobs spend ${percent(loads.admission)} of their time waiting for admission`;
  return { cause, remedy: 'lower workload.load' };
}

/** A bottleneck gets only some of the jobs, and its queue needs them to build up anew in each replication. */
function unsettled(scenario: Scenario, bottleneck: Bottleneck | undefined): Warning | undefined {
  if (!bottleneck) return undefined;
  const { name, load, share } = bottleneck;
  const needed = (SETTLING_JOBS * memoryJobsAt(scenario, load)) / share;
  if (scenario.run.jobs >= needed) return undefined;
  const jobs = plural(Math.round(share * scenario.run.jobs), 'job');
  const cause = `${name} has an effective load of ${formatPercent(load, 0)}, and its ${jobs} cannot show whether its queue settles`;
  return moreJobs(cause, 10 * needed);
}

function fewJobs(
  scenario: Scenario,
  replications: number,
  load: string,
  memoryJobs: number,
): Warning | undefined {
  const { jobs } = scenario.run;
  const [forQueues, forTail] = [LEAST_JOBS * memoryJobs, jobsToMeetTail(scenario)];
  if (jobs * replications >= Math.max(forQueues, forTail)) return undefined;
  const measured = `${replications > 1 ? `${formatNumber(replications)} replications of ` : ''}${plural(jobs, 'job')}`;
  const cause =
    forTail > forQueues
      ? `the mean rests on rare long jobs, and ${measured} cannot meet enough of them`
      : `at an effective load of ${load}, ${measured} cannot show the long run`;
  // The margin keeps the next run, whose overheads differ a little, from asking for more again.
  return moreJobs(cause, Math.max(1.5 * forQueues, forTail) / replications);
}

/** Every batch should meet a fault that repeats. Replications are no help, since they meet it at the same times. */
function fewCycles({ faults, workload, run }: Scenario, processors: number): Warning | undefined {
  const rate = arrivalRate(workload, processors);
  const cycles = [...(faults.cuts ?? []), ...(faults.pauses ?? [])].map(({ at, every = Infinity }) =>
    rate * (at + every) <= run.warmup + run.jobs ? rate * every : 0,
  );
  const needed = BATCHES * Math.max(0, ...cycles);
  if (run.jobs >= needed) return undefined;
  return moreJobs(`a fault repeats fewer than ${BATCHES} times among the measured jobs`, needed);
}

/** Catches slow swings that the load does not foretell, such as those of one crowded pool or an admission queue. */
function alikeBatches({ run }: Scenario, samples: readonly Sample[]): Warning | undefined {
  const batches = meanBatches(samples);
  const correlation = lagCorrelation(batches);
  const [first, , , last] = quartersOf(batches);
  const isRising = last > RISE * first;
  // Replications allow for swings, but not for a rise that they all share.
  if (samples.length > 1 && !isRising) return undefined;
  const { mean, interval } = measureOf(samples, true);
  const isNarrow = interval !== null && interval.halfWidth < NARROW * mean;
  if (correlation <= (isNarrow && !isRising ? CORRELATION.drifting : CORRELATION.high)) return undefined;
  const cause = `response times drift through the run (its batches have a correlation of ${formatNumber(correlation, 2)})`;
  return moreJobs(cause, 10 * run.jobs);
}

function moreJobs(cause: string, needed: number): Warning {
  const remedy =
    needed > LIMITS.jobs
      ? 'no run can be long enough, so lower the load or the variation of the jobs'
      : `set run.jobs to at least ${roundedJobs(needed)}${needed > LIMITS.precisionJobs ? '' : ', or set run.precision'}`;
  return { code: 'too-short', message: `${cause}, so the interval may miss the true mean; ${remedy}` };
}
