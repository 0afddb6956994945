import { ioMachine } from '../../../../machines/io.js';
import { EventQueue } from '../../../structures/event-queue.js';
import { exponential, threadDraw } from '../../../workload/random.js';
import type { Behaviour, Chart } from '../../charts/chart.js';
import type { Rules } from '../../rules.js';
import type { Thread } from '../entities.js';
import type { Mechanism, Scheduler, WorkPattern } from '../interfaces.js';
import type { Site } from '../site.js';

type Machine = typeof ioMachine;

/** Cuts each thread's work into stretches, between which it is out of the pool's load. */
export class Io implements WorkPattern, Mechanism, Behaviour<Machine, Thread> {
  private readonly chart: Chart<Machine, Thread>;
  private readonly blocked = new EventQueue<Thread>();
  private waitsBegun = 0;

  /** `whole` is what would happen to a thread without I/O, and still does after its last stretch. */
  constructor(
    private readonly site: Site,
    private readonly io: NonNullable<Rules['io']>,
    private readonly scheduler: Scheduler,
    private readonly whole: WorkPattern,
  ) {
    this.chart = site.runChart<Machine, Thread>(ioMachine, this);
  }

  get dueAt(): number {
    return this.blocked.nextTime;
  }

  begin(thread: Thread): void {
    thread.later = thread.work;
    this.beginStretch(thread);
  }

  stopped(thread: Thread): void {
    this.chart.stretchEnded(thread);
  }

  settle(): void {
    while (this.dueAt === this.site.now) this.chart.waitEnded(this.blocked.pop());
  }

  hasWorkLeft(thread: Thread): boolean {
    return thread.later > 0;
  }

  block(thread: Thread): void {
    this.site.changeLoad(-1);
    this.blocked.push(
      this.site.now + this.drawTicks(thread, this.io.durationTicks),
      this.waitsBegun++,
      thread,
    );
    this.beginStretch(thread);
  }

  resume(thread: Thread): void {
    this.site.changeLoad(+1);
    this.scheduler.admit(thread);
  }

  finish(thread: Thread): void {
    this.whole.stopped(thread);
  }

  private beginStretch(thread: Thread): void {
    thread.remaining = Math.min(thread.later, this.drawTicks(thread, this.io.everyTicks));
    thread.later -= thread.remaining;
  }

  private drawTicks(thread: Thread, meanTicks: number): number {
    if (this.io.isFixed) return meanTicks;
    const { key, phasesBegun } = thread.share;
    return Math.max(
      1,
      Math.round(exponential(threadDraw(key, thread.number, phasesBegun, ++thread.draws), meanTicks)),
    );
  }
}
