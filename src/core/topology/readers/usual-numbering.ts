/** Plain lscpu counts cores, sockets and caches without saying which CPUs they have. This guesses. */

import { groupBy } from '../../structures/group-by.js';
import { sum } from '../../support/sum.js';
import { fillWithNearest } from '../nearest.js';
import { type CpuLabels, labelsOf, type NumaNode, type Topology } from '../topology.js';
import { inRows } from './fields.js';

export interface Counts {
  architecture: string;
  /** One entry for each kind of core, in the order of their CPUs. `cores` is 0 where it is not known. */
  kinds: { threads: number; cores: number }[];
  offlineCpus: number;
  sockets?: number;
  caches?: number;
}

/** These number the threads of a core one after another. */
const ALWAYS_ADJACENT = /^(ppc|s390|sparc)/i;
const THREAD_COUNTS = [1, 2, 4, 8];

export function withUsualNumbering(topology: Topology, counts: Counts): Topology {
  const nodes = topology.nodes.filter(({ cpus }) => cpus.length > 0);
  const cores = guessCores(nodes, counts);
  const coreOfCpu = cores && labelsOf(cores);
  const [socketOfCpu, cacheOfCpu] = [counts.sockets, counts.caches].map((count) =>
    count ? guessGroups({ ...topology, nodes, coreOfCpu }, count) : undefined,
  );
  const isCertain = (count?: number): boolean => count === 1 || count === nodes.length;
  const guessed: Topology['guessed'] = [];
  if (cores?.some(({ length }) => length > 1)) guessed.push('core');
  if (socketOfCpu && !isCertain(counts.sockets)) guessed.push('socket');
  if (cacheOfCpu && !isCertain(counts.caches)) guessed.push('cache');
  return { ...topology, coreOfCpu, socketOfCpu, cacheOfCpu, guessed };
}

function guessCores(nodes: NumaNode[], counts: Counts): number[][] | undefined {
  const { architecture, kinds, offlineCpus } = counts;
  if (kinds.length === 0) return undefined;
  const all = nodes.flatMap(({ cpus }) => cpus).sort((a, b) => a - b);
  const [{ threads, cores }] = kinds;
  if (kinds.some((kind) => kind.threads !== threads)) return inTurn(all, kinds);
  if (offlineCpus > 0 && all.length !== threads * sum(kinds.map((kind) => kind.cores))) {
    return guessPartlyOffline(nodes, all, counts);
  }

  // Intel's hybrid chips are listed as one kind. The cores with two threads come first, then those with one.
  const pairs = all.length - cores;
  const mayBeHybrid = kinds.length === 1 && nodes.length === 1 && /^(x86|i\d86|$)/i.test(architecture);
  if (mayBeHybrid && pairs > 0 && pairs < cores) {
    return inTurn(all, [
      { threads: 2, cores: pairs },
      { threads: 1, cores: cores - pairs },
    ]);
  }
  if (nodes.some(({ cpus }) => cpus.length % threads !== 0)) return undefined;

  const alwaysAdjacent = ALWAYS_ADJACENT.test(architecture);
  return nodes.flatMap(({ cpus }) => {
    const count = cpus.length / threads;
    // Most x86 machines number the first thread of every core before any second thread.
    const isSpread = !alwaysAdjacent && cpus[count] - cpus[0] === all.length / threads;
    return isSpread ? groupBy(cpus, (cpu) => cpus.indexOf(cpu) % count) : inRows(cpus, threads);
  });
}

/**
 * With CPUs offline, lscpu rounds its counts down: one missing sibling makes it print one thread a core. So each
 * usual numbering of the whole machine is tried, for the one that comes nearest to the counts.
 */
function guessPartlyOffline(nodes: NumaNode[], online: number[], counts: Counts): number[][] | undefined {
  const { architecture, kinds, offlineCpus, sockets = 1 } = counts;
  const total = online.length + offlineCpus;
  const [{ threads }] = kinds;
  const cores = sum(kinds.map((kind) => kind.cores)) || Math.ceil(online.length / threads);
  const numberings = THREAD_COUNTS.filter((count) => total % count === 0).flatMap((count) => [
    ...(ALWAYS_ADJACENT.test(architecture) ? [] : [(cpu: number) => cpu % (total / count)]),
    (cpu: number) => Math.floor(cpu / count),
  ]);
  const hybrid = (cpu: number): number => (cpu < 2 * (total - cores) ? cpu >> 1 : cpu);
  const error = (guess: number[][]): number => Math.abs(guess.length - cores);
  return [...numberings, ...(nodes.length === 1 ? [hybrid] : [])]
    .flatMap((coreOf) => {
      const guess = nodes.flatMap(({ cpus }) => groupBy(cpus, coreOf));
      const staysInNodes = guess.length === new Set(online.map(coreOf)).size;
      return staysInNodes && Math.floor(online.length / guess.length) <= threads ? [guess] : [];
    })
    .sort((a, b) => error(a) - error(b))
    .find((guess) => error(guess) <= Math.max(offlineCpus, sockets));
}

/** Each kind of core takes the next CPUs. Gives nothing if the counts do not add up. */
function inTurn(cpus: number[], kinds: Counts['kinds']): number[][] | undefined {
  if (sum(kinds.map(({ threads, cores }) => threads * cores)) !== cpus.length) return undefined;
  const rest = [...cpus];
  return kinds.flatMap(({ threads, cores }) => inRows(rest.splice(0, threads * cores), threads));
}

/** Equal groups: of the nearest nodes, or of a node's cores in order. Gives nothing if they cannot be equal. */
function guessGroups({ nodes, coreOfCpu, distances }: Topology, count: number): CpuLabels | undefined {
  if (nodes.length % count === 0) {
    const positions = nodes.map(({ id }) => distances?.nodeIds.indexOf(id) ?? 0);
    const table = distances && positions.map((from) => positions.map((to) => distances.rows[from][to]));
    const groups = fillWithNearest(
      Array(count).fill(nodes.length / count),
      Array(nodes.length).fill(1),
      table,
    );
    return labelsOf(groups.map((group) => group.flatMap(({ bin }) => nodes[bin].cpus)));
  }
  const perNode = count / nodes.length;
  const coresByNode = nodes.map(({ cpus }) => groupBy(cpus, (cpu) => coreOfCpu?.get(cpu)));
  if (!coreOfCpu || !Number.isInteger(perNode) || coresByNode.some(({ length }) => length % perNode !== 0)) {
    return undefined;
  }
  return labelsOf(
    coresByNode.flatMap((cores) => inRows(cores, cores.length / perNode).map((part) => part.flat())),
  );
}
