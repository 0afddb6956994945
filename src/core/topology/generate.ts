/** Machines of the five architecture classes in the paper's Table 1. Each has 60 processors by default. */
import type { InlineTopologySettings as Settings } from '../schema/system.js';
import { SettingError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { formatNumber } from '../support/words.js';
import { checkKeys } from './inline-keys.js';
import { MAX_NODES, type Topology } from './topology.js';

/** How the nodes of a machine are connected. */
interface Interconnect {
  nodeCount: number;
  /** Hops between two different nodes. */
  hops: (from: number, to: number) => number;
  /** The number of the natural pool that holds a node. */
  poolOf: (node: number) => number;
}

interface Architecture {
  connect: (settings: Settings) => Interconnect;
  /** The keys that shape this kind of machine. */
  keys: (keyof Settings)[];
  processorsPerNode: number;
  hopCost: number;
}

const COMMON_KEYS: (keyof Settings)[] = ['kind', 'processorsPerNode', 'hopCost'];

const ARCHITECTURES: Record<Exclude<Settings['kind'], 'listed'>, Architecture> = {
  hierarchy: { connect: tree, keys: ['branches'], processorsPerNode: 5, hopCost: 0.6 },
  // Table 1 rates the cost of remote access as weak for this class and for the switch.
  'shared-caches': { connect: tree, keys: ['branches'], processorsPerNode: 5, hopCost: 0.2 },
  'bus-grid': { connect: busGrid, keys: ['rows', 'columns'], processorsPerNode: 1, hopCost: 0.6 },
  network: {
    connect: mesh,
    keys: ['rows', 'columns', 'wrap', 'areaRows', 'areaColumns'],
    processorsPerNode: 1,
    hopCost: 0.2,
  },
  switch: { connect: globalSwitch, keys: ['nodes'], processorsPerNode: 1, hopCost: 0.4 },
};

export function generateTopology(kind: keyof typeof ARCHITECTURES, settings: Settings): Topology {
  const architecture = ARCHITECTURES[kind];
  checkKeys(settings, [...COMMON_KEYS, ...architecture.keys]);
  const { processorsPerNode = architecture.processorsPerNode, hopCost = architecture.hopCost } = settings;
  const { nodeCount, hops, poolOf } = architecture.connect(settings);
  checkLimit(nodeCount, MAX_NODES, 'nodes');
  checkLimit(nodeCount * processorsPerNode, LIMITS.processors, 'processors');

  const nodeIds = numbersFrom(0, nodeCount);
  const nodes = nodeIds.map((id) => ({ id, cpus: numbersFrom(id * processorsPerNode, processorsPerNode) }));
  const rows = nodeIds.map((from) => nodeIds.map((to) => (from === to ? 1 : 1 + hopCost * hops(from, to))));
  const pools = [...new Set(nodeIds.map(poolOf))];
  return {
    nodes,
    coreOfCpu: new Map(nodes.flatMap(({ cpus }) => cpus.map((cpu) => [cpu, cpu]))),
    distances: { nodeIds, rows },
    naturalPools: pools.map((pool) => nodeIds.filter((node) => poolOf(node) === pool)),
    notes: [],
  };
}

/** A hop is a level climbed to the nearest common bus or cache. A pool is a branch of the top level. */
function tree({ branches = [4, 3] }: Settings): Interconnect {
  const nodesUnder = branches.map((_, level) => branches.slice(level + 1).reduce((a, b) => a * b, 1));
  return {
    nodeCount: branches[0] * nodesUnder[0],
    hops: (from, to) => nodesUnder.filter((size) => Math.floor(from / size) !== Math.floor(to / size)).length,
    poolOf: (node) => Math.floor(node / nodesUnder[0]),
  };
}

/** A hop is a bus: one within a row or a column, else two. A pool is a row. */
function busGrid({ rows = 6, columns = 10 }: Settings): Interconnect {
  const rowOf = (node: number): number => Math.floor(node / columns);
  return {
    nodeCount: rows * columns,
    hops: (from, to) => (rowOf(from) === rowOf(to) || from % columns === to % columns ? 1 : 2),
    poolOf: rowOf,
  };
}

/** A hop is a link between neighbours. A pool is a rectangle, by default a quarter of the mesh. */
function mesh(settings: Settings): Interconnect {
  const { rows = 6, columns = 10, wrap = false } = settings;
  const { areaRows = Math.ceil(rows / 2), areaColumns = Math.ceil(columns / 2) } = settings;
  const rowOf = (node: number): number => Math.floor(node / columns);
  const links = (offset: number, length: number): number =>
    wrap ? Math.min(Math.abs(offset), length - Math.abs(offset)) : Math.abs(offset);
  return {
    nodeCount: rows * columns,
    hops: (from, to) =>
      links(rowOf(from) - rowOf(to), rows) + links((from % columns) - (to % columns), columns),
    poolOf: (node) =>
      Math.floor(rowOf(node) / areaRows) * columns + Math.floor((node % columns) / areaColumns),
  };
}

/** Every other node is one hop away, so there are no natural clusters and the machine is one pool. */
function globalSwitch({ nodes = 60 }: Settings): Interconnect {
  return { nodeCount: nodes, hops: () => 1, poolOf: () => 0 };
}

function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new SettingError(
    'system.topology',
    `has ${formatNumber(count)} ${what}; the limit is ${formatNumber(limit)}`,
  );
}

function numbersFrom(first: number, length: number): number[] {
  return Array.from({ length }, (_, index) => first + index);
}
