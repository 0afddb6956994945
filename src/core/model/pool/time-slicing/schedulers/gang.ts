import { gangChart } from '../../../../../../machines/gang.js';
import type { Behaviour, Chart } from '../../../../statechart/chart.js';
import type { Signal } from '../../../messages.js';
import type { PoolContext } from '../../context.js';
import type { LocalJob, Processor, Thread } from '../../entities.js';
import type { Mechanism } from '../../interfaces.js';
import { Period } from '../../period.js';
import type { Dispatcher, Scheduler } from '../scheduler.js';

type Statechart = typeof gangChart;

interface Gang {
  state: number;
  readonly localJob: LocalJob;
}

/**
 * Coscheduling. Time is cut into slots, and a job's threads in the pool run together or not at all.
 * Processors never choose a thread themselves: they run the one that they are given until it ends or is stopped.
 */
export class GangScheduler implements Scheduler, Mechanism, Behaviour<Statechart, Gang> {
  dueAt = Infinity;
  readonly mechanism: Mechanism = this;
  private readonly chart: Chart<Statechart, Gang>;
  private readonly slots: Period;
  private readonly gangs = new WeakMap<LocalJob, Gang>();
  private readonly running = new Set<Gang>();
  private line: Gang[] = [];
  /** Spanning jobs to which the coordinator has given the slot that begins at `alignedAt`. */
  private readonly aligned = new Set<number>();
  private alignedAt = 0;

  constructor(
    private readonly processors: Dispatcher,
    private readonly context: PoolContext,
  ) {
    this.chart = context.runChart<Statechart, Gang>(gangChart, this);
    this.slots = new Period(context.parameters.sliceTicks);
  }

  admit({ localJob }: Thread): void {
    const gang = this.gangs.get(localJob) ?? { state: 0, localJob };
    this.gangs.set(localJob, gang);
    this.chart.threadReady(gang);
  }

  next(): null {
    return null;
  }

  /** A gang waits as its local job's list of threads, so there is no queue to leave. */
  remove(): void {}

  hear({ kind, job }: Signal): void {
    if (kind !== 'align') return;
    const slotStart = this.context.now + 1;
    if (slotStart !== this.alignedAt) this.aligned.clear();
    this.alignedAt = slotStart;
    this.aligned.add(job);
  }

  settle(): void {
    const { now } = this.context;
    for (const gang of this.running) {
      if (gang.localJob.threads.length === 0) this.chart.emptied(gang);
    }
    if (this.slots.beginsAt(now)) this.beginSlot();
    else if (this.processors.idleCount > 0) this.start(this.fit(this.processors.idleCount, []));

    const needsSlots = this.line.length > 0 || [...this.running].some((gang) => this.isAligned(gang));
    this.dueAt = needsSlots ? this.slots.nextAfter(now) : Infinity;
  }

  isAligned({ localJob }: Gang): boolean {
    return localJob.spansPools;
  }

  joinTail(gang: Gang): void {
    this.line.push(gang);
  }

  joinHead(gang: Gang): void {
    this.line.unshift(gang);
  }

  holdSlot(gang: Gang): void {
    this.running.add(gang);
  }

  releaseSlot(gang: Gang): void {
    this.running.delete(gang);
  }

  startThreads({ localJob }: Gang): void {
    for (const thread of localJob.threads) this.processors.dispatch(thread);
  }

  stopThreads({ localJob }: Gang): void {
    for (const thread of localJob.threads) this.processors.preempt(thread.processor as Processor);
  }

  private beginSlot(): void {
    const outgoing = [...this.running];
    for (const gang of outgoing) this.chart.slotEnded(gang);
    const hasSlot = (gang: Gang): boolean => this.isAligned(gang) && this.aligned.has(gang.localJob.job);
    const chosen = this.fit(
      this.processors.size,
      this.alignedAt === this.context.now ? this.line.filter(hasSlot) : [],
    );
    for (const gang of outgoing) {
      if (!chosen.has(gang)) this.chart.passedOver(gang);
    }
    this.start(chosen);
  }

  /** The gangs that were promised the slot, then those of the pool's own that still fit, in line order. */
  private fit(processors: number, promised: Gang[]): Set<Gang> {
    const chosen = new Set(promised);
    let room = promised.reduce((left, { localJob }) => left - localJob.threads.length, processors);
    for (const gang of this.line) {
      if (room <= 0) break;
      if (this.isAligned(gang) || gang.localJob.threads.length > room) continue;
      chosen.add(gang);
      room -= gang.localJob.threads.length;
    }
    return chosen;
  }

  private start(chosen: Set<Gang>): void {
    if (chosen.size === 0) return;
    this.line = this.line.filter((gang) => !chosen.has(gang));
    for (const gang of chosen) this.chart.chosen(gang);
  }
}
