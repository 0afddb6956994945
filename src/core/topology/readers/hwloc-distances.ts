import { InputError } from '../../support/errors.js';
import { plural, quote } from '../../support/words.js';
import type { DistanceTable } from '../topology.js';
import { inRows, parseWhole } from './fields.js';
import type { XmlElement } from './xml.js';

/** The bit of a matrix's `kind` that tells latencies from bandwidths and hop counts. */
const KIND_LATENCY = 4;

export interface NodeObject {
  id: number;
  /** Levels below the topology's top object. */
  depth: number;
  element: XmlElement;
}

/** The latencies between NUMA nodes. A file may also hold matrices for packages, GPUs and bandwidth. */
export function readHwlocDistances(root: XmlElement, nodes: NodeObject[]): DistanceTable | undefined {
  return readIndexedMatrix(root, nodes) ?? readFormat1Matrix(root, nodes);
}

function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}

/** Formats 2 and 3 name the nodes of a matrix, and cut its values into runs of any length. */
function readIndexedMatrix(root: XmlElement, nodes: NodeObject[]): DistanceTable | undefined {
  const matrices = childrenNamed(root, 'distances2').filter(
    ({ attributes }) => attributes.type === 'NUMANode',
  );
  const matrix =
    matrices.find(({ attributes }) => attributes.name === 'NUMALatency') ??
    matrices.find(({ attributes }) => Number(attributes.kind) & KIND_LATENCY);
  if (!matrix) return undefined;

  const numbersIn = (name: string, what: string): number[] =>
    childrenNamed(matrix, name).flatMap(({ text, place }) =>
      (text.match(/\S+/g) ?? []).map((word) => parseWhole(word, what, place)),
    );
  const indexes = numbersIn('indexes', 'a node number');
  const idByObject = new Map(nodes.map(({ id, element }) => [Number(element.attributes.gp_index), id]));
  const nodeIds =
    matrix.attributes.indexing === 'gp' ? indexes.map((gp) => idByObject.get(gp) ?? -1) : indexes;
  return squareTable(nodeIds, numbersIn('u64values', 'a distance'), matrix.place);
}

/** Format 1 lists the nodes in the tree's order, with latencies as multiples of a base. */
function readFormat1Matrix(root: XmlElement, nodes: NodeObject[]): DistanceTable | undefined {
  const matrices = childrenNamed(root, 'object')
    .flatMap((machine) => childrenNamed(machine, 'distances'))
    .filter(({ attributes }) => Number(attributes.nbobjs) === nodes.length);
  const nodeDepth = Math.max(...nodes.map(({ depth }) => depth));
  const matrix =
    matrices.find(({ attributes }) => Number(attributes.relative_depth) === nodeDepth) ?? matrices[0];
  if (!matrix) return undefined;

  const base = parseLatency(matrix.attributes.latency_base ?? '1', matrix.place);
  const values = childrenNamed(matrix, 'latency').map(({ attributes, place }) =>
    // The multiples are single-precision: 2.1 may be written as 2.099999.
    Number((base * parseLatency(attributes.value ?? '', place)).toPrecision(5)),
  );
  const nodeIds = nodes.map(({ id }) => id);
  return squareTable(nodeIds, values, matrix.place);
}

/** Old releases of lstopo write the decimal mark of the user's locale. */
function parseLatency(text: string, place: string): number {
  if (!/^\d{1,15}([.,]\d+)?$/.test(text)) {
    throw new InputError(`${place}: expected a latency, found ${quote(text)}`);
  }
  return Number(text.replace(',', '.'));
}

function squareTable(nodeIds: number[], values: number[], place: string): DistanceTable {
  if (nodeIds.length === 0 || values.length !== nodeIds.length ** 2) {
    throw new InputError(
      `${place}: this matrix has ${plural(values.length, 'distance')} for ${plural(nodeIds.length, 'node')}`,
    );
  }
  return { nodeIds, rows: inRows(values, nodeIds.length) };
}
