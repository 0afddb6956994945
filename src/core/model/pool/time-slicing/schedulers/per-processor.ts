import { groupBy } from '../../../../structures/group-by.js';
import { MinTree } from '../../../../structures/min-tree.js';
import type { PoolContext } from '../../context.js';
import { lastJoined, type Processor, type Thread } from '../../entities.js';
import { RunQueue } from '../run-queue.js';
import type { Dispatcher, Scheduler } from '../scheduler.js';

/** A queue for each processor. New threads join the shortest, and free processors steal from the longest. */
export class PerProcessor implements Scheduler {
  readonly queues: RunQueue[];
  private readonly shortest: MinTree;
  /** Holds negated lengths. */
  private readonly longest: MinTree;
  private readonly stealFrom: number;
  private joins = 0;

  constructor(
    private readonly processors: Dispatcher,
    { runChart, parameters }: PoolContext,
  ) {
    this.stealFrom = parameters.stealFrom;
    this.shortest = new MinTree(processors.size);
    this.longest = new MinTree(processors.size);
    this.queues = processors.all.map(
      (processor) => new RunQueue(runChart, () => processors.contend(processor)),
    );
    for (const queue of this.queues.keys()) this.noteLength(queue);
  }

  admit(thread: Thread): void {
    if (this.processors.idleCount > 0) {
      this.processors.dispatch(thread);
      return;
    }
    thread.queue = this.shortest.leastPosition;
    thread.joined = this.joins++;
    this.queues[thread.queue].add(thread);
    this.noteLength(thread.queue);
  }

  next({ number, thread }: Processor): Thread | null {
    const { queues, longest } = this;
    const { head } = queues[number];
    const steals = head === null && thread === null && -longest.least >= this.stealFrom;
    return steals ? queues[longest.leastPosition].head : head;
  }

  remove(thread: Thread): void {
    this.queues[thread.queue].remove(thread);
    this.noteLength(thread.queue);
  }

  withdraw(threads: readonly Thread[]): void {
    for (const leaving of groupBy(threads, ({ queue }) => queue)) {
      const [{ queue }] = leaving;
      this.queues[queue].withdraw(leaving);
      this.noteLength(queue);
    }
  }

  lastMovable(most: number): Thread[] {
    if (this.longest.least === 0) return [];
    return lastJoined(
      this.queues.flatMap((queue) => queue.movable()),
      most,
    );
  }

  rotate(outgoing: Thread, { number }: Processor): void {
    outgoing.queue = number;
    outgoing.joined = this.joins++;
    this.queues[number].rotate(outgoing);
  }

  private noteLength(queue: number): void {
    const { length } = this.queues[queue];
    this.shortest.set(queue, length);
    this.longest.set(queue, -length);
  }
}
