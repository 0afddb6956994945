import { runQueueChart } from '../../../../../machines/run-queue.js';
import type { Behaviour, Chart, ChartRunner } from '../../../statechart/chart.js';
import { assert } from '../../../structures/assert.js';
import type { Thread } from '../entities.js';

type Statechart = typeof runQueueChart;

/** Waiting threads, linked from head to tail: the actions and guards of the run queue chart. */
export class RunQueue implements Behaviour<Statechart, RunQueue, Thread> {
  state = 0;
  head: Thread | null = null;
  length = 0;
  tail: Thread | null = null;
  /** The thread ahead of the one that is being taken. Threads have no link to it, which would slow every rotation. */
  private ahead: Thread | null = null;
  private readonly chart: Chart<Statechart, RunQueue, Thread>;

  /** `onOccupied` is called when a thread waits where none did. */
  constructor(
    runChart: ChartRunner,
    private readonly onOccupied: () => void,
  ) {
    this.chart = runChart<Statechart, RunQueue, Thread>(runQueueChart, this);
  }

  add(thread: Thread): void {
    this.chart.joined(this, thread);
  }

  /** Takes the thread at the head. */
  remove(thread: Thread): void {
    this.chart.taken(this, thread);
  }

  /** Takes threads from anywhere, in one pass. */
  withdraw(threads: readonly Thread[]): void {
    const leaving = new Set(threads);
    for (let thread = this.head; thread !== null && leaving.size > 0; thread = thread.behind) {
      if (leaving.delete(thread)) this.chart.taken(this, thread);
      else this.ahead = thread;
    }
    this.ahead = null;
  }

  /** From head to tail. */
  movable(): Thread[] {
    const threads: Thread[] = [];
    for (let thread = this.head; thread !== null; thread = thread.behind)
      if (thread.isMovable) threads.push(thread);
    return threads;
  }

  /** The head leaves, and a thread joins the tail. */
  rotate(thread: Thread): void {
    this.chart.rotated(this, thread);
  }

  /** Takes over after rotations that were played on the links themselves. */
  relink(head: Thread, tail: Thread): void {
    this.head = head;
    this.tail = tail;
    tail.behind = null;
  }

  holdsOne(): boolean {
    return this.length === 1;
  }

  append(_queue: RunQueue, thread: Thread): void {
    this.link(thread);
    this.length++;
  }

  replaceHead(_queue: RunQueue, thread: Thread): void {
    this.link(thread);
    this.head = (this.head as Thread).behind;
  }

  unlink(_queue: RunQueue, thread: Thread): void {
    const { ahead } = this;
    assert(thread === (ahead === null ? this.head : ahead.behind), 'the thread is next in its queue');
    if (ahead === null) this.head = thread.behind;
    else ahead.behind = thread.behind;
    if (thread === this.tail) this.tail = ahead;
    this.length--;
  }

  alertProcessors(): void {
    this.onOccupied();
  }

  private link(thread: Thread): void {
    thread.behind = null;
    if (this.tail === null) this.head = thread;
    else this.tail.behind = thread;
    this.tail = thread;
  }
}
