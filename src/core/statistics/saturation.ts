/** Tells a system that cannot keep up from one that is only slow. docs/statistics.md states the tests. */

import { type PoolStatus, queuedJobsOf } from '../model/measurements.js';
import { memoryLoadOf } from '../scenario/memory-load.js';
import type { Plan } from '../scenario/plan.js';
import type { Scenario } from '../schema/scenario.js';
import { arrivalRate } from '../workload/classes.js';
import { hasFreshJobs } from './estimator.js';
import { meanOf } from './interval.js';
import { offeredLoadIn, variability } from './offered-load.js';
import type { Glance, Snapshot } from './snapshot.js';
import type { Window } from './window.js';

const BACKLOG_JOBS = 2000;
const BACKLOG_FOR_EACH_PROCESSOR = 10;
/** These two bound memory whatever the cause. */
const MOST_JOBS = 1_000_000;
const MOST_WAITING_THREADS = 4_000_000;

const ALWAYS_BUSY = 0.99;

/** From the second quarter of a run to the last, response times that grow with no bound rise by at least this factor. */
const LEAST_RISE = 1.3;

/** The queue of a system that only just copes wanders by about the square root of the arrivals, or somewhat more. */
export const backlogByChance = (arrivals: number, spread: number): number =>
  120 + 3 * Math.sqrt(spread * arrivals);

const waitingIn = ({ load, size }: PoolStatus): number => Math.max(0, load - size);

/** The backlog is so large that the run should stop now. */
export function isOverwhelmed(glance: Glance, spread: number): boolean {
  const { statuses, arrived, ended } = glance;
  const jobsInSystem = arrived - ended;
  const waiting = statuses.reduce((sum, pool) => sum + waitingIn(pool), 0);
  const processors = statuses.reduce((sum, { size }) => sum + size, 0);
  if (jobsInSystem > MOST_JOBS || waiting > MOST_WAITING_THREADS) return true;
  return (
    jobsInSystem > Math.max(BACKLOG_JOBS, backlogByChance(arrived, spread)) &&
    waiting + queuedJobsOf(glance) > BACKLOG_FOR_EACH_PROCESSOR * processors
  );
}

/** What a replication that ran to its end leaves behind. */
export interface Aftermath {
  opening: Snapshot;
  closing: Snapshot;
  window: Window;
  /** Mean response times of consecutive stretches of the measured jobs. */
  batches: readonly number[];
}

export function cannotKeepUp(plan: Plan, { opening, closing, window, batches }: Aftermath): boolean {
  const { scenario } = plan;
  if (!hasFreshJobs(scenario)) return false;
  return (
    isOfferedTooMuch(scenario, window) ||
    (memoryLoadOf(plan)?.leastWithStalls ?? 0) >= 1 ||
    keptFallingBehind(opening, closing, variability(scenario)) ||
    keptSlowing(plan, batches)
  );
}

function isOfferedTooMuch(scenario: Scenario, { pools }: Window): boolean {
  // The overheads are those of a sample of jobs, and so are known only this well.
  const margin = Math.sqrt(variability(scenario) / scenario.run.jobs);
  return scenario.workload.load >= 1 || offeredLoadIn(scenario, pools) > 1 + margin;
}

/** Response times still rose at full pace late in the run, wherever the jobs waited. A machine that fills levels off. */
function keptSlowing({ scenario, machine }: Plan, batches: readonly number[]): boolean {
  if (batches.length === 0) return false;
  const size = batches.length / 4;
  const [first, second, third, last] = [0, 1, 2, 3].map((at) =>
    meanOf(batches.slice(at * size, (at + 1) * size)),
  );
  const rate = arrivalRate(scenario.workload, machine.processors);
  const outlastsItsJobs = scenario.run.jobs > 2 * rate * first;
  const isSteady = first < second && second < third && last - third > (third - second) / 2;
  // By Little's law, this many more jobs were in the system.
  const growth = rate * (last - second);
  const chance = backlogByChance(scenario.run.jobs / 2, variability(scenario));
  return outlastsItsJobs && isSteady && last > LEAST_RISE * second && growth > chance;
}

/** The measured jobs all ended, but behind servers that never rested more jobs wait than chance explains. */
function keptFallingBehind(opening: Snapshot, closing: Snapshot, spread: number): boolean {
  const threads = closing.statuses.reduce((sum, { load }) => sum + load, 0);
  const queued = queuedJobsOf(closing);
  const jobsForEachThread = Math.min(1, (closing.arrived - closing.ended - queued) / Math.max(1, threads));
  // A job only waits for admission while the machine has no room for it.
  let backlog = closing.awaitingAdmission;
  for (const [pool, { busy, capacity }] of closing.pools.entries()) {
    const before = opening.pools[pool];
    if (busy - before.busy < ALWAYS_BUSY * (capacity - before.capacity)) continue;
    backlog += jobsForEachThread * waitingIn(closing.statuses[pool]);
  }
  for (const [server, { busyTicks, queued: decisions }] of closing.servers.entries()) {
    const busy = busyTicks - opening.servers[server].busyTicks;
    if (busy >= ALWAYS_BUSY * (closing.time - opening.time)) backlog += decisions;
  }
  return backlog > backlogByChance(closing.arrived, spread);
}
