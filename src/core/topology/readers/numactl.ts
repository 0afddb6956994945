import { InputError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { parseCpuList } from '../cpu-list.js';
import type { DistanceTable, NumaNode, Topology } from '../topology.js';
import { addNode, inRows, parseWhole } from './fields.js';
import type { Line } from './lines.js';

const AVAILABLE = /\bavailable: (\d+) nodes?\b/i;
const NODE_CPUS = /^node (\d{1,9}) cpus ?:(.*)/i;
const NODE_SIZE = /^node (\d{1,9}) size ?: ?(\d*)/i;
const DISTANCES = /^node distances ?:/i;
const ONLY_NUMBERS = /^\d[\d ,:-]*$/;
/** `numactl --cpu-compress` ends a list with its length. */
const LIST_LENGTH = /\(\d+\)$/;

/** Reads the output of `numactl --hardware`. Gives nothing if the lines are something else. */
export function readNumactl(lines: Line[]): Topology | undefined {
  const start = lines.find(
    ({ text }) => AVAILABLE.test(text) || NODE_CPUS.test(text) || NODE_SIZE.test(text),
  );
  if (!start) return undefined;
  const nodes = readNodes(lines);
  if (nodes.length === 0) {
    throw new InputError(
      `${start.place}: this numactl output has no "node N cpus:" lines, so the CPUs of its nodes are ` +
        'unknown; use a newer numactl, lscpu or "lstopo machine.xml"',
    );
  }
  const announced = Number(AVAILABLE.exec(start.text)?.[1] ?? nodes.length);
  if (announced !== nodes.length) {
    throw new InputError(
      `${start.place}: announces ${plural(announced, 'node')} but lists the CPUs of ${nodes.length}; ` +
        'is the output complete?',
    );
  }
  return { nodes, distances: readDistances(lines, nodes), notes: [] };
}

function readNodes(lines: Line[]): NumaNode[] {
  const empty = new Set(
    lines.map(({ text }) => NODE_SIZE.exec(text)).flatMap((size) => (size?.[2] === '0' ? size[1] : [])),
  );
  const nodes: NumaNode[] = [];
  for (const [index, { text, place }] of lines.entries()) {
    const match = NODE_CPUS.exec(text);
    if (!match) continue;
    // Mail programs and terminals wrap long lists.
    const list = [match[2], ...numberLinesFrom(lines, index + 1).map((line) => line.text)].join(' ');
    const cpus = parseCpuList(list.replace(LIST_LENGTH, ''), place);
    addNode(nodes, { id: Number(match[1]), cpus, lacksMemory: empty.has(match[1]) }, place);
  }
  return nodes;
}

function readDistances(lines: Line[], nodes: NumaNode[]): DistanceTable | undefined {
  const title = lines.findIndex(({ text }) => DISTANCES.test(text));
  if (title < 0) return undefined;
  const heading = lines.at(title + 1);
  if (!heading || !/^node \d/i.test(heading.text)) {
    throw new InputError(`${lines[title].place}: expected a row of node numbers after "node distances:"`);
  }
  // Rows may be wrapped too, so the table is read as one run of numbers.
  const body = [
    { ...heading, text: heading.text.slice('node'.length) },
    ...numberLinesFrom(lines, title + 2),
  ];
  const numbers = body.flatMap(({ text, place }) =>
    (text.match(/[^ :]+/g) ?? []).map((word) => parseWhole(word, 'a distance', place)),
  );
  const nodeIds = numbers.slice(0, nodes.length);
  if (!nodes.every(({ id }) => nodeIds.includes(id))) {
    throw new InputError(`${heading.place}: the table of distances does not name the nodes listed above it`);
  }
  const rows = inRows(numbers.slice(nodes.length), nodes.length + 1);
  const broken = nodeIds.find((id, row) => rows[row]?.[0] !== id || rows[row].length <= nodes.length);
  if (broken !== undefined || rows.length > nodes.length) {
    const id = broken ?? nodeIds.at(-1);
    const { place } = body.find(({ text }) => text.startsWith(`${id}:`)) ?? heading;
    throw new InputError(
      `${place}: the table of distances breaks off at node ${id}; ` +
        `expected ${plural(nodes.length, 'row')} of ${plural(nodes.length, 'distance')}`,
    );
  }
  return { nodeIds, rows: rows.map((row) => row.slice(1)) };
}

function numberLinesFrom(lines: Line[], first: number): Line[] {
  let end = first;
  while (end < lines.length && ONLY_NUMBERS.test(lines[end].text)) end++;
  return lines.slice(first, end);
}
