/** The command line that runs a job on given CPUs, near given memory. */
import { spawnSync } from 'node:child_process';
import { codeOf, InputError } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { formatCpuList } from '../core/topology/cpu-list.js';
import type { Processor } from '../core/topology/machine.js';
import type { MemoryNode } from './host/memory-nodes.js';
import { SHELL_PATH } from './processes/shell.js';

export interface Binding {
  cpus: number[];
  /** The nodes whose memory is preferred. */
  nodes: number[];
}

/** Any memory policy turns Linux's NUMA balancing off, so processors on every node get none. */
export function bindingOf(
  processors: readonly Processor[],
  memoryNodes: readonly MemoryNode[],
  reservedNodes: Iterable<number> = [],
): Binding {
  const held = new Set(processors.map(({ node }) => node));
  const holdsEveryNode = memoryNodes.every(({ id, hasCpus }) => held.has(id) || !hasCpus);
  const preferred = new Set(holdsEveryNode ? [] : [...held, ...reservedNodes]);
  return {
    cpus: processors.flatMap(({ cpus }) => cpus),
    nodes: memoryNodes.map(({ id }) => id).filter((id) => preferred.has(id)),
  };
}

/** Gives the words that go before a command to bind it. */
export type Binder = (binding: Binding) => string[];

export const unbound: Binder = () => [];

/** What OpenMP, the numerical libraries, the languages and the build tools read. */
const THREAD_VARIABLES = [
  'NUMAPOOL_THREADS',
  'OMP_NUM_THREADS',
  'OPENBLAS_NUM_THREADS',
  'MKL_NUM_THREADS',
  'BLIS_NUM_THREADS',
  'NUMEXPR_NUM_THREADS',
  'NUMEXPR_MAX_THREADS',
  'NUMBA_NUM_THREADS',
  'POLARS_MAX_THREADS',
  'RAYON_NUM_THREADS',
  'JULIA_NUM_THREADS',
  'GOMAXPROCS',
  'CMAKE_BUILD_PARALLEL_LEVEL',
  'CARGO_BUILD_JOBS',
];

const THREAD_VARIABLE_USE = new RegExp(String.raw`\$\{?(${THREAD_VARIABLES.join('|')})\b`);

/** `${threads}` is the shell's own variable. */
export function withThreadCount(text: string, threads: number): string {
  return text.replace(/(?<!\$)\{threads\}/g, String(threads));
}

/** Whether a command hands on the number of threads that it gets, or asks for it in a variable. */
export function usesThreadCount(command: string): boolean {
  return withThreadCount(command, 1) !== command || THREAD_VARIABLE_USE.test(command);
}

/** One line for a shell: the variables, and then the program with its arguments. */
export function commandLine(words: readonly string[], threads: number, pools?: readonly number[]): string {
  const variables = THREAD_VARIABLES.map((name) => `${name}=${threads}`);
  if (pools) variables.push(`NUMAPOOL_POOLS=${pools.join(',')}`);
  return [...variables, ...words.map(shellWord)].join(' ');
}

/**
 * Tries each tool on the widest binding that jobs may get. An old numactl or kernel cannot prefer several nodes,
 * and a container often forbids any memory policy.
 */
export function chooseBinder(
  processors: readonly Processor[],
  memoryNodes: readonly MemoryNode[],
  note: (text: string) => void,
): Binder {
  const nodes = memoryNodes.length > 1 ? memoryNodes.map(({ id }) => id) : [];
  const widest = { ...bindingOf(processors, memoryNodes), nodes };
  const problem = problemWith(numactl, widest);
  if (!problem) return numactl;
  if (!problemWith(numactlForOneNode, { ...widest, nodes: widest.nodes.slice(0, 1) })) {
    note(
      'numactl cannot prefer several nodes here, so a job that spans nodes takes the memory nearest each thread',
    );
    return numactlForOneNode;
  }
  const tasksetProblem = problemWith(taskset, widest);
  if (tasksetProblem) {
    throw new InputError(`jobs cannot be bound to CPUs: ${problem}, and ${tasksetProblem}; install numactl`);
  }
  note(`${problem}, so taskset binds the jobs to their CPUs, and no memory is preferred`);
  return taskset;
}

export const numactl: Binder = ({ cpus, nodes }) => [
  ...['numactl', '--physcpubind', formatCpuList(cpus)],
  ...(nodes.length === 0
    ? []
    : [nodes.length === 1 ? '--preferred' : '--preferred-many', formatCpuList(nodes)]),
];

const numactlForOneNode: Binder = ({ cpus, nodes }) =>
  numactl({ cpus, nodes: nodes.length > 1 ? [] : nodes });

const taskset: Binder = ({ cpus }) => ['taskset', '-c', formatCpuList(cpus)];

function problemWith(binder: Binder, binding: Binding): string | undefined {
  const [program, ...args] = binder(binding);
  const { error, status, stderr } = spawnSync(program, [...args, SHELL_PATH, '-c', ':'], {
    encoding: 'utf8',
  });
  if (codeOf(error) === 'EMFILE') throw error;
  if (error) return `${program} is not installed`;
  return status === 0 ? undefined : `${program} fails here (${stderr.trim().split('\n')[0]})`;
}
