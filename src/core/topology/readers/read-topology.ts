import { InputError } from '../../support/errors.js';
import type { Resources } from '../../support/resources.js';
import { formatCpuList } from '../cpu-list.js';
import type { Topology } from '../topology.js';
import { type Line, linesOf, readDescription } from './lines.js';
import { withoutLscpuJson } from './lscpu-json.js';
import { readLscpuSummary } from './lscpu-summary.js';
import { readLscpuTable } from './lscpu-table.js';
import { readNumactl } from './numactl.js';
import { withUsualNumbering } from './usual-numbering.js';

const READABLE =
  'give the file that "lstopo machine.xml" writes, or the output of "numactl --hardware" or "LC_ALL=C lscpu"';

/** What people have at hand and try, by a line that gives each away. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/\b(Package|Socket|NUMANode|Core|PU) [LP]#\d/, "lstopo's console output"],
  [/^(<svg|digraph |#FIG )/, "lstopo's drawing"],
  [/^(\S+:\d+ |\[\S+\] )+PU:\d+/i, "hwloc's synthetic description"],
  [/^processor ?: \d+$/, '/proc/cpuinfo'],
  [/^Hardware Thread Topology/, 'the output of likwid-topology'],
  [/^physcpubind:/, 'the output of "numactl --show"'],
  [/Memory Latency Checker|idle latencies/, "Intel MLC's output, which belongs in system.distances"],
];

/** Reads a description of a real machine, telling the format from the content. */
export async function readTopology(file: string, resources: Resources): Promise<Topology> {
  const text = await readDescription(file, resources);
  const topology = /<topology[\s>]/.test(text)
    ? (await import('./hwloc.js')).readHwloc(text, file)
    : readCommandOutput(withoutLscpuJson(linesOf(text, file)), file);
  if (topology.nodes.every(({ cpus }) => cpus.length === 0)) {
    throw new InputError(`${file}:1: none of the nodes in this file has a CPU`);
  }
  return topology;
}

/** Only numactl has distances and only lscpu has cores, so a file with both outputs gives both. */
function readCommandOutput(lines: Line[], file: string): Topology {
  const numactl = readNumactl(lines);
  const table = readLscpuTable(lines);
  const summary = table ? undefined : readLscpuSummary(lines);
  const lscpu = table ?? summary;
  if (!lscpu) return numactl ?? refuse(lines, file);
  if (numactl && cpusByNode(numactl) !== cpusByNode(lscpu)) {
    return { ...numactl, notes: ['The output of lscpu is not used: its nodes are not those of numactl.'] };
  }
  const joined = { ...lscpu, nodes: (numactl ?? lscpu).nodes, distances: numactl?.distances };
  return summary ? withUsualNumbering(joined, summary.counts) : joined;
}

function cpusByNode({ nodes }: Topology): string {
  const withCpus = nodes.filter(({ cpus }) => cpus.length > 0);
  return String(withCpus.map(({ id, cpus }) => `${id}:${formatCpuList(cpus)}`).sort());
}

function refuse(lines: Line[], file: string): never {
  for (const [sign, name] of OTHER_FORMATS) {
    const line = lines.find(({ text }) => sign.test(text.slice(0, 200)));
    if (line) throw new InputError(`${line.place}: this is ${name}; as a topology, ${READABLE}`);
  }
  throw new InputError(`${file}:1: not a machine description; ${READABLE}`);
}
