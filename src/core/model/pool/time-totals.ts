import type { LocalJob, Thread } from './entities.js';

/** Where a pool's processor time has gone since the start of the run, in processor-ticks. */
export class TimeTotals {
  capacity = 0;
  busy = 0;
  work = 0;
  inPool = 0;
  spanning = 0;
  memoryStall = 0;
  runQueue = 0;
  cacheLoad = 0;
  alignment = 0;
  switches = 0;

  /** Adds all that a thread has done, given what is left of its present stretch. */
  addWork({ localJob, count, work, later }: Thread, remaining: number): void {
    const ticks = count * (work - remaining - later);
    this.work += ticks;
    this.inPool += ticks * localJob.inPoolPart;
    this.spanning += ticks * localJob.spanningPart;
  }

  /** A copy that includes the work done so far by the threads that have not ended. */
  withWorkInProgress(localJobs: readonly LocalJob[], remainingOf: (thread: Thread) => number): TimeTotals {
    const totals = Object.assign(new TimeTotals(), this);
    for (const { threads } of localJobs) {
      for (const thread of threads) totals.addWork(thread, remainingOf(thread));
    }
    return totals;
  }
}
