/** A machine written out in the scenario itself, which is how a result records `topology: host`. */
import type { InlineTopologySettings, ListedNode } from '../schema/system.js';
import { groupBy } from '../structures/group-by.js';
import { InputError, SettingError } from '../support/errors.js';
import { plural } from '../support/words.js';
import { formatCpuList, parseCpuList } from './cpu-list.js';
import { checkKeys } from './inline-keys.js';
import { type CpuLabels, type DistanceTable, labelsOf, type Topology } from './topology.js';

const KEYS = ['kind', 'numaNodes', 'sockets', 'caches', 'cores', 'allowedCpus', 'note'];

export function listedTopology(settings: InlineTopologySettings): Topology {
  checkKeys(settings, KEYS);
  const { numaNodes, allowedCpus, note } = settings;
  if (!numaNodes) refuse('numaNodes', 'is required with kind listed');
  const nodes = numaNodes.map(({ id, cpus = '', memory }, index) => {
    if (numaNodes.findIndex((node) => node.id === id) < index) {
      refuse(`numaNodes[${index}].id`, `node ${id} is listed twice`);
    }
    return { id, cpus: cpusAt(`numaNodes[${index}].cpus`, cpus), lacksMemory: memory === false };
  });
  const known = new Set(nodes.flatMap(({ cpus }) => cpus));
  if (known.size === 0) refuse('numaNodes', 'none of the nodes has a CPU');
  return {
    nodes,
    coreOfCpu: labelsAt('cores', settings.cores, known),
    socketOfCpu: labelsAt('sockets', settings.sockets, known),
    cacheOfCpu: labelsAt('caches', settings.caches, known),
    allowedCpus: allowedCpus ? new Set(cpusAt('allowedCpus', allowedCpus)) : undefined,
    distances: distancesOf(numaNodes),
    notes: note ? [note] : [],
  };
}

/** The inverse of `listedTopology`, without the notes. A distance that is not known is written as 0. */
export function listedSettings(topology: Topology): InlineTopologySettings {
  const { nodes, distances, allowedCpus } = topology;
  const known = [...new Set(nodes.flatMap(({ cpus }) => cpus))];
  const lists = (labels?: CpuLabels): string[] | undefined =>
    labels &&
    groupBy(
      known.filter((cpu) => labels.has(cpu)),
      (cpu) => labels.get(cpu),
    ).map(formatCpuList);
  const rowOf = (from: number, { nodeIds, rows }: DistanceTable): number[] =>
    nodes.map(({ id }) => rows[nodeIds.indexOf(from)]?.[nodeIds.indexOf(id)] || 0);
  return {
    kind: 'listed',
    numaNodes: nodes.map(({ id, cpus, lacksMemory }) => ({
      id,
      ...(cpus.length > 0 && { cpus: formatCpuList(cpus) }),
      ...(distances && { distances: rowOf(id, distances) }),
      ...(lacksMemory && { memory: false }),
    })),
    sockets: lists(topology.socketOfCpu),
    caches: lists(topology.cacheOfCpu),
    cores: lists(topology.coreOfCpu),
    allowedCpus: allowedCpus && formatCpuList([...allowedCpus]),
  };
}

function refuse(key: string, reason: string): never {
  throw new SettingError(`system.topology.${key}`, reason);
}

function cpusAt(key: string, list: string): number[] {
  try {
    return parseCpuList(list, key);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(key, error.message.slice(`${key}: `.length));
  }
}

function labelsAt(key: string, lists: string[] | undefined, known: Set<number>): CpuLabels | undefined {
  const unclaimed = new Set(known);
  const groups = (lists ?? []).map((list, index) => {
    const cpus = cpusAt(`${key}[${index}]`, list);
    const stray = cpus.find((cpu) => !unclaimed.delete(cpu));
    if (stray === undefined) return cpus;
    return refuse(`${key}[${index}]`, `CPU ${stray} is ${known.has(stray) ? 'listed twice' : 'in no node'}`);
  });
  return labelsOf(groups);
}

function distancesOf(nodes: ListedNode[]): DistanceTable | undefined {
  if (nodes.every(({ distances }) => !distances)) return undefined;
  const rows = nodes.map(({ distances = [] }, index) => {
    if (distances.length === nodes.length) return distances;
    const reason = `has ${plural(distances.length, 'distance')} for ${plural(nodes.length, 'node')}`;
    return refuse(`numaNodes[${index}].distances`, reason);
  });
  return { nodeIds: nodes.map(({ id }) => id), rows };
}
