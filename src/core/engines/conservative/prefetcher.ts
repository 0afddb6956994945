import type { LocalJob, Processor, Thread } from '../../model/pool/entities.js';
import type { Pool } from '../../model/pool/pool.js';
import { Processors } from '../../model/pool/time-slicing/processors.js';

/** A partition with fewer processors than this stays in the CPU's cache anyway. */
export const FEWEST_PROCESSORS_TO_PREFETCH = 2048;
/** A visit may play only a few events, so the pass before it must stay short however large the pool is. */
const MOST_PROCESSORS_READ = 256;
const MOST_THREADS_READ = 1024;

/**
 * Brings a pool into the CPU's cache before a long visit. Events follow links, and so wait for memory one object
 * at a time; a pass over the pool's arrays waits for many at once.
 */
export class Prefetcher {
  /** Of no use, but without it V8 would drop the reads. */
  sumRead = 0;

  /** `poolsMayLag` says that a visit may have many ends of threads to catch up with. */
  constructor(private readonly poolsMayLag: boolean) {}

  beforeVisit({ context, parts: { localJobs, sharing } }: Pool, limit: number): void {
    const slices = (limit - context.now) / context.parameters.sliceTicks;
    // Where threads wait, a slice moves them all. Elsewhere only those that end are read.
    const hasQueue = context.load > sharing.size;
    const leastSlices = hasQueue || this.poolsMayLag ? 0.5 : 3;
    const readsMost = slices >= leastSlices && 4 * context.load > sharing.size;
    if (!readsMost || !(sharing instanceof Processors) || sharing.all.length > MOST_PROCESSORS_READ) return;
    let sum = readProcessors(sharing.all);
    if (hasQueue) sum += readThreads(localJobs.awaited) + readThreads(localJobs.unawaited);
    else sum += readThreadsDueBy(sharing.all, limit);
    this.sumRead = sum;
  }
}

/** The fields lie far enough apart to touch every cache line of an object, as do those of a thread. */
function readProcessors(processors: readonly Processor[]): number {
  let sum = 0;
  for (const { workFrom, dueAt, heapIndex } of processors) sum += workFrom + dueAt + heapIndex;
  return sum;
}

function readThread({ work, remaining, index }: Thread): number {
  return work + remaining + index;
}

function readThreads(localJobs: readonly LocalJob[]): number {
  let sum = 0;
  let left = MOST_THREADS_READ;
  for (const { threads } of localJobs) {
    left -= 1 + threads.length;
    if (left < 0) break;
    for (const thread of threads) sum += readThread(thread);
  }
  return sum;
}

function readThreadsDueBy(processors: readonly Processor[], limit: number): number {
  let sum = 0;
  for (const { thread, dueAt } of processors) {
    if (thread !== null && dueAt <= limit) sum += readThread(thread);
  }
  return sum;
}
