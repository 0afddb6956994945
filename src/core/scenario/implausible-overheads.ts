/** Overheads so large that they are more likely a mix of units, or a model stretched too far, than meant. */
import { toUnits } from '../kernel/ticks.js';
import { overheadModelOf, switchCosts } from '../model/overheads.js';
import { holdsProcessors, type ModelParameters } from '../model/parameters.js';
import { candidateCount } from '../placement/fork.js';
import type { Allocation, Loads } from '../placement/policy.js';
import type { Scenario } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import { formatNumber, plural } from '../support/words.js';
import { largestPoolSize, type Machine } from '../topology/machine.js';
import type { Workload } from './resolve/workload.js';

/** Overheads that make work this many times as long are implausible. */
export const IMPLAUSIBLE_FACTOR = 3;

/** The part of a list's jobs that must be shorter than the spread for it to matter. */
const MANY_JOBS = 0.1;

interface Setup extends Workload {
  scenario: Scenario;
  machine: Machine;
  parameters: ModelParameters;
}

export function implausibleOverheads(setup: Setup): Warning[] {
  return [costlySwitches(setup), wideSpread(setup), multipliedWork(setup)]
    .filter((message) => message !== undefined)
    .map((message) => ({ code: 'implausible-overhead', message }));
}

function costlySwitches({ scenario, machine, parameters }: Setup): string | undefined {
  if (holdsProcessors(scenario.policy)) return undefined;
  const largest = largestPoolSize(machine);
  const costTicks = switchCosts(largest, parameters).otherJob;
  if (2 * costTicks <= parameters.sliceTicks) return undefined;
  return (
    `a switch in a pool of ${formatNumber(largest)} costs ${toUnits(costTicks)}, and a slice is only ${toUnits(parameters.sliceTicks)}; ` +
    'give overheads.runQueue and overheads.cacheLoad in the same unit as policy.timeSlice'
  );
}

function wideSpread({ scenario, classes, jobs }: Setup): string | undefined {
  const { spread } = scenario.workload;
  const shortJobs =
    jobs?.work.reduce((count, work, job) => count + Number(work < spread * jobs.parallelism[job]), 0) ?? 0;
  const isWide = jobs
    ? shortJobs > MANY_JOBS * jobs.count
    : classes.some(({ threadWork }) => threadWork < spread);
  if (!isWide) return undefined;
  const whose = jobs ? ` in ${plural(shortJobs, 'job')}` : '';
  return `workload.spread is ${spread}, more than a thread's work${whose}, which then varies from nothing to double; lower it, or set it to 0`;
}

/** Judges the widest listed job, or the mean job of the widest class, as if it had the machine to itself. */
function multipliedWork({ scenario, machine, classes, jobs }: Setup): string | undefined {
  const threads = jobs
    ? jobs.parallelism.reduce((most, own) => Math.max(most, own))
    : Math.round(Math.max(...classes.map(({ meanParallelism }) => meanParallelism)));
  const shares = sharesWhenIdle(threads, scenario, machine);
  const sizes = { size: (pool: number): number => machine.pools[pool].size } as Loads;
  const model = overheadModelOf(scenario.overheads, machine);
  const factor = 1 + model.inPool(shares, sizes, shares[0].pool) + model.spanning(shares, sizes);
  if (factor < IMPLAUSIBLE_FACTOR) return undefined;
  return (
    `overheads make a job of ${plural(threads, 'thread')} in ${plural(shares.length, 'pool')} take ${formatNumber(factor, 1)} times as long; ` +
    "the defaults describe a machine of 60 processors from 1991, so give your own machine's, or set overheads.model to none"
  );
}

function sharesWhenIdle(threads: number, { policy }: Scenario, { pools, processors }: Machine): Allocation[] {
  const most = candidateCount(
    holdsProcessors(policy) ? 'unlimited' : policy.spanning,
    threads,
    processors / pools.length,
    pools.length,
  );
  const shares: Allocation[] = [];
  for (let pool = 0, left = threads; pool < most && left > 0; left -= pools[pool++].size) {
    shares.push({ pool, threads: Math.min(left, pools[pool].size) });
  }
  return shares;
}
