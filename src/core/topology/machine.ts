/** The parts of a machine that pools can be made of. */
export type Grouping = 'node' | 'socket' | 'cache';

export const PART_NAMES = { node: 'NUMA node', socket: 'socket', cache: 'L3 cache', core: 'core' };

/**
 * A core, or one logical CPU of it, and where it lies. The levels need not nest: an L3 cache can span
 * nodes, and a node can span sockets. Sockets and caches are numbered from 0, by their lowest CPU.
 */
export interface Processor {
  cpus: number[];
  node: number;
  socket?: number;
  cache?: number;
}

/** All but the size are left out where they are not known. */
export interface PoolLayout {
  size: number;
  nodes?: number[];
  sockets?: number[];
  /** The L3 caches that the pool has a part of. */
  caches?: number[];
  /** The pool's logical CPUs as `taskset -c` and cpusets take them. */
  cpus?: string;
}

/** A machine divided into pools. Only `processors`, `pools` and `notes` are known without a topology. */
export interface Machine {
  processors: number;
  pools: PoolLayout[];
  processorsByPool?: Processor[][];
  /** The values that `system.poolBy` can take. */
  groupings?: Grouping[];
  /** The processors in each node that has any. */
  nodeSizes?: number[];
  /** Nodes that have no memory, or none that the process may use. A memory policy must not name them. */
  nodesWithoutMemory?: number[];
  /**
   * The mean distance from a processor of one pool to a processor of another, over the local distance.
   * It is 1 within a pool of one node. Left out where distances are not known.
   */
  distance?: (fromPool: number, toPool: number) => number;
  /** The same as plain data, which can be sent to a worker. */
  distanceRows?: { rowOfPool: Int32Array; table: Float64Array[] };
  /** The measured bandwidth of the nodes that have processors, in GB/s. */
  bandwidth?: number;
  /** What a user should know about how the description was understood. */
  notes: string[];
}

export function largestPoolSize({ pools }: Machine): number {
  return pools.reduce((most, { size }) => Math.max(most, size), 0);
}
