import type { PoolContext } from '../../context.js';
import type { Thread } from '../../entities.js';
import { RunQueue } from '../run-queue.js';
import type { Dispatcher, Scheduler } from '../scheduler.js';

/** The paper's policy: one FIFO queue for the whole pool. */
export class RoundRobin implements Scheduler {
  readonly sharedQueue: RunQueue;

  constructor(
    private readonly processors: Dispatcher,
    context: PoolContext,
  ) {
    this.sharedQueue = new RunQueue(context.runChart, () => processors.contendAll());
  }

  admit(thread: Thread): void {
    if (this.processors.idleCount > 0) this.processors.dispatch(thread);
    else this.sharedQueue.add(thread);
  }

  next(): Thread | null {
    return this.sharedQueue.head;
  }

  remove(thread: Thread): void {
    this.sharedQueue.remove(thread);
  }

  withdraw(threads: readonly Thread[]): void {
    this.sharedQueue.withdraw(threads);
  }

  lastMovable(most: number): Thread[] {
    return this.sharedQueue.movable().slice(-most);
  }

  rotate(outgoing: Thread): void {
    this.sharedQueue.rotate(outgoing);
  }
}
