/** Reads the idle latencies that Intel's Memory Latency Checker prints, to use as distances, and its bandwidths. */

import { InputError } from '../../support/errors.js';
import type { Resources } from '../../support/resources.js';
import { plural, quote } from '../../support/words.js';
import { nodesWithOwnCpus } from '../compute-nodes.js';
import { formatCpuList } from '../cpu-list.js';
import type { Topology } from '../topology.js';
import { type Line, linesOf, readDescription } from './lines.js';

const HEADING = /^(numa node|memory node|node|socket)((?: \d{1,9})+)$/i;
const ROW = /^\d{1,9} \S/;
const NUMBER = /^\d{1,9}([.,]\d+)?$/;
/** No memory takes this long, and a table of bandwidths in MB/s has larger numbers. */
const MAX_NANOSECONDS = 5000;
/** A local latency this many times any other latency is a damaged number. */
const MAX_LOCAL_RATIO = 3;
/** A remote bandwidth this many times the local one shows that the local one has lost digits. */
const MAX_REMOTE_GAIN = 1.5;

/** MLC prints these and cache-to-cache latencies in the same shape, so the title above a table decides. */
type Quantity = 'latency' | 'bandwidth';

/** A row has the figures from the CPUs of one node to the memory of each. */
interface Table {
  quantity: Quantity;
  place: string;
  /** Old versions count sockets from 0, whatever the nodes are called. */
  countsSockets: boolean;
  columns: number[];
  rows: { node: number; cells: string[]; place: string }[];
}

/** The topology, with the latencies in the file in place of its own distances, and any bandwidths. */
export async function withMeasuredDistances(
  topology: Topology,
  file: string,
  resources: Resources,
): Promise<Topology> {
  const all = tablesOf(linesOf(await readDescription(file, resources), file));
  const tables = all.filter(({ quantity }) => quantity === 'latency');
  if (tables.length === 0) {
    throw new InputError(
      `${file}:1: no table of idle latencies; expected the output of Intel's "mlc --latency_matrix"`,
    );
  }
  const nodeIds = nodesWithOwnCpus(topology.nodes)
    .map(({ id }) => id)
    .sort((a, b) => a - b);
  const table = tables.findLast((each) => !misfit(each, nodeIds)) ?? tables[tables.length - 1];
  const problem = misfit(table, nodeIds);
  if (problem) throw new InputError(problem);

  const notes = [...topology.notes];
  if (tables.length > 1) {
    notes.push(`Of ${tables.length} latency tables, the last that fits is used: ${table.place}.`);
  }
  const bandwidthTables = all.filter(({ quantity }) => quantity === 'bandwidth');
  const localBandwidths = bandwidthTables.map((each) => localBandwidthsOf(each, nodeIds)).findLast(Boolean);
  // Only a scenario with bandwidths needs that table, so a fault in it refuses none.
  if (bandwidthTables.length > 0 && !localBandwidths) {
    notes.push(
      `The bandwidths at ${bandwidthTables[0].place} are not used: they are damaged, or of another machine.`,
    );
  }
  return { ...topology, distances: { nodeIds, rows: latenciesOf(table) }, localBandwidths, notes };
}

function tablesOf(lines: Line[]): Table[] {
  const tables: Table[] = [];
  let quantity: Quantity | undefined = 'latency';
  for (const [index, { text, place }] of lines.entries()) {
    if (/measuring |MB\/s/i.test(text)) quantity = quantityOf(text);
    const heading = HEADING.exec(text);
    // The distances of `numactl --hardware` have such a heading too, but a colon in each row.
    if (!quantity || !heading || /^\d+:/.test(lines[index + 1]?.text ?? '')) continue;
    const columns = heading[2].trim().split(' ').map(Number);
    tables.push({
      quantity,
      place,
      countsSockets: /socket/i.test(heading[1]),
      columns,
      rows: rowsFrom(lines, index + 1),
    });
  }
  return tables;
}

function quantityOf(title: string): Quantity | undefined {
  if (/idle latenc/i.test(title)) return 'latency';
  return /bandwidth|MB\/s/i.test(title) ? 'bandwidth' : undefined;
}

/** 0 for what is no number. */
function numberOf(cell = ''): number {
  return NUMBER.test(cell) ? Number(cell.replace(',', '.')) : 0;
}

/** A node without CPUs may have a row of dashes. */
function rowsFrom(lines: Line[], first: number): Table['rows'] {
  let end = first;
  while (ROW.test(lines[end]?.text ?? '')) end++;
  return lines.slice(first, end).flatMap(({ text, place }) => {
    const [node, ...cells] = text.split(' ');
    return cells.every((cell) => cell === '-') ? [] : { node: Number(node), cells, place };
  });
}

function misfit({ place, countsSockets, columns, rows }: Table, nodeIds: number[]): string | undefined {
  const uneven = rows.find(({ cells }) => cells.length !== columns.length);
  if (uneven) {
    const found = plural(uneven.cells.length, 'latency', 'latencies');
    return `${uneven.place}: this row has ${found} under ${plural(columns.length, 'column')}; is the output complete?`;
  }
  if (rows.length !== nodeIds.length) {
    return (
      `${place}: this table has latencies from ${plural(rows.length, countsSockets ? 'socket' : 'node')}, but the ` +
      `machine has ${plural(nodeIds.length, 'node')} with CPUs; run MLC on that machine, with the same NUMA settings`
    );
  }
  if (rows.every(({ node }, row) => node === nodeIds[row] || (countsSockets && node === row))) {
    return undefined;
  }
  return (
    `${place}: this table's rows are nodes ${rows.map(({ node }) => node).join(', ')}, but the machine's ` +
    `nodes with CPUs are ${formatCpuList(nodeIds)}`
  );
}

/** Undefined for a table that does not fit the machine, or has a damaged number. */
function localBandwidthsOf(table: Table, nodeIds: number[]): Map<number, number> | undefined {
  if (misfit(table, nodeIds)) return undefined;
  const { columns, rows } = table;
  const figures = rows.map(({ cells }) => rows.map(({ node }) => numberOf(cells[columns.indexOf(node)])));
  const isSound = figures.every((row, own) => row[own] > 0 && MAX_REMOTE_GAIN * row[own] > Math.max(...row));
  return isSound ? new Map(nodeIds.map((id, own) => [id, figures[own][own]])) : undefined;
}

/** Leaves out the columns of memory that has no CPUs. */
function latenciesOf({ place, columns, rows }: Table): number[][] {
  const latencies = rows.map((from) =>
    rows.map(({ node }) => {
      const cell = from.cells[columns.indexOf(node)] ?? '-';
      if (cell === '-') {
        throw new InputError(
          `${from.place}: no latency to node ${node}; each node with CPUs needs memory of its own`,
        );
      }
      const latency = numberOf(cell);
      if (latency > 0 && latency < MAX_NANOSECONDS) return latency;
      throw new InputError(`${from.place}: expected a latency in nanoseconds, found ${quote(cell)}`);
    }),
  );
  const local = Math.max(...latencies.map((row, node) => row[node]));
  const least = Math.min(...latencies.map((row) => Math.min(...row)));
  if (local > MAX_LOCAL_RATIO * least) {
    throw new InputError(
      `${place}: ${least} is too short beside a local latency of ${local}; is the table cut off?`,
    );
  }
  return latencies;
}
