import type { SystemSettings } from '../schema/system.js';
import { groupBy } from '../structures/group-by.js';
import { SettingError } from '../support/errors.js';
import { plural } from '../support/words.js';
import type { Processor } from './machine.js';
import type { CpuLabels, NumaNode, Topology } from './topology.js';

/** The part of a topology that pools are made from. */
export interface ComputeNodes {
  /** The processors of each node that has any that may be used. */
  nodes: Processor[][];
  /** Distance over the local distance, by position in `nodes`. */
  distances?: number[][];
  notes: string[];
}

export function computeNodesOf(topology: Topology, unit: SystemSettings['processorUnit']): ComputeNodes {
  const { coreOfCpu } = topology;
  const notes = [...topology.notes];
  if (!coreOfCpu && unit !== 'logical-cpu') {
    notes.push('The topology does not give cores, so each logical CPU counts as a processor.');
  }
  const owners = nodesWithOwnCpus(topology.nodes);
  notes.push(...notesOnUnusedNodes(topology.nodes, owners));
  const socketOfCpu = renumbered(topology.socketOfCpu, owners);
  const cacheOfCpu = renumbered(topology.cacheOfCpu, owners);

  const usable = allowedPart(owners, topology.allowedCpus, notes);
  const nodes = usable.map(({ id: node, cpus }) => {
    const cores = groupBy(cpus, (cpu) => coreOfCpu?.get(cpu) ?? -1 - cpu);
    // Siblings stay next to each other, so that a small pool takes whole cores.
    return (unit === 'logical-cpu' ? cores.flat().map((cpu) => [cpu]) : cores).map((cpus) => ({
      cpus,
      node,
      socket: socketOfCpu?.get(cpus[0]),
      cache: cacheOfCpu?.get(cpus[0]),
    }));
  });
  return { nodes, distances: relativeDistances(topology, usable, notes), notes };
}

/**
 * Emulated nodes repeat the CPUs of a real one, and hwloc gives a memory-only node the CPUs near it.
 * A CPU belongs to the smallest node that lists it, the lowest-numbered on a tie.
 */
export function nodesWithOwnCpus(nodes: NumaNode[]): NumaNode[] {
  const owners = new Map<number, number>();
  for (const { id, cpus } of nodes.toSorted((a, b) => a.cpus.length - b.cpus.length || a.id - b.id)) {
    for (const cpu of cpus) if (!owners.has(cpu)) owners.set(cpu, id);
  }
  return nodes
    .map(({ id, cpus }) => ({ id, cpus: cpus.filter((cpu) => owners.get(cpu) === id) }))
    .filter(({ cpus }) => cpus.length > 0);
}

function notesOnUnusedNodes(nodes: NumaNode[], owners: NumaNode[]): string[] {
  const empty = nodes.filter(({ cpus }) => cpus.length === 0).length;
  const repeated = nodes.length - empty - owners.length;
  const notes: string[] = [];
  if (empty > 0) notes.push(`No pool is made for ${plural(empty, 'node')} without CPUs.`);
  if (repeated > 0) {
    notes.push(`No pool is made for ${plural(repeated, 'node')} with the same CPUs as others.`);
  }
  return notes;
}

/** Numbers groups by their lowest CPU. The CPUs of a node that are in no group, as without an L3, make one. */
function renumbered(labels: CpuLabels | undefined, nodes: NumaNode[]): CpuLabels | undefined {
  if (!labels) return undefined;
  const members = nodes.flatMap(({ id, cpus }) =>
    cpus.map((cpu) => ({ cpu, label: labels.get(cpu) ?? -1 - id })),
  );
  const groups = groupBy(
    members.sort((a, b) => a.cpu - b.cpu),
    ({ label }) => label,
  );
  return new Map(groups.flatMap((group, number) => group.map(({ cpu }) => [cpu, number])));
}

function allowedPart(nodes: NumaNode[], allowed: Topology['allowedCpus'], notes: string[]): NumaNode[] {
  if (!allowed) return nodes;
  const usable = nodes
    .map(({ id, cpus }) => ({ id, cpus: cpus.filter((cpu) => allowed.has(cpu)) }))
    .filter(({ cpus }) => cpus.length > 0);
  if (usable.length === 0) throw new SettingError('system.topology', "none of the machine's CPUs is allowed");
  const [all, kept] = [nodes, usable].map((some) => some.flatMap(({ cpus }) => cpus).length);
  if (kept < all) {
    notes.push(`An affinity mask or a cpuset allows ${kept} of the ${all} CPUs; the rest are in no pool.`);
  }
  return usable;
}

function relativeDistances(
  { distances }: Topology,
  nodes: NumaNode[],
  notes: string[],
): number[][] | undefined {
  if (!distances) {
    if (nodes.length > 1) {
      notes.push('The topology gives no distances; nodes next to each other in it count as near.');
    }
    return undefined;
  }
  const { nodeIds, rows } = distances;
  const positions = nodes.map(({ id }) => nodeIds.indexOf(id));
  if (!positions.every((from) => positions.every((to) => rows[from]?.[to] > 0))) {
    notes.push('The distances are not used, because some between nodes with CPUs are missing or zero.');
    return undefined;
  }
  return positions.map((from) => positions.map((to) => rows[from][to] / rows[from][from]));
}
