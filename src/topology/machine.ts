export interface PoolLayout {
  size: number;
  /** NUMA node numbers, where known. */
  nodes?: number[];
  /** The pool's logical CPUs as `taskset -c` and cpusets take them, where known. */
  cpus?: string;
}

/** A machine divided into pools. */
export interface Machine {
  processors: number;
  pools: PoolLayout[];
  /** The processors in each node that has any, where there is a topology. */
  nodeSizes?: number[];
  /**
   * The mean distance from a processor of one pool to a processor of another, over the local distance.
   * It is 1 within a pool of one node. Left out where distances are not known.
   */
  distance?: (fromPool: number, toPool: number) => number;
  /** What a user should know about how the description was understood. */
  notes: string[];
}
