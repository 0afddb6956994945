/** Fits pools into nodes, sockets or caches so that few of those are cut. */

/** What a pool takes from one bin: a node, a socket or a cache. */
export interface Portion {
  /** The bin's position. */
  bin: number;
  size: number;
}

/**
 * Pools take whole bins first: those that can be made of whole bins alone, then the others, the largest first.
 * What each still needs goes where it fits most tightly. The sizes must add up to those of the bins.
 */
export function packPools(poolSizes: number[], binSizes: number[]): Portion[][] {
  const free = [...binSizes];
  const pools = poolSizes.map((wanted) => ({ wanted, portions: [] as Portion[] }));
  const unfilled = (): typeof pools =>
    pools.filter(({ wanted }) => wanted > 0).sort((a, b) => b.wanted - a.wanted);
  const take = (pool: (typeof pools)[number], bin: number): void => {
    const size = Math.min(pool.wanted, free[bin]);
    pool.portions.push({ bin, size });
    pool.wanted -= size;
    free[bin] -= size;
  };

  for (const mustBeExact of [true, false]) {
    for (const pool of unfilled()) {
      const { bins, total } = fullestSubset(free, pool.wanted);
      if (total === pool.wanted || !mustBeExact) for (const bin of bins) take(pool, bin);
    }
  }
  for (const pool of unfilled()) {
    while (pool.wanted > 0) take(pool, bestFit(free, pool.wanted));
  }
  return pools.map(({ portions }) => portions);
}

/** Subset sum: the earliest bins whose sizes come nearest to the limit without passing it. */
function fullestSubset(sizes: number[], limit: number): { bins: number[]; total: number } {
  const lastBinOfSum = new Map([[0, -1]]);
  let total = 0;
  for (let bin = 0; bin < sizes.length && total < limit; bin++) {
    if (sizes[bin] === 0 || sizes[bin] > limit) continue;
    for (const sum of [...lastBinOfSum.keys()].map((before) => before + sizes[bin])) {
      if (sum > limit || lastBinOfSum.has(sum)) continue;
      lastBinOfSum.set(sum, bin);
      total = Math.max(total, sum);
    }
  }
  const bins: number[] = [];
  for (let sum = total; sum > 0; sum -= sizes[bins[0]]) bins.unshift(lastBinOfSum.get(sum) as number);
  return { bins, total };
}

/** The bin with the least room that is enough, or else the one with the most. */
function bestFit(free: number[], wanted: number): number {
  const enough = free.filter((room) => room >= wanted);
  return free.indexOf(enough.length > 0 ? Math.min(...enough) : Math.max(...free));
}
