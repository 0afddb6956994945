/** Finds the part of a machine that is nearer to its limit than the whole is. */

import { log } from '../kernel/math.js';
import type { EndedJob } from '../model/ledger.js';
import type { PoolStatus, PoolTotals } from '../model/measurements.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { describePools, type Part } from './confined-work.js';
import { herdThreads } from './herding.js';
import { offeredLoadIn, usefulTicks, variability } from './offered-load.js';
import type { Bottleneck } from './result.js';
import { waitingIn } from './snapshot.js';
import { ratio } from './sums.js';

/** A part stands out from the machine if its load is higher by this factor. */
const STANDS_OUT = 1.02;
/** A queue stands out if so many jobs wait in it on average, and another is this many times shorter for its pool's size. */
const LONG_QUEUE = { jobs: 5, factor: 4 };

/** What each pool was given of the measured jobs, and how many threads waited there, over all replications. */
export class PoolQueues {
  private jobs = 0;
  private ticks = 0;
  private readonly shares: Float64Array;
  private readonly threads: Float64Array;
  private readonly waitingTicks: Float64Array;

  constructor(pools: number) {
    this.shares = new Float64Array(pools);
    this.threads = new Float64Array(pools);
    this.waitingTicks = new Float64Array(pools);
  }

  add({ shares }: EndedJob): void {
    this.jobs++;
    for (const { pool, threads } of shares) {
      this.shares[pool]++;
      this.threads[pool] += threads;
    }
  }

  sample(statuses: readonly PoolStatus[], ticks: number): void {
    this.ticks += ticks;
    for (const [pool, status] of statuses.entries()) this.waitingTicks[pool] += ticks * waitingIn(status);
  }

  /** The part of the jobs that had threads in a pool. */
  shareOf(pool: number): number {
    return ratio(this.shares[pool], this.jobs);
  }

  /** How many of a pool's jobs have this many threads. */
  jobsWith(threads: number, pool: number): number {
    return threads * ratio(this.shares[pool], this.threads[pool]);
  }

  meanWaitingThreads(pool: number): number {
    return ratio(this.waitingTicks[pool], this.ticks);
  }
}

/** The load on a part, with the overheads that its pools had. */
export function offeredLoadOn({ load, pools }: Part, totals: readonly PoolTotals[]): number {
  const busy = sum(pools.map((pool) => totals[pool].busy));
  return load * Math.max(1, ratio(busy, sum(pools.map((pool) => usefulTicks(totals[pool])))));
}

/** The first of those with the highest load. */
export function mostLoaded<Loaded extends { load: number }>(all: readonly Loaded[]): Loaded | undefined {
  return all.reduce<Loaded | undefined>(
    (most, each) => (most && most.load >= each.load ? most : each),
    undefined,
  );
}

/** `queues` is left out if they say nothing of the long run. */
export function bottleneckOf(
  plan: Plan,
  parts: readonly Part[],
  queues: PoolQueues | undefined,
  totals: PoolTotals[],
): Bottleneck | undefined {
  const machineLoad = offeredLoadIn(plan, totals);
  const part = mostLoaded([
    ...parts.map((part) => ({ ...part, load: offeredLoadOn(part, totals) })),
    ...(queues ? longQueues(plan, queues, totals, machineLoad) : []),
  ]);
  if (!part || part.load <= STANDS_OUT * machineLoad) return undefined;
  return { name: part.name, load: part.load, share: part.share };
}

/**
 * Pools whose queues stand out, under any placement. A pool's utilization would not do, since a policy that prefers one
 * pool keeps it busy with no queue. By Kingman's formula, a load of L ÷ (L + V) gives a mean queue of about L jobs.
 */
function longQueues(
  plan: Plan,
  queues: PoolQueues,
  totals: readonly PoolTotals[],
  machineLoad: number,
): Part[] {
  const [spread, herd] = [variability(plan.scenario), herdThreads(plan)];
  const open = [...totals.keys()].filter((pool) => totals[pool].capacity > 0);
  const crowding = (pool: number): number => queues.meanWaitingThreads(pool) / totals[pool].capacity;
  const leastCrowding = open.reduce((least, pool) => Math.min(least, crowding(pool)), Infinity);
  // Queues have exponential tails, so the longest of many equally loaded ones grows with the logarithm of their number.
  const byChance = ratio(spread * log(open.length), 1 - machineLoad);
  return open.flatMap((pool) => {
    const jobs = queues.jobsWith(queues.meanWaitingThreads(pool) - herd, pool);
    const isLong =
      jobs > Math.max(LONG_QUEUE.jobs, byChance) && crowding(pool) > LONG_QUEUE.factor * leastCrowding;
    const load = jobs / (jobs + spread);
    return isLong ? { name: describePools([pool]), pools: [pool], load, share: queues.shareOf(pool) } : [];
  });
}
