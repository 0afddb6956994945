import type { ActorSet, AddressMap } from '../../model/address-map.js';
import type { ModelParameters } from '../../model/parameters.js';

/** Which thread runs which actors. Every actor is in one set. */
export interface Layout {
  workers: ActorSet[];
  callingThread: ActorSet;
}

const NO_POOLS = { first: 0, count: 0, step: 1 };
const NO_COORDINATORS = { first: 0, count: 0 };

/**
 * How many groups could each run on a worker together with their coordinator. It is 0 if the coordinators share the
 * pools, or if a root answers them within an instant.
 */
export function separableGroups({ structure, coordinators, root }: ModelParameters): number {
  return structure === 'shared' || root?.latencyTicks === 0 ? 0 : coordinators;
}

/** Gives each worker whole groups if there are enough of those, and otherwise only pools. */
export function layoutOf(addresses: AddressMap, workers: number, groups: number): Layout {
  const { everyone } = addresses;
  if (workers === 0) return { workers: [], callingThread: everyone };
  const each = (actorsOf: (worker: number) => ActorSet): ActorSet[] =>
    Array.from({ length: workers }, (_, worker) => actorsOf(worker));
  if (groups >= workers) {
    return {
      workers: each((worker) => wholeGroups(addresses, worker, workers, groups)),
      callingThread: { ...everyone, pools: NO_POOLS, coordinators: NO_COORDINATORS },
    };
  }
  return {
    // The lowest-numbered pools win ties and are the busiest, so the pools are dealt out like cards.
    workers: each((worker) => ({
      pools: { first: worker, count: Math.ceil((addresses.pools - worker) / workers), step: workers },
      coordinators: NO_COORDINATORS,
      hasRoot: false,
    })),
    callingThread: { ...everyone, pools: NO_POOLS },
  };
}

function wholeGroups(addresses: AddressMap, worker: number, workers: number, groups: number): ActorSet {
  const [first, end] = [worker, worker + 1].map((place) => Math.floor((place * groups) / workers));
  const pools = addresses.poolsOf(first);
  return {
    pools: { first: pools.first, count: pools.count * (end - first), step: 1 },
    coordinators: { first, count: end - first },
    hasRoot: false,
  };
}

export function poolsIn({ pools }: ActorSet): ActorSet {
  return { pools, coordinators: NO_COORDINATORS, hasRoot: false };
}

export function controlPlaneIn(actors: ActorSet): ActorSet {
  return { ...actors, pools: NO_POOLS };
}
