import { runQueueChart } from '../../../../machines/run-queue.js';
import type { Behaviour, Chart, ChartRunner } from '../../../statechart/chart.js';
import { Ring } from '../../../structures/ring.js';
import type { Thread } from '../entities.js';

type Statechart = typeof runQueueChart;

/** Waiting threads, from head to tail: the actions and guards of the run queue chart. */
export class RunQueue implements Behaviour<Statechart, RunQueue, Thread> {
  state = 0;
  readonly threads = new Ring<Thread>();
  private readonly chart: Chart<Statechart, RunQueue, Thread>;

  /** `onOccupied` is called when a thread waits where none did. */
  constructor(
    runChart: ChartRunner,
    private readonly onOccupied: () => void,
  ) {
    this.chart = runChart<Statechart, RunQueue, Thread>(runQueueChart, this);
  }

  get head(): Thread | null {
    return this.threads.length === 0 ? null : this.threads.at(0);
  }

  add(thread: Thread): void {
    this.chart.joined(this, thread);
  }

  remove(thread: Thread): void {
    this.chart.taken(this, thread);
  }

  /** The head leaves, and a thread joins the tail. */
  rotate(thread: Thread): void {
    this.chart.rotated(this, thread);
  }

  holdsOne(): boolean {
    return this.threads.length === 1;
  }

  append(_queue: RunQueue, thread: Thread): void {
    this.threads.push(thread);
  }

  replaceHead(_queue: RunQueue, thread: Thread): void {
    this.threads.rotate(thread);
  }

  takeOut(_queue: RunQueue, thread: Thread): void {
    this.threads.remove(thread);
  }

  alertProcessors(): void {
    this.onOccupied();
  }
}
