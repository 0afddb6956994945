/** The ways to run a program whose times calibration compares: spread over a machine, and among copies. */
import { overheadModelOf } from '../../core/model/overheads.js';
import { PoolView } from '../../core/placement/pool-view.js';
import { overheadsSchema } from '../../core/schema/overheads.js';
import { groupBy } from '../../core/structures/group-by.js';
import type { Processor } from '../../core/topology/machine.js';
import type { KnownMachine } from '../layout.js';

export const SHARES = ['cacheShare', 'memoryShare'] as const;
export type ShareName = (typeof SHARES)[number];

export type SpreadName = 'one cache' | 'one node' | 'across nodes';

/** Times cannot give GB/s, so bandwidths are in percent of the machine's. */
export const MACHINE_BANDWIDTH = 100;
/** The more copies there are, the larger the demand that can still be told from a boundless one. */
const WANTED_COPIES = 8;

/** A way to run the program, and how it loads the memory. */
export interface Crowding {
  name: string;
  /** One for each thread, so that Linux cannot gather the threads more closely. */
  processors: Processor[];
  /** The processors of each copy that runs beside it. */
  neighbours: Processor[][];
  /** The part of its bandwidth that the busiest node is asked for, for each unit of a thread's demand. */
  pressure: number;
}

export interface Spread extends Crowding {
  name: SpreadName;
  /** The slowdown that the model gives this spread for each unit of a share. */
  weights: Record<ShareName, number>;
}

/** The most threads that fit in one cache of one node. */
export function defaultThreads(machine: KnownMachine): number {
  return poolsByNodeAndCache(machine)[0][0].length;
}

/** The spreads that the machine has room for, the closest first. Each of its pools must be one processor. */
export function spreadsOf(machine: KnownMachine, threads: number): Spread[] {
  const nodes = poolsByNodeAndCache(machine);
  const [caches] = nodes;
  const knowsCaches = machine.groupings?.includes('cache') ?? false;
  const candidates: [SpreadName, number[], boolean][] = [
    ['one cache', caches[0], knowsCaches],
    ['one node', inTurn(caches), caches.length > 1 || !knowsCaches],
    ['across nodes', inTurn(nodes.map(inTurn)), nodes.length > 1],
  ];
  return candidates
    .filter(([, pools, exists]) => exists && pools.length >= threads)
    .slice(0, threads > 1 ? undefined : 1)
    .map(([name, pools]) => {
      const used = pools.slice(0, threads);
      const weight = (share: ShareName): number =>
        slowdown(machine, used, { [share]: 1 }) - slowdown(machine, used, {});
      return {
        ...crowdingOf(machine, name, [used]),
        name,
        weights: { cacheShare: weight('cacheShare'), memoryShare: weight('memoryShare') },
      };
    });
}

/** A run alone, and the same among copies that fill its node or the quota. Empty if there is no room for two. */
export function crowdingsOf(machine: KnownMachine, threads: number, mostThreads: number): Crowding[] {
  const node = poolsByNodeAndCache(machine)[0].flat().slice(0, mostThreads);
  const size = Math.max(1, Math.min(threads, Math.floor(node.length / WANTED_COPIES)));
  const copies = Array.from({ length: Math.floor(node.length / size) }, (_, copy) =>
    node.slice(copy * size, (copy + 1) * size),
  );
  if (copies.length < 2) return [];
  return [crowdingOf(machine, 'alone', [copies[0]]), crowdingOf(machine, `${copies.length} copies`, copies)];
}

/** As in the model, a node has its part of the bandwidth by size. */
function crowdingOf({ processorsByPool }: KnownMachine, name: string, poolsByCopy: number[][]): Crowding {
  const copies = poolsByCopy.map((pools) => pools.flatMap((pool) => processorsByPool[pool]));
  const all = processorsByPool.flat();
  const pressures = groupBy(copies.flat(), ({ node }) => node).map((used) => {
    const nodeSize = all.filter(({ node }) => node === used[0].node).length;
    return used.length / ((MACHINE_BANDWIDTH * nodeSize) / all.length);
  });
  return { name, processors: copies[0], neighbours: copies.slice(1), pressure: Math.max(...pressures) };
}

/** The largest cache comes first, in the first node. */
function poolsByNodeAndCache({ processorsByPool }: KnownMachine): number[][][] {
  const at = (pool: number): Processor => processorsByPool[pool][0];
  return groupBy(processorsByPool.keys(), (pool) => at(pool).node)
    .map((node) => groupBy(node, (pool) => at(pool).cache).sort((one, other) => other.length - one.length))
    .sort(([one], [other]) => other.length - one.length);
}

/** The first of each group, then the second of each, and so on. */
function inTurn(groups: number[][]): number[] {
  return groups
    .flatMap((group) => group.map((pool, turn) => ({ pool, turn })))
    .sort((one, other) => one.turn - other.turn)
    .map(({ pool }) => pool);
}

/** Asking the simulator's own model keeps the fit its exact inverse. */
function slowdown(machine: KnownMachine, pools: number[], given: Partial<Record<ShareName, number>>): number {
  const model = overheadModelOf(overheadsSchema.parse({ cacheShare: 0, memoryShare: 0, ...given }), machine);
  const sizes = machine.pools.map(({ size }) => size);
  const loads = new PoolView({ sizes, loads: [], jobs: [] }, pools);
  const shares = pools.map((pool) => ({ pool, threads: 1 }));
  return model.inPool(shares, loads, pools[0]) + model.spanning(shares, loads);
}
