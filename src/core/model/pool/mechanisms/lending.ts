import type { Signal } from '../../messages.js';
import type { LocalJobs } from '../local-jobs.js';
import type { Mechanism, ProcessorSharing } from '../parts.js';

/** A pool's side of resizing: it gives up the processors that are recalled, and takes in those it is granted. */
export class Lending implements Mechanism {
  readonly dueAt = Infinity;
  /** The size that the pool is to shrink to. */
  private targetSize = Infinity;

  constructor(
    private readonly sharing: ProcessorSharing,
    private readonly localJobs: LocalJobs,
  ) {}

  get isShrinking(): boolean {
    return this.sharing.size > this.targetSize;
  }

  hear({ kind, processors: count }: Signal): void {
    if (kind === 'recall') this.targetSize = this.sharing.size - count;
    if (kind === 'grant') {
      this.targetSize = Infinity;
      this.sharing.gainProcessor();
    }
  }

  settle(): void {
    if (!this.isShrinking) return;
    // Threads never migrate, so a pool that is closing keeps a processor for each that its jobs can have.
    this.sharing.giveUpProcessors(
      Math.max(0, this.sharing.size - (this.targetSize || this.localJobs.mostThreads)),
    );
  }
}
