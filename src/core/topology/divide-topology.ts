import type { SystemSettings } from '../schema/system.js';
import { groupBy } from '../structures/group-by.js';
import { SettingError } from '../support/errors.js';
import { sum } from '../support/sum.js';
import { plural } from '../support/words.js';
import { type ComputeNodes, computeNodesOf } from './compute-nodes.js';
import { formatCpuList } from './cpu-list.js';
import { fillPools } from './fill-pools.js';
import { type Grouping, type Machine, PART_NAMES, type PoolLayout, type Processor } from './machine.js';
import { fillWithNearest } from './nearest.js';
import { distanceIn, distanceRowsOf } from './pool-distances.js';
import { statedPoolSizes } from './pool-sizes.js';
import type { Topology } from './topology.js';

const GROUPINGS: Grouping[] = ['node', 'socket', 'cache'];

/** Makes the pools that the settings ask for, or else the topology's natural ones. */
export function divideTopology(topology: Topology, system: SystemSettings): Machine {
  const machine = computeNodesOf(topology, system.processorUnit);
  const nodeSizes = machine.nodes.map(({ length }) => length);
  const processors = sum(nodeSizes);
  if (system.processors !== undefined && system.processors !== processors) {
    const reason = `is ${system.processors}, but the topology has ${plural(processors, 'processor')}; leave it out`;
    throw new SettingError('system.processors', reason);
  }

  const sizes = statedPoolSizes(system, processors);
  const pools = sizes ? fillPools(sizes, machine) : wholePools(topology, machine, system);
  const splitsNodes = sum(pools.map((pool) => numbersOf(pool, 'node').length)) > nodeSizes.length;
  const guessed = (topology.guessed ?? []).filter((part) => splitsNodes || part === system.poolBy);
  const distanceRows = distanceRowsOf(pools, machine);
  const { localBandwidths } = topology;
  return {
    processors,
    pools: pools.map(layoutOf),
    processorsByPool: pools,
    groupings: GROUPINGS.filter((grouping) => pools[0][0][grouping] !== undefined),
    nodeSizes,
    nodesWithoutMemory: topology.nodes.filter(({ lacksMemory }) => lacksMemory).map(({ id }) => id),
    distance: distanceIn(distanceRows),
    distanceRows,
    ...(localBandwidths && {
      bandwidth: Math.round(sum(machine.nodes.map(([{ node }]) => localBandwidths.get(node) ?? 0))) / 1000,
    }),
    notes: [...machine.notes, ...(guessed.length > 0 ? [noteOnGuesses(guessed)] : [])],
  };
}

/** Pools of whole nodes, sockets or caches. */
function wholePools(
  { naturalPools }: Topology,
  machine: ComputeNodes,
  { poolBy, nodesPerPool }: SystemSettings,
): Processor[][] {
  const { nodes } = machine;
  if (!poolBy) {
    const groups = nodesPerPool ? nearestNodes(machine, nodesPerPool) : naturalPools;
    return groups?.map((group) => group.flatMap((node) => nodes[node])) ?? nodes;
  }
  if (nodes[0][0][poolBy] === undefined) {
    throw new SettingError(
      'system.poolBy',
      `the topology names no ${PART_NAMES[poolBy]}s; where a machine has them, "host", hwloc XML and ` +
        '"lscpu --parse" give them',
    );
  }
  return groupBy(nodes.flat(), (processor) => processor[poolBy]);
}

/** The nodes of each pool, by position. The last pool has what is left over. */
function nearestNodes(
  { nodes: { length: nodeCount }, distances }: ComputeNodes,
  perPool: number,
): number[][] {
  if (perPool > nodeCount) {
    const reason = `is ${perPool}, but the topology has only ${plural(nodeCount, 'node')} with CPUs`;
    throw new SettingError('system.nodesPerPool', reason);
  }
  const groupSizes = Array.from({ length: Math.ceil(nodeCount / perPool) }, (_, pool) =>
    Math.min(perPool, nodeCount - pool * perPool),
  );
  const groups = fillWithNearest(groupSizes, new Array(nodeCount).fill(1), distances);
  return groups.map((group) => group.map(({ bin }) => bin));
}

function numbersOf(pool: Processor[], grouping: Grouping): number[] {
  return [...new Set(pool.flatMap((processor) => processor[grouping] ?? []))].sort((a, b) => a - b);
}

function layoutOf(pool: Processor[]): PoolLayout {
  return {
    size: pool.length,
    nodes: numbersOf(pool, 'node'),
    ...(pool[0].socket !== undefined && { sockets: numbersOf(pool, 'socket') }),
    ...(pool[0].cache !== undefined && { caches: numbersOf(pool, 'cache') }),
    cpus: formatCpuList(pool.flatMap(({ cpus }) => cpus)),
  };
}

function noteOnGuesses(parts: (keyof typeof PART_NAMES)[]): string {
  return (
    `Plain lscpu does not say which CPUs are in each ${parts.map((part) => PART_NAMES[part]).join(' and ')}, so ` +
    'the pools assume the usual numbering. "lscpu --parse" and hwloc XML give the real one.'
  );
}
