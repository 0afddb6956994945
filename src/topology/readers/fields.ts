/** The small values that all machine descriptions are made of. */
import { InputError } from '../../support/errors.js';
import { formatNumber, quote } from '../../support/words.js';
import { MAX_NODES, type NumaNode } from '../topology.js';

/** Twice what Linux supports. */
const MAX_CPUS = 16_384;

/** A line of a file, trimmed. */
export interface Line {
  text: string;
  /** `FILE:LINE`, for messages. */
  place: string;
}

export function parseWhole(text: string, what: string, place: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InputError(`${place}: expected ${what}, found ${quote(text)}`);
  return Number(text);
}

export function parseCpu(text: string, place: string): number {
  const cpu = parseWhole(text, 'a CPU number', place);
  if (cpu >= MAX_CPUS) {
    throw new InputError(`${place}: CPU ${cpu} is past the limit of ${formatNumber(MAX_CPUS)} CPUs`);
  }
  return cpu;
}

/** Reads `0-3,8` and `0 1 2 3 8` alike, into rising order. */
export function parseCpuList(text: string, place: string): number[] {
  const cpus = new Set<number>();
  for (const item of text.split(/[\s,]+/).filter(Boolean)) {
    const [, from = item, to = item] = /^(\d+)-(\d+)$/.exec(item) ?? [];
    const [first, last] = [parseCpu(from, place), parseCpu(to, place)];
    if (last < first) throw new InputError(`${place}: the CPU range ${item} runs backwards`);
    for (let cpu = first; cpu <= last; cpu++) {
      if (cpus.has(cpu)) throw new InputError(`${place}: CPU ${cpu} is listed twice`);
      cpus.add(cpu);
    }
  }
  return [...cpus].sort((a, b) => a - b);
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

/** Cuts a list into rows of the given length. */
export function inRows<Value>(values: Value[], length: number): Value[][] {
  const rowCount = Math.ceil(values.length / length);
  return Array.from({ length: rowCount }, (_, row) => values.slice(row * length, (row + 1) * length));
}
