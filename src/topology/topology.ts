/** The most that Linux supports. It also bounds the tables of distances, which grow with its square. */
export const MAX_NODES = 1024;

export interface NumaNode {
  id: number;
  /** The node's logical CPUs. None in a node that only has memory. */
  cpus: number[];
}

export interface DistanceTable {
  /** The node of each row, and of each column. */
  nodeIds: number[];
  rows: number[][];
}

/** A machine as its description gives it, before it is divided into pools. */
export interface Topology {
  nodes: NumaNode[];
  /** For each logical CPU, a number that it shares only with the other CPUs of its core. */
  coreOfCpu?: Map<number, number>;
  /** The description gives the number of cores, but not which CPUs share one. */
  siblingsAreGuessed?: boolean;
  distances?: DistanceTable;
  /** The nodes of each pool, where the architecture suggests something other than a pool a node. */
  naturalPools?: number[][];
  notes: string[];
}
