import { groupBy } from '../../structures/group-by.js';
import { InputError } from '../../support/errors.js';
import { quote } from '../../support/words.js';
import { parseCpu } from '../cpu-list.js';
import { type CpuLabels, labelsOf, type NumaNode, type Topology } from '../topology.js';
import { addNode, notesOnStrayCpus, parseWhole } from './fields.js';
import { type NodeObject, readHwlocDistances } from './hwloc-distances.js';
import { parseXml, type XmlElement } from './xml.js';

/** Starts a mask in which every higher bit is set. */
const ENDLESS = '0xf...f';

/** The objects that hold a CPU. Their own os_index will not do, since it can start again in each package. */
type Holders = Partial<Record<'core' | 'socket' | 'cache', XmlElement>>;

/** What a walk through hwloc's tree of objects finds, in the tree's order. */
interface Inventory {
  nodeObjects: NodeObject[];
  cpus: Map<number, Holders>;
}

/** Reads the XML of `lstopo`, in hwloc's formats 1, 2 and 3. */
export function readHwloc(text: string, file: string): Topology {
  const root = parseXml(text, 'topology', file);
  const { version = '1' } = root.attributes;
  if (!/^[123](\.|$)/.test(version)) {
    throw new InputError(`${root.place}: hwloc XML version ${quote(version)} is not one of 1, 2 and 3`);
  }
  const inventory: Inventory = { nodeObjects: [], cpus: new Map() };
  collect(root, 0, {}, inventory);
  const [machine = root] = objectsIn(root);
  const cpus = [...inventory.cpus.keys()].filter(maskOf(machine, 'online_cpuset'));
  if (cpus.length === 0) {
    throw new InputError(`${root.place}: this topology has no CPUs (objects of type PU)`);
  }

  const nodes: NumaNode[] = [];
  const allowsMemory = maskOf(machine, 'allowed_nodeset');
  for (const { id, element } of inventory.nodeObjects) {
    if (element.attributes.cpuset === undefined)
      throw new InputError(`${element.place}: this node has no cpuset`);
    const node = { id, cpus: cpus.filter(maskOf(element, 'cpuset')), lacksMemory: !allowsMemory(id) };
    addNode(nodes, node, element.place);
  }
  // Format 1 has no node for a machine with uniform memory.
  if (nodes.length === 0) nodes.push({ id: 0, cpus });

  const labelsBy = (part: keyof Holders): CpuLabels | undefined => {
    const holderOf = (cpu: number): XmlElement | undefined => inventory.cpus.get(cpu)?.[part];
    return labelsOf(groupBy(cpus.filter(holderOf), holderOf));
  };
  return {
    nodes,
    coreOfCpu: labelsBy('core'),
    socketOfCpu: labelsBy('socket'),
    cacheOfCpu: labelsBy('cache'),
    allowedCpus: new Set(cpus.filter(maskOf(machine, 'allowed_cpuset'))),
    distances: readHwlocDistances(root, inventory.nodeObjects),
    notes: notesOnStrayCpus(cpus, nodes),
  };
}

function objectsIn(parent: XmlElement): XmlElement[] {
  return parent.children.filter(({ name }) => name === 'object');
}

function collect(parent: XmlElement, depth: number, holders: Holders, found: Inventory): void {
  for (const element of objectsIn(parent)) {
    const { type, os_index: index = '', online_cpuset: online } = element.attributes;
    if (type === 'NUMANode') {
      found.nodeObjects.push({ id: parseWhole(index, "a node's os_index", element.place), depth, element });
    } else if (type === 'PU' && online !== '0x0') {
      const cpu = parseCpu(index, element.place);
      if (found.cpus.has(cpu)) {
        throw new InputError(`${element.place}: CPU ${cpu} is described twice; a file must hold one machine`);
      }
      found.cpus.set(cpu, holders);
    }
    const part = partOf(element);
    collect(element, depth + 1, part ? { ...holders, [part]: element } : holders, found);
  }
}

/** Format 1 has one type for all caches, and its early releases say Socket for Package. */
function partOf({ attributes: { type, depth } }: XmlElement): keyof Holders | undefined {
  if (type === 'Core') return 'core';
  if (type === 'Package' || type === 'Socket') return 'socket';
  return type === 'L3Cache' || (type === 'Cache' && depth === '3') ? 'cache' : undefined;
}

/** A mask is a list of 32-bit words, the highest first, in which an empty word is zero. None admits all. */
function maskOf({ attributes, place }: XmlElement, attribute: string): (member: number) => boolean {
  const words = (attributes[attribute] ?? ENDLESS).split(',').reverse();
  const isEndless = words.at(-1) === ENDLESS;
  const bits = (isEndless ? words.slice(0, -1) : words).map((word) => {
    if (!/^(0x)?[\da-f]{0,8}$/i.test(word)) {
      throw new InputError(`${place}: ${quote(word)} is not a CPU mask`);
    }
    return Number.parseInt(word, 16) || 0;
  });
  return (member) =>
    member >> 5 < bits.length ? ((bits[member >> 5] >>> (member & 31)) & 1) === 1 : isEndless;
}
