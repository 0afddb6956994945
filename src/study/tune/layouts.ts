/** The ways to divide a machine that are worth trying. */
import { formatCpuList } from '../../core/topology/cpu-list.js';
import type { Machine, PoolLayout } from '../../core/topology/machine.js';

export type Settings = Record<string, unknown>;

const MOST_POOLS = 256;
/** Pool counts closer than this ratio behave much alike, so one stands for both. */
const LEAST_STEP = 1.2;

/** From one pool to many. With a topology, a pool is whole nodes or a part of one node. */
export function layoutsOf({ processors, nodeSizes }: Machine): Settings[] {
  if (!nodeSizes) {
    return poolCounts(processors, Math.max(2, processors / 2)).map((count) => split([processors], count));
  }
  const nodes = nodeSizes.length;
  const smallestNode = Math.min(...nodeSizes);
  const joined = poolCounts(nodes, nodes).map((count) => ({
    'system.nodesPerPool': Math.ceil(nodes / count),
  }));
  const divided = poolCounts(smallestNode, Math.min(smallestNode / 2, MOST_POOLS / nodes))
    .filter((parts) => parts > 1)
    .map((parts) => split(nodeSizes, parts));
  return [...joined, ...divided];
}

/** Counts that divide the total evenly, and powers of two where those leave a gap. */
function poolCounts(total: number, most: number): number[] {
  const all = Array.from({ length: Math.min(total, most, MOST_POOLS) }, (_, index) => index + 1);
  const even = all.filter((count) => total % count === 0);
  const fillsGap = (count: number): boolean =>
    Number.isInteger(Math.log2(count)) && even.every((other) => Math.abs(Math.log2(other / count)) > 0.5);
  const counts: number[] = [];
  for (const count of all.filter((each) => even.includes(each) || fillsGap(each))) {
    if (count >= LEAST_STEP * (counts.at(-1) ?? 0) || count === total) counts.push(count);
  }
  return counts;
}

/** Cuts each size into parts that are as equal as they can be. */
function split(sizes: number[], parts: number): Settings {
  const pools = sizes.flatMap((size) =>
    Array.from({ length: parts }, (_, part) => Math.ceil((size - part) / parts)),
  );
  return new Set(pools).size === 1 ? { 'system.poolSize': pools[0] } : { 'system.pools': pools };
}

/** Whether some pool shares a cache with another pool while it also reaches into a second cache. */
export function cutsAcrossCaches(pools: readonly PoolLayout[]): boolean {
  const users = new Map<number, number>();
  for (const cache of pools.flatMap(({ caches = [] }) => caches))
    users.set(cache, (users.get(cache) ?? 0) + 1);
  return pools.some(({ caches = [] }) => caches.length > 1 && caches.some((cache) => users.get(cache) !== 1));
}

/** Without a topology, processors are taken to be CPUs 0, 1, 2 and so on. */
export function withCpuLists(pools: readonly PoolLayout[]): (PoolLayout & { cpus: string })[] {
  let next = 0;
  return pools.map((pool) => ({
    ...pool,
    cpus: pool.cpus ?? formatCpuList(Array.from({ length: pool.size }, () => next++)),
  }));
}
