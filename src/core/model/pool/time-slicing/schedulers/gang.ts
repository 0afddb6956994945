import { gangChart } from '../../../../../../machines/gang.js';
import type { Behaviour, Chart } from '../../../../statechart/chart.js';
import { Treap } from '../../../../structures/treap.js';
import type { Signal } from '../../../messages.js';
import type { PoolContext } from '../../context.js';
import type { LocalJob, Processor, Thread } from '../../entities.js';
import type { Mechanism } from '../../parts.js';
import { Period } from '../../period.js';
import type { Dispatcher, Scheduler } from '../scheduler.js';

type Statechart = typeof gangChart;

interface Gang {
  state: number;
  readonly localJob: LocalJob;
  /** Its place in the line while it waits. The lowest goes first. */
  place: number;
}

/** The gangs that wait, in order. */
class Line {
  length = 0;
  private headPlace = 0;
  private tailPlace = 0;
  /** The pool's own gangs, with their numbers of threads. */
  private readonly own = new Treap<Gang>();
  /** A gang joins with its first thread, so it is not entered above until the rest have come. */
  private readonly joining: Gang[] = [];
  /** By job number. */
  private readonly spanning = new Map<number, Gang>();

  add(gang: Gang, end: 'head' | 'tail'): void {
    gang.place = end === 'head' ? --this.headPlace : this.tailPlace++;
    this.length++;
    if (gang.localJob.spansPools) this.spanning.set(gang.localJob.job, gang);
    else this.joining.push(gang);
  }

  /** Takes out the gangs of those spanning jobs, in order. Promises that came late may be more than fit. */
  takeSpanning(jobs: Iterable<number>, processors: number): Gang[] {
    const promised = [...jobs].flatMap((job) => this.spanning.get(job) ?? []);
    const gangs: Gang[] = [];
    let room = processors;
    for (const gang of promised.sort((one, other) => one.place - other.place)) {
      if (sizeOf(gang) > room) continue;
      room -= sizeOf(gang);
      this.spanning.delete(gang.localJob.job);
      gangs.push(gang);
    }
    this.length -= gangs.length;
    return gangs;
  }

  /** Takes out each of the pool's own gangs that still fits on so many processors, in order. */
  takeFitting(processors: number): Gang[] {
    const { own, joining } = this;
    for (let gang = joining.pop(); gang; gang = joining.pop()) own.add(gang.place, sizeOf(gang), gang);
    const gangs: Gang[] = [];
    let room = processors;
    for (let next = own.firstAtMost(room); next !== null; next = own.firstAtMost(room)) {
      own.delete(next.key);
      gangs.push(next.item);
      room -= next.value;
    }
    this.length -= gangs.length;
    return gangs;
  }
}

const sizeOf = ({ localJob }: Gang): number => localJob.threads.length;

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
  /** How many of those span pools. */
  private alignedRunning = 0;
  /** Gangs whose last thread has ended in this instant. Some may have gone on to their next phase. */
  private readonly finished: Gang[] = [];
  private readonly line = new Line();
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
    const gang = this.gangs.get(localJob) ?? { state: 0, localJob, place: 0 };
    this.gangs.set(localJob, gang);
    this.chart.threadReady(gang);
  }

  next(): null {
    return null;
  }

  /** A gang waits as its local job's list of threads, so there is no queue to leave. */
  remove(): void {}

  noteDone({ localJob }: Thread): void {
    if (localJob.threads.length === 1) this.finished.push(this.gangs.get(localJob) as Gang);
  }

  hear({ kind, job }: Signal): void {
    if (kind !== 'align') return;
    // It comes a tick before its slot, unless its link was slow. Then it is good for the next one.
    const slotStart = this.slots.upcoming(this.context.now);
    if (slotStart !== this.alignedAt) this.aligned.clear();
    this.alignedAt = slotStart;
    this.aligned.add(job);
  }

  settle(): void {
    const { now } = this.context;
    for (let gang = this.finished.pop(); gang; gang = this.finished.pop()) {
      if (sizeOf(gang) === 0) this.chart.emptied(gang);
    }
    if (this.slots.beginsAt(now)) this.beginSlot();
    else for (const gang of this.line.takeFitting(this.processors.idleCount)) this.chart.chosen(gang);

    const needsSlots = this.line.length > 0 || this.alignedRunning > 0;
    this.dueAt = needsSlots ? this.slots.nextAfter(now) : Infinity;
  }

  isAligned({ localJob }: Gang): boolean {
    return localJob.spansPools;
  }

  joinTail(gang: Gang): void {
    this.line.add(gang, 'tail');
  }

  joinHead(gang: Gang): void {
    this.line.add(gang, 'head');
  }

  holdSlot(gang: Gang): void {
    this.running.add(gang);
    if (this.isAligned(gang)) this.alignedRunning++;
  }

  releaseSlot(gang: Gang): void {
    this.running.delete(gang);
    if (this.isAligned(gang)) this.alignedRunning--;
  }

  startThreads({ localJob }: Gang): void {
    for (const thread of localJob.threads) this.processors.dispatch(thread);
  }

  stopThreads({ localJob }: Gang): void {
    for (const thread of localJob.threads) this.processors.preempt(thread.processor as Processor);
  }

  /** The gangs that were promised the slot go first, and then those of the pool's own that still fit. */
  private beginSlot(): void {
    const outgoing = [...this.running];
    for (const gang of outgoing) this.chart.slotEnded(gang);
    const { size } = this.processors;
    const promised = this.alignedAt === this.context.now ? this.line.takeSpanning(this.aligned, size) : [];
    const room = promised.reduce((left, gang) => left - sizeOf(gang), size);
    const chosen = new Set(promised.concat(this.line.takeFitting(room)));
    for (const gang of outgoing) {
      if (!chosen.has(gang)) this.chart.passedOver(gang);
    }
    for (const gang of chosen) this.chart.chosen(gang);
  }
}
