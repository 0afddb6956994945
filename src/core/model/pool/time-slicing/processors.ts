import { processorChart } from '../../../../../machines/processor.js';
import type { Behaviour, Chart } from '../../../statechart/chart.js';
import { assert } from '../../../structures/assert.js';
import { NumberSet } from '../../../structures/number-set.js';
import { NO_JOB } from '../../messages.js';
import type { PoolContext } from '../context.js';
import { type LocalJob, Processor, type Thread, type TimeTotals } from '../entities.js';
import type { Mechanism, OnWorkDone, ProcessorSharing } from '../parts.js';
import { TimerQueue } from '../timer-queue.js';
import { PlainRotations } from './plain-rotations.js';
import type { Dispatcher, Scheduler, SchedulerMaker } from './scheduler.js';
import { TimeAccount } from './time-account.js';

type Statechart = typeof processorChart;

const MOST_PROCESSORS_WALKED = 128;

/**
 * Time slicing: each thread waits, or works at full rate on a processor of its own. These are the actions and
 * guards of the processor chart, and the timers that drive it.
 */
export class Processors implements ProcessorSharing, Dispatcher, Behaviour<Statechart, Processor, Thread> {
  readonly all: Processor[] = [];
  readonly timers = new TimerQueue<Processor>();
  readonly scheduler: Scheduler;
  readonly mechanism: Mechanism | undefined;
  readonly booked: TimeTotals;
  private readonly chart: Chart<Statechart, Processor, Thread>;
  private readonly account: TimeAccount;
  private readonly plainRotations: PlainRotations | null;
  private readonly sliceTicks: number;
  /** The last tick that `runUntil` may play. */
  private horizon = 0;
  /** How many processors should leave the pool as soon as they can. */
  private surplus = 0;
  private readonly idle = new NumberSet();
  private readonly away = new NumberSet();
  /**
   * Those that were set to run past the end of a slice since the last `contendAll`, which would change no other.
   * Null in a pool so small that it is quicker to visit them all.
   */
  private readonly unsliced: NumberSet | null;

  constructor(
    private readonly context: PoolContext,
    public size: number,
    makeScheduler: SchedulerMaker,
    private readonly onWorkDone: OnWorkDone,
  ) {
    const { parameters } = context;
    this.chart = context.runChart<Statechart, Processor, Thread>(processorChart, this);
    this.account = new TimeAccount(size, parameters);
    this.booked = this.account.booked;
    this.sliceTicks = parameters.sliceTicks;
    this.unsliced = Math.max(size, parameters.growsTo) > MOST_PROCESSORS_WALKED ? new NumberSet() : null;
    while (this.all.length < size) this.addIdle();
    this.scheduler = makeScheduler(this, context);
    this.mechanism = this.scheduler.mechanism;
    const queue = context.takesShortCuts && this.scheduler.sharedQueue;
    this.plainRotations = queue ? new PlainRotations(context, this.timers, queue, this.account) : null;
  }

  get idleCount(): number {
    return this.idle.size;
  }

  get nextDue(): number {
    const first = this.timers.first();
    return first === null ? Infinity : first.dueAt;
  }

  runUntil(limit: number, allowance: number): number {
    const { timers, context, chart } = this;
    let left = allowance;
    this.horizon = limit;
    for (let next = timers.first(); next !== null && next.dueAt <= this.horizon; next = timers.first()) {
      context.now = next.dueAt;
      timers.spend(next);
      chart.timeUp(next);
      timers.circle.dropSpent();
      if (--left <= 0 || context.changed === true) this.horizon = context.now;
    }
    return left;
  }

  admit(thread: Thread): void {
    this.scheduler.admit(thread);
  }

  dispatch(thread: Thread): void {
    assert(this.idleCount > 0, 'a scheduler dispatches only while a processor is idle');
    this.chart.threadAssigned(this.all[this.idle.lowest()], thread);
  }

  preempt(processor: Processor): void {
    this.chart.preempted(processor);
  }

  contend(processor: Processor): void {
    if (processor.thread !== null) this.chart.contended(processor);
  }

  contendAll(): void {
    const { unsliced } = this;
    if (unsliced === null) {
      if (this.sliceTicks !== Infinity) for (const processor of this.all) this.contend(processor);
      return;
    }
    while (unsliced.size > 0) {
      const number = unsliced.lowest();
      unsliced.delete(number);
      this.contend(this.all[number]);
    }
  }

  withdraw(threads: readonly Thread[]): void {
    // Waiting threads go first, or a processor that is freed might take one of them.
    const waiting = threads.filter(({ processor }) => processor === null);
    if (this.scheduler.withdraw) this.scheduler.withdraw(waiting);
    else for (const thread of waiting) this.scheduler.remove(thread);
    const running = threads.flatMap(({ processor }) => processor ?? []);
    for (const processor of running.sort((one, other) => one.number - other.number)) this.preempt(processor);
  }

  lastMovable(most: number): Thread[] {
    return this.scheduler.lastMovable?.(most) ?? [];
  }

  remainingAt({ processor, remaining }: Thread, time: number): number {
    return processor === null ? remaining : remaining - Math.max(0, time - processor.workFrom);
  }

  totalsAt(time: number, localJobs: readonly LocalJob[]): TimeTotals {
    const totals = this.booked.withWorkInProgress(localJobs, (thread) => this.remainingAt(thread, time));
    this.account.addUnbooked(totals, time, this.all);
    return totals;
  }

  showRunning(): void {
    for (const processor of this.all)
      if (processor.thread) showDispatch(this.context, processor, processor.thread);
  }

  /** Idle processors leave at once, and busy ones when their slice or their thread ends. */
  giveUpProcessors(processors: number): void {
    this.surplus = processors;
    while (this.surplus > 0 && this.idleCount > 0) this.chart.recalled(this.all[this.idle.lowest()]);
    if (this.surplus > 0) this.contendAll();
  }

  gainProcessor(): void {
    // A new one is sent away and called back, so that every newcomer takes the same way through the chart.
    if (this.away.size === 0) this.chart.parked(this.addIdle());
    const processor = this.all[this.away.lowest()];
    this.away.delete(processor.number);
    processor.lastJob = NO_JOB;
    processor.busySince = this.context.now;
    this.resize(+1);
    this.chart.granted(processor);
  }

  othersWait(processor: Processor): boolean {
    return this.scheduler.next(processor) !== null;
  }

  hasDoneWork(processor: Processor): boolean {
    return threadOf(processor).remaining === processor.dueAt - processor.workFrom;
  }

  isPlainRotation(processor: Processor): boolean {
    return this.plainRotations?.beginWith(processor) === true;
  }

  mustCompete(processor: Processor): boolean {
    return this.scheduler.compete !== undefined && this.othersWait(processor);
  }

  hasLost(processor: Processor): boolean {
    return this.scheduler.next(processor) !== processor.thread;
  }

  outlastsNextSlice(processor: Processor): boolean {
    return this.remainingAt(threadOf(processor), this.context.now) > this.sliceTicks;
  }

  isRecalled(): boolean {
    return this.surplus > 0;
  }

  mustSlice(processor: Processor): boolean {
    return (
      threadOf(processor).remaining > this.sliceTicks && (this.othersWait(processor) || this.isRecalled())
    );
  }

  outlastsCurrentSlice(processor: Processor): boolean {
    return this.currentSliceEnd(processor) < processor.dueAt;
  }

  wake(processor: Processor): void {
    this.idle.delete(processor.number);
    processor.busySince = this.context.now;
  }

  rest(processor: Processor): void {
    this.idle.add(processor.number);
    this.account.addBusy(this.context.now - processor.busySince);
  }

  switchIn(processor: Processor, thread: Thread): void {
    const { context } = this;
    processor.workFrom = context.now + this.account.chargeSwitch(thread, processor.lastJob);
    processor.lastJob = thread.job;
    processor.thread = thread;
    thread.processor = processor;
    if (context.observer !== null) showDispatch(context, processor, thread);
  }

  rotate(processor: Processor): void {
    const { scheduler } = this;
    const next = scheduler.next(processor) as Thread;
    const outgoing = this.vacate(processor);
    if (scheduler.rotate !== undefined) {
      scheduler.rotate(outgoing, processor);
    } else {
      scheduler.remove(next);
      scheduler.admit(outgoing);
    }
    this.switchIn(processor, next);
  }

  rotateWhilePlain(processor: Processor): void {
    this.plainRotations?.play(processor, this.horizon);
  }

  compete(processor: Processor): void {
    this.scheduler.compete?.(threadOf(processor));
  }

  carryOn(processor: Processor): void {
    this.scheduler.remove(threadOf(processor));
  }

  giveWay(processor: Processor): void {
    this.vacate(processor);
  }

  takeNext(processor: Processor): void {
    const next = this.scheduler.next(processor) as Thread;
    this.scheduler.remove(next);
    this.switchIn(processor, next);
  }

  requeue(processor: Processor): void {
    this.scheduler.admit(this.vacate(processor));
  }

  finishWork(processor: Processor): void {
    const thread = this.vacate(processor);
    this.scheduler.noteDone?.(thread);
    this.onWorkDone(thread);
  }

  stopEarly(processor: Processor): void {
    const { now } = this.context;
    this.timers.remove(processor);
    this.account.refund(processor, now);
    processor.workFrom = Math.min(processor.workFrom, now);
    this.vacate(processor);
  }

  timeSlice(processor: Processor): void {
    processor.dueAt = processor.workFrom + this.sliceTicks;
    this.timers.addLate(processor);
  }

  timeWork(processor: Processor): void {
    const { remaining } = threadOf(processor);
    processor.dueAt = processor.workFrom + remaining;
    this.timers.add(processor);
    if (this.unsliced !== null && remaining > this.sliceTicks) this.unsliced.include(processor.number);
  }

  timeCurrentSlice(processor: Processor): void {
    processor.dueAt = this.currentSliceEnd(processor);
    this.timers.bringForward(processor);
  }

  timeNextSlice(processor: Processor): void {
    processor.dueAt = this.context.now + this.sliceTicks;
    this.timers.addLate(processor);
  }

  park(processor: Processor): void {
    this.away.add(processor.number);
    this.account.addBusy(this.context.now - processor.busySince);
  }

  leavePool(): void {
    this.surplus--;
    this.resize(-1);
    this.context.returnProcessor();
  }

  private addIdle(): Processor {
    const processor = new Processor(this.all.length);
    this.all.push(processor);
    this.idle.add(processor.number);
    return processor;
  }

  private resize(change: number): void {
    this.size += change;
    this.account.resize(this.size, this.context.now);
    this.context.changed = true;
  }

  private vacate(processor: Processor): Thread {
    const { context } = this;
    const thread = threadOf(processor);
    thread.remaining -= context.now - processor.workFrom;
    thread.processor = null;
    processor.thread = null;
    if (context.observer !== null) showVacated(context, processor, thread);
    return thread;
  }

  /** A slice that ends in this very instant has already been renewed. */
  private currentSliceEnd({ workFrom }: Processor): number {
    const slicesDone = Math.floor(Math.max(0, this.context.now - workFrom) / this.sliceTicks);
    return workFrom + (slicesDone + 1) * this.sliceTicks;
  }
}

function threadOf(processor: Processor): Thread {
  return processor.thread as Thread;
}

function showDispatch(
  context: PoolContext,
  { number: processor, workFrom: ownWorkFrom }: Processor,
  thread: Thread,
): void {
  const workFrom = ownWorkFrom + context.ticksBehind;
  const { observer, time, number: pool } = context;
  const { job, phase } = thread.localJob;
  const guest = thread.localJob.guest?.number;
  context.onThread?.(thread, 'running');
  observer?.({
    kind: 'dispatched',
    time,
    pool,
    processor,
    job,
    thread: thread.number,
    phase,
    workFrom,
    guest,
  });
}

function showVacated(context: PoolContext, { number: processor }: Processor, thread: Thread): void {
  const { observer, time, number: pool } = context;
  context.onThread?.(thread, 'ready');
  observer?.({ kind: 'vacated', time, pool, processor, ranOut: thread.remaining === 0 });
}
