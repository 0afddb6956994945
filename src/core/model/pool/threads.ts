import type { PoolContext } from './context.js';
import { type LocalJob, removeUnordered, type Thread } from './entities.js';
import type { ThreadSink } from './interfaces.js';
import type { TimeTotals } from './time-totals.js';

/** Makes and retires a pool's threads. Retired ones are used again, so that a busy pool allocates none. */
export class Threads {
  /** How many of those that have not ended belong to a PARA phase. Merged threads count as one. */
  parallelCount = 0;

  constructor(
    private readonly context: PoolContext,
    private readonly sink: ThreadSink,
    private readonly booked: TimeTotals,
    /** Whether threads that start equal stay equal, so that one object can stand for them all. */
    private readonly mergesEqual: boolean,
  ) {}

  /** Starts threads with equal work, numbered from `first`. */
  start(localJob: LocalJob, first: number, count: number, workTicks: number): void {
    if (count === 1 || this.mergesEqual) this.startOne(localJob, first, count, workTicks);
    else
      for (let number = first; number < first + count; number++)
        this.startOne(localJob, number, 1, workTicks);
  }

  /** The thread has ended, or has been withdrawn. */
  retire(thread: Thread): void {
    this.booked.addWork(thread, thread.remaining);
    this.context.changeLoad(-thread.count);
    if (thread.localJob.phase === 'para') this.parallelCount--;
    removeUnordered(thread.localJob.threads, thread);
    this.context.spareThreads.add(thread);
  }

  private startOne(localJob: LocalJob, number: number, count: number, workTicks: number): void {
    const thread = this.context.spareThreads.takeFor(localJob);
    thread.job = localJob.job;
    thread.number = number;
    thread.count = count;
    thread.work = workTicks;
    thread.remaining = workTicks;
    thread.draws = 0;
    thread.index = localJob.threads.push(thread) - 1;
    if (localJob.phase === 'para') this.parallelCount++;
    this.context.changeLoad(count);
    this.sink.admit(thread);
  }
}
