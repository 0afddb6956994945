import { InputError } from '../../support/errors.js';
import { readText } from '../../support/read-text.js';
import { formatNumber } from '../../support/words.js';
import { formatCpuList } from '../cpu-list.js';
import type { Topology } from '../topology.js';
import type { Line } from './fields.js';
import { readLscpuSummary } from './lscpu-summary.js';
import { readLscpuTable } from './lscpu-table.js';
import { readNumactl } from './numactl.js';

const MAX_BYTES = 16 * 2 ** 20;
const MAX_LINES = 100_000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with Escape
const COLOUR_CODE = /\u001b\[[\d;?]*[a-z]/gi;

/** Reads a description of a real machine, telling the format from the content. */
export async function readTopology(file: string): Promise<Topology> {
  const text = await readText(file, MAX_BYTES);
  const topology = /<topology[\s>]/.test(text)
    ? (await import('./hwloc.js')).readHwloc(text, file)
    : readCommandOutput(linesOf(text, file));
  if (!topology) {
    throw new InputError(
      `${file}:1: not a machine description; expected hwloc XML (from "lstopo machine.xml"), ` +
        'or the output of "numactl --hardware" or "lscpu"',
    );
  }
  if (topology.nodes.every(({ cpus }) => cpus.length === 0)) {
    throw new InputError(`${file}:1: none of the nodes in this file has a CPU`);
  }
  return topology;
}

/** The lines that are not blank, without what pasting adds: indents, colours and a mail's quote marks. */
function linesOf(text: string, file: string): Line[] {
  const lines = text.replace(COLOUR_CODE, '').split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    throw new InputError(`${file}:${lines.length}: more lines than the limit of ${formatNumber(MAX_LINES)}`);
  }
  return lines
    .map((line, index) => ({
      text: line.replace(/\s+/g, ' ').replace(/^[ >]+| $/g, ''),
      place: `${file}:${index + 1}`,
    }))
    .filter((line) => line.text !== '');
}

/** Only numactl has distances and only lscpu has cores, so a file with both outputs gives both. */
function readCommandOutput(lines: Line[]): Topology | undefined {
  const numactl = readNumactl(lines);
  const lscpu = readLscpuTable(lines) ?? readLscpuSummary(lines);
  if (numactl && lscpu && cpusByNode(numactl) === cpusByNode(lscpu)) {
    return { ...lscpu, nodes: numactl.nodes, distances: numactl.distances };
  }
  return numactl ?? lscpu;
}

function cpusByNode({ nodes }: Topology): string {
  const withCpus = nodes.filter(({ cpus }) => cpus.length > 0);
  return String(withCpus.map(({ id, cpus }) => `${id}:${formatCpuList(cpus)}`).sort());
}
