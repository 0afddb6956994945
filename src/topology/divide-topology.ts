import type { SystemSettings } from '../scenario/schema/system.js';
import { SettingError } from '../support/errors.js';
import { sum } from '../support/sum.js';
import { plural } from '../support/words.js';
import { type ComputeNode, computeNodesOf } from './compute-nodes.js';
import { formatCpuList } from './cpu-list.js';
import type { Machine, PoolLayout } from './machine.js';
import { fillWithNearest, type Portion } from './nearest.js';
import { poolDistances } from './pool-distances.js';
import { statedPoolSizes } from './pool-sizes.js';
import type { Topology } from './topology.js';

/** Makes the pools that the settings ask for, or else the topology's natural ones. */
export function divideTopology(topology: Topology, system: SystemSettings): Machine {
  const { nodes, distances, notes } = computeNodesOf(topology, system.processorUnit);
  const nodeSizes = nodes.map((node) => node.processors.length);
  const processors = sum(nodeSizes);
  if (system.processors !== undefined && system.processors !== processors) {
    const reason = `is ${system.processors}, but the topology has ${plural(processors, 'processor')}; leave it out`;
    throw new SettingError('system.processors', reason);
  }

  const poolSizes = statedPoolSizes(system, processors);
  const pools = poolSizes
    ? fillWithNearest(poolSizes, nodeSizes, distances)
    : groupNodes(topology, nodes.length, system.nodesPerPool, distances).map((group) =>
        group.map((node) => ({ node, size: nodeSizes[node] })),
      );
  if (topology.siblingsAreGuessed && pools.flat().length > nodes.length) {
    notes.push(
      'Plain lscpu does not say which CPUs share a core, so the CPU lists of pools that split a node ' +
        'assume the usual numbering. "lscpu --parse" and hwloc XML give the real one.',
    );
  }
  return {
    processors,
    pools: describePools(pools, nodes),
    nodeSizes,
    distance: distances && poolDistances(pools, distances),
    notes,
  };
}

/** The nodes of each pool, by position. The last pool has what is left over. */
function groupNodes(
  { naturalPools }: Topology,
  nodeCount: number,
  nodesPerPool: number | undefined,
  distances: number[][] | undefined,
): number[][] {
  if (naturalPools && nodesPerPool === undefined) return naturalPools;
  const perPool = nodesPerPool ?? 1;
  if (perPool > nodeCount) {
    const reason = `is ${perPool}, but the topology has only ${plural(nodeCount, 'node')} with CPUs`;
    throw new SettingError('system.nodesPerPool', reason);
  }
  const groupSizes = Array.from({ length: Math.ceil(nodeCount / perPool) }, (_, pool) =>
    Math.min(perPool, nodeCount - pool * perPool),
  );
  const groups = fillWithNearest(groupSizes, new Array(nodeCount).fill(1), distances);
  return groups.map((group) => group.map(({ node }) => node));
}

function describePools(pools: Portion[][], nodes: ComputeNode[]): PoolLayout[] {
  const taken = nodes.map(() => 0);
  return pools.map((pool) => {
    const processors = pool.flatMap(({ node, size }) => {
      taken[node] += size;
      return nodes[node].processors.slice(taken[node] - size, taken[node]);
    });
    return {
      size: processors.length,
      nodes: pool.map(({ node }) => nodes[node].id).sort((a, b) => a - b),
      cpus: formatCpuList(processors.flat()),
    };
  });
}
