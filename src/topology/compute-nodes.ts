import type { SystemSettings } from '../scenario/schema/system.js';
import { plural } from '../support/words.js';
import type { NumaNode, Topology } from './topology.js';

/** A node that has processors. Each processor is a list of logical CPUs. */
export interface ComputeNode {
  id: number;
  processors: number[][];
}

/** The part of a topology that pools are made from. */
export interface ComputeNodes {
  nodes: ComputeNode[];
  /** Distance over the local distance, by position in `nodes`. */
  distances?: number[][];
  notes: string[];
}

export function computeNodesOf(topology: Topology, unit: SystemSettings['processorUnit']): ComputeNodes {
  const notes = [...topology.notes];
  const coreOfCpu = topology.coreOfCpu;
  if (!coreOfCpu && unit !== 'logical-cpu') {
    notes.push('The file does not give cores, so each logical CPU counts as a processor.');
  }
  const nodes = nodesWithOwnCpus(topology.nodes, notes).map(({ id, cpus }) => {
    const cores = groupByCore(cpus, coreOfCpu);
    // Siblings stay next to each other, so that a small pool takes whole cores.
    return { id, processors: unit === 'logical-cpu' ? cores.flat().map((cpu) => [cpu]) : cores };
  });
  return { nodes, distances: relativeDistances(topology, nodes, notes), notes };
}

/**
 * Emulated nodes repeat the CPUs of a real one, and hwloc gives a memory-only node the CPUs near it.
 * A CPU belongs to the smallest node that lists it, the lowest-numbered on a tie.
 */
function nodesWithOwnCpus(nodes: NumaNode[], notes: string[]): NumaNode[] {
  const owners = new Map<number, number>();
  for (const { id, cpus } of nodes.toSorted((a, b) => a.cpus.length - b.cpus.length || a.id - b.id)) {
    for (const cpu of cpus) if (!owners.has(cpu)) owners.set(cpu, id);
  }
  const kept = nodes
    .map(({ id, cpus }) => ({ id, cpus: cpus.filter((cpu) => owners.get(cpu) === id) }))
    .filter(({ cpus }) => cpus.length > 0);

  const empty = nodes.filter(({ cpus }) => cpus.length === 0).length;
  const repeated = nodes.length - empty - kept.length;
  if (empty > 0) notes.push(`No pool is made for ${plural(empty, 'node')} without CPUs.`);
  if (repeated > 0) {
    notes.push(`No pool is made for ${plural(repeated, 'node')} with the same CPUs as others.`);
  }
  return kept;
}

function groupByCore(cpus: number[], coreOfCpu: Topology['coreOfCpu']): number[][] {
  const cores = new Map<number, number[]>();
  for (const cpu of cpus) {
    const core = coreOfCpu?.get(cpu) ?? cpu;
    const siblings = cores.get(core);
    if (siblings) siblings.push(cpu);
    else cores.set(core, [cpu]);
  }
  return [...cores.values()];
}

function relativeDistances(
  { distances }: Topology,
  nodes: ComputeNode[],
  notes: string[],
): number[][] | undefined {
  if (!distances) {
    if (nodes.length > 1) {
      notes.push('The file gives no distances; nodes next to each other in it count as near.');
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
