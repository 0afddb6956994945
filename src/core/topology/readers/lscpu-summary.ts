import { InputError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import { parseCpuList } from '../cpu-list.js';
import type { NumaNode, Topology } from '../topology.js';
import { addNode, notesOnStrayCpus } from './fields.js';
import type { Line } from './lines.js';
import type { Counts } from './usual-numbering.js';

/** lscpu translates its labels, but in any language only a node's label has both "NUMA" and a number. */
const NODE_LABEL = /^\D*numa\D*(\d{1,9})\D*$/;
const LABELLED = /^([^:：]{1,60})[:：](.*)/;
const THREADS = 'thread(s) per core';

/** A line's value, under its label in lower case. */
interface Field extends Line {
  label: string;
}

/** Reads the output of plain `lscpu`. Gives nothing if the lines are something else. */
export function readLscpuSummary(lines: Line[]): (Topology & { counts: Counts }) | undefined {
  const fields = lines.flatMap(({ text, place }, index) => {
    const match = LABELLED.exec(text);
    if (!match) return [];
    return [{ label: match[1].trim().toLowerCase(), text: match[2].trim() + wrapped(lines, index), place }];
  });
  const masks = find(fields, 'on-line cpu(s) mask');
  if (masks) throw new InputError(`${masks.place}: these CPUs are given as masks; run lscpu without --hex`);

  const notes: string[] = [];
  const online = onlineCpus(fields);
  const nodes = readNodes(fields, online);
  if (nodes.length === 0) {
    if (!online) return undefined;
    nodes.push({ id: 0, cpus: online });
    notes.push('The file names no NUMA nodes, so the machine is taken as one node.');
  }
  checkComplete(fields, nodes);
  if (!find(fields, THREADS)) {
    notes.push(
      'Cores, sockets and caches are read only from the whole output, in English: run "LC_ALL=C lscpu".',
    );
  }
  return { nodes, counts: countsOf(fields), notes: [...notes, ...notesOnStrayCpus(online ?? [], nodes)] };
}

/** The rest of a CPU list that lscpu has wrapped to the terminal's width, which it does at any character. */
function wrapped(lines: Line[], index: number): string {
  let rest = '';
  for (let next = index + 1; /^[\d,:-]+$/.test(lines[next]?.text ?? ''); next++) rest += lines[next].text;
  return rest;
}

function find(fields: Field[], label: string): Field | undefined {
  return fields.find((field) => field.label === label);
}

/** The number under a label. lscpu writes "-" where it has none. */
function countOf(fields: Field[], label: string): number | undefined {
  const text = find(fields, label)?.text ?? '';
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined;
}

function readNodes(fields: Field[], online: number[] | undefined): NumaNode[] {
  const isOnline = online && new Set(online);
  const nodes: NumaNode[] = [];
  for (const { label, text, place } of fields) {
    const id = NODE_LABEL.exec(label)?.[1];
    // A shell prompt such as "me@numa1:~$" has the same shape as a node's label.
    if (id === undefined || !/ /.test(label) || label.includes('@')) continue;
    const cpus = parseCpuList(text, place).filter((cpu) => isOnline?.has(cpu) ?? true);
    addNode(nodes, { id: Number(id), cpus }, place);
  }
  return nodes;
}

function onlineCpus(fields: Field[]): number[] | undefined {
  const list = find(fields, 'on-line cpu(s) list');
  if (list) return parseCpuList(list.text, list.place);
  const total = find(fields, 'cpu(s)');
  const count = countOf(fields, 'cpu(s)');
  return total && count ? parseCpuList(`0-${count - 1}`, total.place) : undefined;
}

function checkComplete(fields: Field[], nodes: NumaNode[]): void {
  const announced = countOf(fields, 'numa node(s)') ?? 0;
  if (announced <= nodes.length) return;
  throw new InputError(
    `${find(fields, 'numa node(s)')?.place}: announces ${plural(announced, 'NUMA node')} but does not ` +
      'list the CPUs of them all; is the output complete?',
  );
}

/** lscpu repeats the lines from "Thread(s) per core" on for each kind of core. */
function countsOf(fields: Field[]): Counts {
  const starts = fields.flatMap(({ label }, index) => (label === THREADS ? index : []));
  const kinds = starts.flatMap((start, kind) => {
    const own = fields.slice(kind === 0 ? 0 : start, starts[kind + 1]);
    const threads = countOf(own, THREADS);
    const coresIn = (part: string): number =>
      (countOf(own, `core(s) per ${part}`) ?? 0) * (countOf(own, `${part}(s)`) ?? 0);
    return threads ? { threads, cores: coresIn('socket') || coresIn('cluster') } : [];
  });
  const offline = find(fields, 'off-line cpu(s) list');
  const l3 = find(fields, 'l3') ?? find(fields, 'l3 cache');
  return {
    architecture: find(fields, 'architecture')?.text ?? '',
    kinds,
    offlineCpus: offline ? parseCpuList(offline.text, offline.place).length : 0,
    sockets: countOf(fields, 'socket(s)'),
    caches: Number(/\((\d{1,9}) instances?\)/.exec(l3?.text ?? '')?.[1]) || undefined,
  };
}
