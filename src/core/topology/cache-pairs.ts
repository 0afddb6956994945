import type { Allocation } from '../placement/policy.js';
import { groupBy } from '../structures/group-by.js';
import { sum } from '../support/sum.js';
import type { Machine } from './machine.js';

interface PoolCaches {
  size: number;
  /** The fraction of the pool's processors that each of its caches has. */
  parts: { cache: number; fraction: number }[];
  /** The chance that two of its processors, drawn independently, share a cache. */
  together: number;
}

/**
 * The part of a job's pairs of threads that lie in different L3 caches. Nothing ties a thread to a cache of
 * its pool, so this is the mean over all ways to spread a share evenly over the pool's processors.
 */
export class CachePairs {
  private readonly pools: PoolCaches[];
  /** The threads in each cache while a job is being counted, and all zero between jobs. */
  private readonly threadsIn: Float64Array;

  constructor({ processorsByPool = [] }: Machine) {
    this.pools = processorsByPool.map((pool) => {
      const parts = groupBy(pool, ({ cache }) => cache).map((part) => ({
        cache: part[0].cache ?? 0,
        fraction: part.length / pool.length,
      }));
      return { size: pool.length, parts, together: sum(parts.map(({ fraction }) => fraction ** 2)) };
    });
    const lastCache = this.pools
      .flatMap(({ parts }) => parts)
      .reduce((last, { cache }) => Math.max(last, cache), 0);
    this.threadsIn = new Float64Array(lastCache + 1);
  }

  /** Counts the pairs whose threads are in one pool. */
  apartInPools(shares: readonly Allocation[]): number {
    let apart = 0;
    let total = 0;
    for (const { pool, threads } of shares) {
      const { size, together } = this.pools[pool];
      // Two threads on different processors are on any two of them with equal chance.
      if (size > 1) apart += (pairsOnTwoProcessors(threads, size) * (1 - together) * size) / (size - 1);
      total += threads;
    }
    return total > 1 ? apart / pairsOf(total) : 0;
  }

  /** Counts the pairs whose threads are in two pools. Those can still share a cache that the pools cut. */
  apartAcrossPools(shares: readonly Allocation[]): number {
    if (shares.length === 1) return 0;
    const { pools, threadsIn } = this;
    let apart = 0;
    let earlier = 0;
    for (const { pool, threads } of shares) {
      for (const { cache, fraction } of pools[pool].parts) {
        apart += threads * fraction * (earlier - threadsIn[cache]);
        threadsIn[cache] += threads * fraction;
      }
      earlier += threads;
    }
    for (const { pool } of shares) for (const { cache } of pools[pool].parts) threadsIn[cache] = 0;
    return apart / pairsOf(earlier);
  }
}

function pairsOf(threads: number): number {
  return (threads * (threads - 1)) / 2;
}

/** The pairs that do not share a processor, when no processor has two threads more than another. */
function pairsOnTwoProcessors(threads: number, processors: number): number {
  const each = Math.floor(threads / processors);
  return pairsOf(threads) - processors * pairsOf(each) - (threads % processors) * each;
}
