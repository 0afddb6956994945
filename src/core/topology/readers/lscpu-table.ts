import { groupBy } from '../../structures/group-by.js';
import { InputError } from '../../support/errors.js';
import { parseCpu } from '../cpu-list.js';
import { type CpuLabels, labelsOf, type NumaNode, type Topology } from '../topology.js';
import { addNode, parseWhole } from './fields.js';
import type { Line } from './lines.js';

const ROW = /^[\d-]+[ ,]+[\d-]|^,+\d/;
/** A row may lack any other column: lscpu leaves a clock rate or a cache blank where a CPU has none. */
const NEEDED_COLUMNS = ['cpu', 'node', 'socket', 'core'];

interface CpuRow {
  cpu: number;
  node: number;
  socket?: number;
  core?: number;
  l1d?: number;
  l3?: number;
  /** What else is the same for all the CPUs of a core. */
  traits: string;
  place: string;
}

/** Reads the output of `lscpu --parse` or `lscpu --extended`. Gives nothing if the lines are something else. */
export function readLscpuTable(lines: Line[]): Topology | undefined {
  // One damaged row does not end the table: it is reported, where ending would lose CPUs in silence.
  const tableGoesOn = (index: number): boolean =>
    lines.slice(index, index + 2).some(({ text }) => ROW.test(text));
  const start = lines.findIndex(({ text }, index) => isHeading(text) && tableGoesOn(index + 1));
  if (start < 0) return undefined;
  let end = start + 1;
  while (tableGoesOn(end)) end++;
  const headings = headingsOf(lines[start].text);
  const rows = lines.slice(start + 1, end).flatMap((line) => readRow(line, headings) ?? []);
  if (rows.length === 0) throw new InputError(`${lines[start].place}: no online CPU follows this heading`);
  const repeated = groupBy(rows, ({ cpu }) => cpu).find(({ length }) => length > 1)?.[1];
  if (repeated) throw new InputError(`${repeated.place}: CPU ${repeated.cpu} is listed twice`);

  rows.sort((a, b) => a.cpu - b.cpu);
  const nodes: NumaNode[] = [];
  const bySocket = rows.toSorted((a, b) => (a.socket ?? 0) - (b.socket ?? 0) || a.node - b.node);
  for (const members of groupBy(bySocket, ({ node }) => node)) {
    addNode(nodes, { id: members[0].node, cpus: members.map(({ cpu }) => cpu) }, members[0].place);
  }
  return {
    nodes,
    coreOfCpu: headings.includes('core') ? coresOf(rows, headings) : undefined,
    socketOfCpu: labelsBy(rows, ({ socket }) => socket),
    cacheOfCpu: labelsBy(rows, ({ l3, socket }) => (l3 === undefined ? undefined : `${socket}/${l3}`)),
    notes: headings.includes('node')
      ? []
      : ['The file has no NODE column, so the machine is taken as one node.'],
  };
}

function labelsBy(rows: CpuRow[], keyOf: (row: CpuRow) => unknown): CpuLabels | undefined {
  const known = rows.filter((row) => keyOf(row) !== undefined);
  return labelsOf(groupBy(known, keyOf).map((group) => group.map(({ cpu }) => cpu)));
}

/**
 * Core numbers start again for each kind of core, so two CPUs of one number are siblings only if they also
 * share a level 1 cache. Neighbours need not: POWER and virtual machines give a core several such caches.
 */
function coresOf(rows: CpuRow[], headings: string[]): CpuLabels | undefined {
  // lscpu prints clusters in place of sockets on small ARM machines, where often no cache is known.
  const hasOnlyClusters = headings.includes('cluster') && !headings.includes('socket');
  const nameOf = ({ socket, node, core, traits }: CpuRow): string => `${socket}/${node}/${core}/${traits}`;
  const runs: CpuRow[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run && nameOf(run[0]) === nameOf(row)) run.push(row);
    else runs.push([row]);
  }
  const cores = groupBy(runs, ([first]) => `${nameOf(first)}/${first.l1d ?? (hasOnlyClusters && first.cpu)}`);
  return labelsOf(cores.map((core) => core.flat().map(({ cpu }) => cpu)));
}

function cellsOf(text: string): string[] {
  return text.split(text.includes(',') ? ',' : ' ').map((cell) => cell.trim());
}

function headingsOf(text: string): string[] {
  return cellsOf(text.replace(/^# ?/, '').toLowerCase());
}

function isHeading(text: string): boolean {
  const headings = headingsOf(text);
  return headings.includes('cpu') && (headings.includes('node') || headings.includes('core'));
}

/** A row's values by heading, without the blank ones. The caches can share a column, as `L1d:L1i:L2:L3`. */
function valuesOf({ text, place }: Line, headings: string[]): Map<string, string> {
  // The table of `--extended` can hold decimal commas, in its clock rates.
  const cells = text.includes(' ') && !text.includes(', ') ? text.split(' ') : cellsOf(text);
  const missing = headings.slice(cells.length).find((heading) => NEEDED_COLUMNS.includes(heading));
  if (missing) throw new InputError(`${place}: this row has no ${missing.toUpperCase()}`);
  const entries = headings.flatMap((heading, column) => {
    const parts = heading.includes(':') ? cells[column]?.split(':') : [cells[column]];
    return heading.split(':').map((name, part): [string, string] => [name, parts?.[part] ?? '']);
  });
  return new Map(entries.filter(([, value]) => value !== '' && value !== '-'));
}

/** Gives nothing for a CPU that is offline. */
function readRow(line: Line, headings: string[]): CpuRow | undefined {
  const { place } = line;
  const values = valuesOf(line, headings);
  const whole = (heading: string): number | undefined => {
    const value = values.get(heading);
    return value === undefined ? undefined : parseWhole(value, `a ${heading} number`, place);
  };
  const core = whole('core');
  const isOffline = /^(n|false)/i.test(values.get('online') ?? '');
  if (isOffline || (headings.includes('core') && core === undefined)) return undefined;
  return {
    cpu: parseCpu(values.get('cpu') ?? '', place),
    node: whole('node') ?? 0,
    socket: whole('socket'),
    core,
    l1d: whole('l1d'),
    l3: whole('l3'),
    traits: `${values.get('cluster')}/${values.get('maxmhz')}`,
    place,
  };
}
