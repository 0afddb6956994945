import type { OverheadSettings } from '../scenario/schema/costs.js';
import type { Machine } from '../topology/machine.js';
import type { Loads, Share } from './policy.js';

/** A placement multiplies the PARA work of a share by 1 + inPool + spanning. */
export interface Slowdown {
  inPool(shares: readonly Share[], loads: Loads, pool: number): number;
  spanning(shares: readonly Share[], loads: Loads): number;
}

export function usesDistances(overheads: OverheadSettings, machine: Machine): boolean {
  return overheads.model !== 'linear' && machine.distance !== undefined;
}

export function slowdownOf(overheads: OverheadSettings, machine: Machine): Slowdown {
  return machine.distance && usesDistances(overheads, machine)
    ? byDistance(overheads.memoryShare, machine.distance)
    : byPoolSize(overheads);
}

/** The paper's model, with its suggested shapes for the in-pool part. */
function byPoolSize({
  inPool,
  inPoolShape,
  stepSize,
  exponent,
  threshold,
  spanning,
}: OverheadSettings): Slowdown {
  const shape = {
    linear: (excess: number) => excess,
    step: (excess: number) => stepSize * Math.ceil(excess / stepSize),
    power: (excess: number) => excess ** exponent,
  }[inPoolShape];
  return {
    inPool: (_shares, loads, pool) => inPool * shape(Math.max(0, loads.size(pool) - threshold)),
    spanning(shares, loads) {
      if (shares.length === 1) return 0;
      const meanSize = shares.reduce((sum, { pool }) => sum + loads.size(pool), 0) / shares.length;
      return spanning * (shares.length - 1) * meanSize;
    },
  };
}

/**
 * The whole job slows with the mean distance between two of its threads. What it would lose if each thread
 * only met others in its own pool counts as in-pool overhead, and the rest as spanning.
 */
function byDistance(memoryShare: number, distance: NonNullable<Machine['distance']>): Slowdown {
  const withinPools = (shares: readonly Share[]): number => meanOver(shares, (pool) => distance(pool, pool));
  const betweenAll = (shares: readonly Share[]): number =>
    meanOver(shares, (from) => meanOver(shares, (to) => distance(from, to)));
  return {
    inPool: (shares) => memoryShare * (withinPools(shares) - 1),
    spanning: (shares) =>
      shares.length === 1 ? 0 : memoryShare * (betweenAll(shares) - withinPools(shares)),
  };
}

function meanOver(shares: readonly Share[], measure: (pool: number) => number): number {
  let sum = 0;
  let threads = 0;
  for (const share of shares) {
    sum += share.threads * measure(share.pool);
    threads += share.threads;
  }
  return sum / threads;
}
