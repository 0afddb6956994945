import { ioChart } from '../../../../../machines/io.js';
import { EventQueue } from '../../../kernel/event-queue.js';
import { exponential, threadDraw } from '../../../kernel/random.js';
import type { Behaviour, Chart } from '../../../statechart/chart.js';
import type { ModelParameters } from '../../parameters.js';
import type { PoolContext } from '../context.js';
import type { Thread } from '../entities.js';
import type { Mechanism, OnWorkDone, ThreadSink } from '../parts.js';

type Statechart = typeof ioChart;

/** Cuts each thread's work into stretches, between which it is out of the pool's load. */
export class Io implements ThreadSink, Mechanism, Behaviour<Statechart, Thread> {
  private readonly chart: Chart<Statechart, Thread>;
  private readonly blocked = new EventQueue<Thread>();
  private waitsBegun = 0;

  constructor(
    private readonly context: PoolContext,
    private readonly io: NonNullable<ModelParameters['io']>,
    private readonly processors: ThreadSink,
    private readonly onEnded: OnWorkDone,
  ) {
    this.chart = context.runChart<Statechart, Thread>(ioChart, this);
  }

  get dueAt(): number {
    return this.blocked.nextTime;
  }

  admit(thread: Thread): void {
    thread.later = thread.work;
    this.beginStretch(thread);
    this.processors.admit(thread);
  }

  endStretch(thread: Thread): void {
    this.chart.stretchEnded(thread);
  }

  settle(): void {
    while (this.dueAt === this.context.now) this.chart.waitEnded(this.blocked.pop());
  }

  hasWorkLeft(thread: Thread): boolean {
    return thread.later > 0;
  }

  block(thread: Thread): void {
    this.context.onThread?.(thread, 'blocked');
    this.context.changeLoad(-thread.count);
    this.blocked.push(
      this.context.now + this.drawTicks(thread, this.io.durationTicks),
      this.waitsBegun++,
      thread,
    );
    this.beginStretch(thread);
  }

  resume(thread: Thread): void {
    this.context.onThread?.(thread, 'ready');
    this.context.changeLoad(thread.count);
    this.processors.admit(thread);
  }

  finish(thread: Thread): void {
    this.onEnded(thread);
  }

  private beginStretch(thread: Thread): void {
    thread.remaining = Math.min(thread.later, this.drawTicks(thread, this.io.everyTicks));
    thread.later -= thread.remaining;
  }

  private drawTicks(thread: Thread, meanTicks: number): number {
    if (this.io.isFixed) return meanTicks;
    const { key, phasesBegun } = thread.localJob;
    return Math.max(
      1,
      Math.round(exponential(threadDraw(key, thread.number, phasesBegun, ++thread.draws), meanTicks)),
    );
  }
}
