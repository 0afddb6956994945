/** Every overhead of the model: what a placement adds to a thread's work, and what a dispatch costs. */
import { pow } from '../kernel/math.js';
import { toTicks } from '../kernel/ticks.js';
import type { Allocation, Loads } from '../placement/policy.js';
import type { OverheadSettings } from '../schema/overheads.js';
import type { PolicySettings } from '../schema/policy.js';
import { CachePairs } from '../topology/cache-pairs.js';
import type { Machine } from '../topology/machine.js';

/** A placement multiplies the PARA work of a share by 1 + inPool + spanning. */
export interface OverheadModel {
  inPool(shares: readonly Allocation[], loads: Loads, pool: number): number;
  spanning(shares: readonly Allocation[], loads: Loads): number;
}

const FREE: OverheadModel = { inPool: () => 0, spanning: () => 0 };

/** The model that `overheads.model` stands for on a machine. */
export function overheadModelName(
  { model }: OverheadSettings,
  machine: Machine,
): 'none' | 'linear' | 'distance' {
  if (model !== 'auto') return model;
  return machine.distance ? 'distance' : 'linear';
}

export function usesDistances(overheads: OverheadSettings, machine: Machine): boolean {
  return overheadModelName(overheads, machine) === 'distance';
}

export function overheadModelOf(overheads: OverheadSettings, machine: Machine): OverheadModel {
  if (overheads.model === 'none') return FREE;
  const memory =
    machine.distance && usesDistances(overheads, machine)
      ? byDistance(overheads.memoryShare, machine.distance)
      : byPoolSize(overheads);
  const { cacheShare } = overheads;
  if (cacheShare === 0 || !machine.groupings?.includes('cache')) return memory;
  const pairs = new CachePairs(machine);
  return {
    inPool: (shares, loads, pool) =>
      memory.inPool(shares, loads, pool) + cacheShare * pairs.apartInPools(shares),
    spanning: (shares, loads) => memory.spanning(shares, loads) + cacheShare * pairs.apartAcrossPools(shares),
  };
}

/** No placement on the machine's pools adds less than this to PARA work. */
export function leastOverhead(overheads: OverheadSettings, machine: Machine): number {
  if (overheadModelName(overheads, machine) !== 'linear') return 0;
  return inPoolBySize(overheads)(machine.pools.reduce((least, { size }) => Math.min(least, size), Infinity));
}

/** The paper's in-pool overhead, with its suggested shapes. */
function inPoolBySize({
  inPool,
  inPoolShape,
  stepSize,
  exponent,
  threshold,
}: OverheadSettings): (size: number) => number {
  const shape = {
    linear: (excess: number) => excess,
    step: (excess: number) => stepSize * Math.ceil(excess / stepSize),
    power: (excess: number) => pow(excess, exponent),
  }[inPoolShape];
  return (size) => inPool * shape(Math.max(0, size - threshold));
}

/** The paper's model. */
function byPoolSize(overheads: OverheadSettings): OverheadModel {
  const { spanning } = overheads;
  const inPool = inPoolBySize(overheads);
  return {
    inPool: (_shares, loads, pool) => inPool(loads.size(pool)),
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
function byDistance(memoryShare: number, distance: NonNullable<Machine['distance']>): OverheadModel {
  // Noise in measured latencies can put a mean below the local distance, and no placement speeds a job up.
  const withinPools = (shares: readonly Allocation[]): number =>
    Math.max(
      1,
      meanOver(shares, (pool) => distance(pool, pool)),
    );
  const betweenAll = (shares: readonly Allocation[]): number =>
    Math.max(
      1,
      meanOver(shares, (from) => meanOver(shares, (to) => distance(from, to))),
    );
  return {
    inPool: (shares) => memoryShare * (withinPools(shares) - 1),
    spanning: (shares) =>
      shares.length === 1 ? 0 : memoryShare * (betweenAll(shares) - withinPools(shares)),
  };
}

function meanOver(shares: readonly Allocation[], measure: (pool: number) => number): number {
  let sum = 0;
  let threads = 0;
  for (const share of shares) {
    sum += share.threads * measure(share.pool);
    threads += share.threads;
  }
  return sum / threads;
}

/** What a dispatch costs in a pool of a given size, in ticks. */
export interface SwitchCosts {
  otherJob: number;
  sameJob: number;
  /** The part of either that is contention for the run queue. */
  runQueue: number;
}

export function switchCosts(
  poolSize: number,
  { overheads, inPool }: { overheads: OverheadSettings; inPool: PolicySettings['inPool'] },
): SwitchCosts {
  if (overheads.model === 'none') return { otherJob: 0, sameJob: 0, runQueue: 0 };
  const sharesQueue = inPool !== 'per-processor';
  const contention = (sharesQueue ? overheads.runQueue : 0) * Math.max(0, poolSize - overheads.threshold);
  return {
    otherJob: toTicks(contention + overheads.cacheLoad),
    sameJob: toTicks(contention + overheads.sameJobFraction * overheads.cacheLoad),
    runQueue: toTicks(contention),
  };
}

/** What gang scheduling adds to each dispatch of a thread whose job spans pools. */
export function alignmentTicks({ inPool, gang }: PolicySettings, { model }: OverheadSettings): number {
  return inPool === 'gang' && model !== 'none' ? toTicks(gang.alignCost) : 0;
}

/** The ticks of work that a thread has in another pool, for those that it had left in its own. */
export type MoveCost = (remainingTicks: number, from: number, to: number) => number;

/** A moved thread's memory stays behind. By default that costs what one more pool costs a spanning job. */
export function moveCostOf(
  overheads: OverheadSettings,
  machine: Machine,
  sizes: readonly number[],
): MoveCost {
  if (overheads.model === 'none') return (remainingTicks) => remainingTicks;
  const { move, moveCost, memoryShare, spanning } = overheads;
  const distance = usesDistances(overheads, machine) ? machine.distance : undefined;
  return (remainingTicks, from, to) => {
    const slowdown =
      move ?? (distance ? memoryShare * Math.max(0, distance(from, to) - 1) : spanning * sizes[to]);
    return Math.round(remainingTicks * (1 + slowdown)) + toTicks(moveCost);
  };
}

/** A PARA thread's work in ticks, with the overheads of its placement. */
export function inflatedTicks(work: number, inPoolOverhead: number, spanningOverhead: number): number {
  return Math.max(1, toTicks(work * (1 + inPoolOverhead + spanningOverhead)));
}
