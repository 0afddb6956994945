/** Tells a system that cannot keep up from one that is only slow. */

import { type PoolStatus, queuedJobsOf } from '../model/measurements.js';
import { capacityLeft } from '../scenario/fault-times.js';
import { memoryLoadOf } from '../scenario/memory-load.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { formatPercent, plural, quote } from '../support/words.js';
import { arrivalRate } from '../workload/classes.js';
import { FULL_LOAD } from '../workload/overload.js';
import { quartersOf } from './batches.js';
import { mostLoaded, offeredLoadOn, type PoolQueues } from './bottleneck.js';
import type { Part } from './confined-work.js';
import type { FaultBacklog } from './fault-backlog.js';
import { decidingLoad, offeredLoadIn, variability } from './offered-load.js';
import type { Window } from './snapshot.js';
import { jobsIn, type Snapshot, waitingIn } from './snapshot.js';

export const ALWAYS_BUSY = 0.99;
/** Arrivals over which a system that is sure to fall behind is measured all the same. */
export const SAMPLE_JOBS = 1000;

/** From the second quarter of a run to the last, response times that grow with no bound rise by at least this factor. */
const LEAST_RISE = 1.3;

/**
 * The queue of a system that only just copes wanders by about the square root of the arrivals, or somewhat more.
 * `spread` is Kingman's factor, by which bursts and uneven work make it wander further.
 */
export const backlogByChance = (arrivals: number, spread: number): number =>
  120 + 3 * Math.sqrt(spread * arrivals);

/** What a replication of generated jobs leaves behind. */
export interface Aftermath {
  plan: Plan;
  closing: Snapshot;
  window: Window;
  parts: readonly Part[];
  queues: PoolQueues;
  /** A pool's queue of up to this many threads may be a herd's. */
  herdThreads: number;
  faults: FaultBacklog;
  /** Mean response times of consecutive stretches of the measured jobs. */
  batches: readonly number[];
  classBatches: readonly (readonly number[])[];
}

/** `where` says what cannot keep up, unless that is the system as a whole. */
export interface Saturation {
  where?: string;
  /** The coordinator that could not read its messages, if that is the cause. */
  reader?: number;
}

type Test = (aftermath: Aftermath) => Saturation | undefined;

/** Any one is enough. The first that holds describes the cause, so loads come before their symptoms. */
const TESTS: Test[] = [
  machineIsOfferedTooMuch,
  partIsOfferedTooMuch,
  coordinatorIsOfferedTooMuch,
  poolFellBehind,
  systemFellBehind,
  classKeptSlowing,
  systemKeptSlowing,
];

export function saturationOf(aftermath: Aftermath): Saturation | undefined {
  return TESTS.reduce<Saturation | undefined>((found, test) => found ?? test(aftermath), undefined);
}

/** Overheads are those of a sample of jobs, and so a load that includes them must pass 1 by a margin. */
function isClearlyOver({ scenario }: Plan, load: number, share: number): boolean {
  return load > 1 + Math.sqrt(variability(scenario) / (share * scenario.run.jobs));
}

function machineIsOfferedTooMuch({ plan, window }: Aftermath): Saturation | undefined {
  const least = memoryLoadOf(plan)?.leastWithStalls ?? plan.scenario.workload.load;
  return least >= capacityLeft(plan) || isClearlyOver(plan, offeredLoadIn(plan, window.pools), 1)
    ? {}
    : undefined;
}

function partIsOfferedTooMuch({ plan, window, parts }: Aftermath): Saturation | undefined {
  const overloaded = parts.flatMap((part) => {
    const load = offeredLoadOn(part, window.pools);
    // Other jobs may have paid the overheads that were seen there, so the pools must also have been full.
    const isFull = part.pools.every((pool) => wasAlwaysBusy(window, pool));
    return part.load >= FULL_LOAD || (isFull && isClearlyOver(plan, load, part.share))
      ? { ...part, load }
      : [];
  });
  const worst = mostLoaded(overloaded);
  return (
    worst && { where: `${worst.name} is offered ${formatPercent(worst.load, 0)} of the work that it can do` }
  );
}

function coordinatorIsOfferedTooMuch({ plan, window }: Aftermath): Saturation | undefined {
  const load = decidingLoad(plan);
  if (load < FULL_LOAD) return undefined;
  const { servers, messages } = window;
  if (servers.length === 1) return {};
  const busyTicks = servers.map((server) => server.busyTicks + server.pausedTicks);
  const busiest = busyTicks.indexOf(Math.max(...busyTicks));
  const name = busiest < messages.length ? `coordinator ${busiest}` : 'the root';
  return { where: `decisions would take ${formatPercent(load, 0)} of the time of ${name}` };
}

/** One pool never rested, and more jobs wait there than its own arrivals explain. */
function poolFellBehind(aftermath: Aftermath): Saturation | undefined {
  const { plan, closing, queues, faults } = aftermath;
  const spread = variability(plan.scenario);
  const isBehind = (threads: number, pool: number): boolean =>
    queues.jobsWith(threads, pool) - faults.jobs >
    backlogByChance(queues.shareOf(pool) * closing.arrived, spread);
  return backlogsOf(aftermath).some(isBehind) ? longestBacklog(aftermath) : undefined;
}

/** Behind all the pools and coordinators that never rested, more jobs wait than chance explains. */
function systemFellBehind(aftermath: Aftermath): Saturation | undefined {
  const { plan, closing, window, faults } = aftermath;
  const threads = sum(closing.statuses.map(({ load }) => load));
  const jobsInPools = jobsIn(closing) - queuedJobsOf(closing);
  const inPools = Math.min(1, jobsInPools / Math.max(1, threads)) * sum(backlogsOf(aftermath));
  const atServers = closing.servers.map(({ queued }, server) =>
    window.servers[server].busyTicks + window.servers[server].pausedTicks >= ALWAYS_BUSY * window.ticks
      ? queued
      : 0,
  );
  // A job only waits for admission while the machine has no room for it.
  const backlog = inPools + sum(atServers) + closing.awaitingAdmission;
  if (backlog - faults.jobs <= backlogByChance(closing.arrived, variability(plan.scenario))) return undefined;
  return inPools > backlog / 2 ? longestBacklog(aftermath) : {};
}

/** Names the pool that is furthest behind, if another had time to spare. */
function longestBacklog(aftermath: Aftermath): Saturation {
  const { closing, window } = aftermath;
  const hasRoom = (status: PoolStatus, pool: number): boolean =>
    waitingIn(status) === 0 && !wasAlwaysBusy(window, pool);
  if (!closing.statuses.some(hasRoom)) return {};
  const backlogs = backlogsOf(aftermath);
  const longest = backlogs.reduce((one, other) => Math.max(one, other));
  return {
    where: `pool ${backlogs.indexOf(longest)} was always busy, and ended with ${plural(longest, 'thread')} waiting`,
  };
}

/** For each pool, the threads that wait at the end if it never rested and they are no herd, and otherwise 0. */
function backlogsOf({ closing, window, herdThreads }: Aftermath): number[] {
  return closing.statuses
    .map(waitingIn)
    .map((threads, pool) => (threads > herdThreads && wasAlwaysBusy(window, pool) ? threads : 0));
}

/** Or paused. */
function wasAlwaysBusy({ pools }: Window, pool: number): boolean {
  return pools[pool].busy + pools[pool].paused >= ALWAYS_BUSY * pools[pool].capacity;
}

function classKeptSlowing(aftermath: Aftermath): Saturation | undefined {
  const { plan, classBatches } = aftermath;
  const slowing = classBatches.flatMap((batches, index) =>
    keptSlowing(aftermath, batches, plan.classes[index].share) ? plan.classes[index] : [],
  );
  // If every class did, the cause is the system's.
  if (slowing.length === 0 || slowing.length === classBatches.length) return undefined;
  return { where: `the response times of class ${quote(slowing[0].name)} kept rising` };
}

function systemKeptSlowing(aftermath: Aftermath): Saturation | undefined {
  return keptSlowing(aftermath, aftermath.batches, 1) ? {} : undefined;
}

/** Response times still rose at full pace late in the run, wherever the jobs waited. A machine that fills levels off. */
function keptSlowing({ plan, faults }: Aftermath, all: readonly number[], share: number): boolean {
  const { scenario, machine } = plan;
  const undisturbed = faults.undisturbed(all);
  const batches = undisturbed.slice(undisturbed.length % 4);
  if (batches.length < 4) return false;
  const [first, second, third, last] = quartersOf(batches);
  const jobs = (share * scenario.run.jobs * batches.length) / all.length;
  const rate = share * arrivalRate(scenario.workload, machine.processors);
  const outlastsItsJobs = jobs > 2 * rate * first;
  const isSteady = first < second && second < third && last - third > (third - second) / 2;
  // By Little's law, this many more jobs were in the system.
  const growth = rate * (last - second);
  const chance = backlogByChance(jobs / 2, variability(scenario));
  return (
    outlastsItsJobs && isSteady && last > LEAST_RISE * second && growth > chance + share * faults.ofRepeats
  );
}
