/** The small values that all machine descriptions are made of. */
import { InputError } from '../../support/errors.js';
import { formatNumber, plural, quote } from '../../support/words.js';
import { MAX_NODES, type NumaNode } from '../topology.js';

export function parseWhole(text: string, what: string, place: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InputError(`${place}: expected ${what}, found ${quote(text)}`);
  return Number(text);
}

export function addNode(nodes: NumaNode[], node: NumaNode, place: string): void {
  if (nodes.some(({ id }) => id === node.id)) {
    throw new InputError(`${place}: node ${node.id} is described twice; a file must hold one machine`);
  }
  if (nodes.length === MAX_NODES) {
    throw new InputError(`${place}: more nodes than the limit of ${formatNumber(MAX_NODES)}`);
  }
  nodes.push(node);
}

export function notesOnStrayCpus(cpus: number[], nodes: NumaNode[]): string[] {
  const held = new Set(nodes.flatMap((node) => node.cpus));
  const strays = cpus.filter((cpu) => !held.has(cpu)).length;
  return strays > 0 ? [`Left out ${plural(strays, 'CPU')} that no NUMA node holds.`] : [];
}

/** Cuts a list into rows of the given length. */
export function inRows<Value>(values: Value[], length: number): Value[][] {
  const rowCount = Math.ceil(values.length / length);
  return Array.from({ length: rowCount }, (_, row) => values.slice(row * length, (row + 1) * length));
}
