import { removeUnordered, type Share, Thread } from './entities.js';
import type { WorkPattern } from './interfaces.js';
import type { Processors } from './processors.js';
import type { Site } from './site.js';

/** Makes and retires a pool's threads. Retired ones are used again, so that a busy pool allocates none. */
export class Threads implements WorkPattern {
  constructor(
    private readonly site: Site,
    private readonly processors: Processors,
    private readonly onLastEnded: (share: Share) => void,
  ) {}

  start(share: Share, number: number, workTicks: number): void {
    const thread = this.site.spareThreads.pop() ?? new Thread(share);
    share.noStopBefore = 0;
    thread.share = share;
    thread.job = share.job;
    thread.number = number;
    thread.work = workTicks;
    thread.draws = 0;
    thread.index = share.threads.push(thread) - 1;
    this.processors.workPattern.begin(thread);
    this.site.changeLoad(+1);
    this.processors.scheduler.admit(thread);
  }

  begin(thread: Thread): void {
    thread.remaining = thread.work;
  }

  stopped(thread: Thread): void {
    this.retire(thread);
    if (thread.share.threads.length === 0) this.onLastEnded(thread.share);
  }

  /** Stops all of a share's threads, none of which may be blocked, and returns the ticks that they had left. */
  withdrawAll(share: Share): number {
    const { chart, scheduler } = this.processors;
    const threads = [...share.threads];
    // Waiting threads go first, or a processor that is freed might take one of them.
    for (const thread of threads) {
      if (thread.processor) continue;
      const queue = scheduler.queueOf(thread);
      queue.chart.taken(queue, thread);
    }
    let ticksLeft = 0;
    for (const thread of threads) {
      if (thread.processor) chart.preempted(thread.processor);
      ticksLeft += thread.remaining;
      this.retire(thread);
    }
    return ticksLeft;
  }

  private retire(thread: Thread): void {
    this.processors.account.addWork(thread.share, thread.work - thread.remaining);
    this.site.changeLoad(-1);
    removeUnordered(thread.share.threads, thread);
    this.site.spareThreads.push(thread);
  }
}
