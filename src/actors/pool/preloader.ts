import type { Share } from './entities.js';
import type { Processors } from './processors.js';
import type { Shares } from './shares.js';
import type { Site } from './site.js';

/**
 * Brings a pool into the CPU's cache before a long visit. Events follow links, and so wait for memory one object
 * at a time; a sweep of the arrays waits for many at once.
 */
export class Preloader {
  /** Of no use, but without it V8 would drop the reads. */
  sumRead = 0;

  constructor(
    private readonly site: Site,
    private readonly processors: Processors,
    private readonly shares: Shares,
  ) {}

  prepareFor(limit: number): void {
    const { now, load, rules } = this.site;
    const { all, size } = this.processors;
    const mostSliceEnds = (size * (limit - now)) / rules.sliceTicks;
    const visitReadsMostOfThem = load > size / 4 && mostSliceEnds >= load;
    if (!visitReadsMostOfThem) return;
    let sum = readThreads(this.shares.awaited) + readThreads(this.shares.unawaited);
    // The fields lie far enough apart to touch every cache line of an object.
    for (const { workFrom, dueAt, heapIndex } of all) sum += workFrom + dueAt + heapIndex;
    this.sumRead = sum;
  }
}

function readThreads(shares: readonly Share[]): number {
  let sum = 0;
  for (const { threads } of shares) {
    for (const { remaining, index } of threads) sum += remaining + index;
  }
  return sum;
}
