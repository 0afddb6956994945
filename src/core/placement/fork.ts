import { EventQueue } from '../kernel/event-queue.js';
import type { Random } from '../kernel/random.js';
import type { PolicySettings } from '../schema/policy.js';
import type { Allocation, ForkDecision, ForkingJob, Loads } from './policy.js';
import { inTieOrder } from './ranking.js';

/** The mean distance between the processors of two pools. */
type Distance = (fromPool: number, toPool: number) => number;

/** Keeps 0.3 × 10 from rounding as 2.999…. */
const DECIMAL_ERROR = 1e-9;

/** How many pools a job may consider. */
export function candidateCount(
  spanning: PolicySettings['spanning'],
  parallelism: number,
  meanSize: number,
  pools: number,
): number {
  if (spanning === 'none') return 1;
  if (spanning === 'unlimited') return pools;
  return Math.min(pools, Math.max(1, Math.floor((spanning * parallelism) / meanSize + 0.5 + DECIMAL_ERROR)));
}

/** How many threads a job gets even when no processor is idle. */
export function fewestThreads(minParallelism: number, parallelism: number): number {
  return Math.max(1, Math.floor(minParallelism * parallelism + DECIMAL_ERROR));
}

/** The paper's fork: limited spanning with restricted parallelism. */
export function forkDecision(
  settings: PolicySettings,
  distance: Distance | undefined,
  ties?: Random,
): ForkDecision {
  return (job, loads) => {
    const count = candidateCount(settings.spanning, job.parallelism, loads.meanSize, loads.pools.length);
    const fewest = fewestThreads(settings.minParallelism, job.parallelism);
    if (count === 1) {
      return [
        { pool: job.home, threads: Math.min(job.parallelism, Math.max(loads.idle(job.home), fewest)) | 0 },
      ];
    }
    const candidates =
      settings.spanTo === 'nearest' && distance
        ? nearestPools(job, loads, count, distance, ties)
        : leastLoadedPools(job, loads, count);
    const threads = Math.min(job.parallelism, Math.max(idleIn(candidates, loads), fewest));
    return shareOut(threads, candidates, loads);
  };
}

function idleIn(pools: number[], loads: Loads): number {
  return pools.reduce((sum, pool) => sum + loads.idle(pool), 0);
}

/** Stops early once every thread has an idle processor, since further candidates would get none. */
function leastLoadedPools(job: ForkingJob, loads: Loads, count: number): number[] {
  for (let wanted = Math.min(count, 8); ; wanted = Math.min(count, 4 * wanted)) {
    const candidates = [job.home];
    for (const pool of loads.leastLoaded(wanted)) {
      if (pool !== job.home && candidates.length < wanted) candidates.push(pool);
    }
    if (wanted === count || idleIn(candidates, loads) >= job.parallelism) return candidates;
  }
}

function nearestPools(
  { home }: ForkingJob,
  loads: Loads,
  count: number,
  distance: Distance,
  ties: Random | undefined,
): number[] {
  const others = inTieOrder(loads.pools, ties)
    .filter((pool) => pool !== home)
    .sort((one, other) => distance(home, one) - distance(home, other) || loads.load(one) - loads.load(other));
  return [home, ...others.slice(0, count - 1)];
}

/** Fills idle processors in candidate order, then gives each thread left to the least crowded candidate. */
function shareOut(threads: number, candidates: number[], loads: Loads): Allocation[] {
  let left = threads;
  const shares: Allocation[] = [];
  for (const pool of candidates) {
    const taken = Math.min(left, loads.idle(pool)) | 0;
    shares.push({ pool, threads: taken });
    left -= taken;
  }
  if (left > 0) addToLeastCrowded(left, shares, loads);
  return shares.filter((share) => share.threads > 0);
}

function addToLeastCrowded(threads: number, shares: Allocation[], loads: Loads): void {
  const crowding = ({ pool, threads: given }: Allocation): number =>
    (loads.load(pool) + given) / loads.size(pool);
  const queue = new EventQueue<number>();
  for (let index = 0; index < shares.length; index++) queue.push(crowding(shares[index]), index, index);
  for (let left = threads; left > 0; left--) {
    const index = queue.pop();
    shares[index].threads++;
    queue.push(crowding(shares[index]), index, index);
  }
}
