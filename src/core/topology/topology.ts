/** The most that Linux supports. It also bounds the tables of distances, which grow with its square. */
export const MAX_NODES = 1024;

export interface NumaNode {
  id: number;
  /** The node's logical CPUs. None in a node that only has memory. */
  cpus: number[];
  /** It has no memory, or none that the process may use. */
  lacksMemory?: boolean;
}

export interface DistanceTable {
  /** The node of each row, and of each column. */
  nodeIds: number[];
  rows: number[][];
}

/** For each logical CPU, a number that it shares only with the other CPUs of its core, socket or cache. */
export type CpuLabels = Map<number, number>;

/** A machine as its description gives it, before it is divided into pools. */
export interface Topology {
  nodes: NumaNode[];
  coreOfCpu?: CpuLabels;
  socketOfCpu?: CpuLabels;
  /** By L3 cache. A CPU that has none is left out. */
  cacheOfCpu?: CpuLabels;
  /** What the description counts without saying which CPUs each one has. */
  guessed?: ('core' | 'socket' | 'cache')[];
  /** The CPUs that the process may use, where that is not all of them. */
  allowedCpus?: Set<number>;
  distances?: DistanceTable;
  /** By node: the traffic, in MB/s, that its memory delivers to its own CPUs. */
  localBandwidths?: Map<number, number>;
  /** The nodes of each pool, where the architecture suggests something other than a pool a node. */
  naturalPools?: number[][];
  notes: string[];
}

/** Labels CPUs that come in groups. Gives nothing if there are no groups. */
export function labelsOf(groups: readonly number[][]): CpuLabels | undefined {
  if (groups.length === 0) return undefined;
  return new Map(groups.flatMap((cpus, label) => cpus.map((cpu) => [cpu, label])));
}
