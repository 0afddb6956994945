import { fluidChart } from '../../../../../machines/fluid.js';
import type { Behaviour, Chart } from '../../../statechart/chart.js';
import { type SwitchCosts, switchCosts } from '../../overheads.js';
import type { PoolContext } from '../context.js';
import {
  type FinishTag,
  type LocalJob,
  lastJoined,
  localJobsOf,
  type Thread,
  TimeTotals,
} from '../entities.js';
import type { Mechanism, OnWorkDone, ProcessorSharing } from '../parts.js';
import { RateGroup } from './rate-group.js';

type Statechart = typeof fluidChart;

/** Processor sharing: the actions and guards of the fluid chart, but for those that depend on which threads share a rate. */
export abstract class FluidPool
  implements ProcessorSharing, Mechanism, Behaviour<Statechart, FluidPool, Thread>
{
  state = 0;
  nextDue = Infinity;
  readonly dueAt = Infinity;
  readonly mechanism: Mechanism = this;
  readonly booked = new TimeTotals();
  private readonly chart: Chart<Statechart, FluidPool, Thread>;
  protected threads = 0;
  private joins = 0;
  /** The time up to which `booked` is complete. */
  private bookedAt = 0;
  private costs: SwitchCosts;
  protected efficiency: Efficiency;

  constructor(
    protected readonly context: PoolContext,
    public size: number,
    private readonly onWorkDone: OnWorkDone,
  ) {
    this.chart = context.runChart<Statechart, FluidPool, Thread>(fluidChart, this);
    this.costs = switchCosts(size, context.parameters);
    this.efficiency = efficiencyOf(context.parameters.sliceTicks, this.costs.otherJob);
  }

  /** The group of a thread that is being served. */
  abstract groupOf(thread: Thread): RateGroup;
  abstract endThreads(): void;
  abstract runAtFullRate(): void;
  abstract divideProcessors(): void;
  abstract setTimer(): void;
  protected abstract advanceGroups(): void;
  protected abstract servedThreads(): Thread[];

  admit(thread: Thread): void {
    this.chart.admitted(this, thread);
  }

  withdraw(threads: readonly Thread[]): void {
    for (const thread of threads) this.chart.withdrawn(this, thread);
  }

  /** No thread waits, so those that exceed the processors may move. */
  lastMovable(most: number): Thread[] {
    const excess = this.threads - this.size;
    return excess > 0 ? lastJoined(this.servedThreads(), Math.min(most, excess)) : [];
  }

  /** No processor has a slice to finish, so all leave at once. */
  giveUpProcessors(processors: number): void {
    for (let left = processors; left > 0; left--) this.chart.recalled(this);
  }

  gainProcessor(): void {
    this.chart.granted(this);
  }

  /** Every end changes the load, so one is all that it ever plays. */
  runUntil(limit: number, allowance: number): number {
    if (this.nextDue > limit) return allowance;
    this.context.now = this.nextDue;
    this.chart.timeUp(this);
    return allowance - 1;
  }

  settle(): void {
    this.chart.settled(this);
  }

  remainingAt(thread: Thread, time: number): number {
    const { tag, remaining } = thread;
    return tag === null || !tag.isSet
      ? remaining
      : Math.max(0, this.groupOf(thread).virtualTime.at(time).workUntil(tag));
  }

  totalsAt(time: number, localJobs: readonly LocalJob[]): TimeTotals {
    const totals = this.booked.withWorkInProgress(localJobs, (thread) => this.remainingAt(thread, time));
    this.book(totals, time - this.bookedAt);
    return totals;
  }

  showRunning(): void {
    for (const localJob of localJobsOf(this.servedThreads())) this.show(localJob);
  }

  isCrowded(): boolean {
    return this.threads > this.size;
  }

  catchUp(): void {
    const { now } = this.context;
    this.book(this.booked, now - this.bookedAt);
    this.bookedAt = now;
    this.advanceGroups();
  }

  addThread(_pool: FluidPool, thread: Thread): void {
    thread.joined = this.joins++;
    this.groupOf(thread).add(thread);
    this.count(thread.localJob, thread.count);
  }

  removeThread(_pool: FluidPool, thread: Thread): void {
    thread.remaining = this.remainingAt(thread, this.context.now);
    this.groupOf(thread).remove(thread);
    this.count(thread.localJob, -thread.count);
  }

  removeProcessor(): void {
    this.resize(-1);
    this.context.returnProcessor();
  }

  addProcessor(): void {
    this.resize(+1);
  }

  /** Ends the group's first thread, whatever the last bit of the arithmetic says, and all that have had their work. */
  protected endFirstThreads(group: RateGroup): void {
    do {
      const { thread } = group.tags.first() as FinishTag;
      group.remove(thread);
      thread.remaining = 0;
      this.count(thread.localJob, -thread.count);
      this.onWorkDone(thread);
    } while (group.isFirstDone());
  }

  /** Adds the processors' time since the last change, apart from the work, which is booked by thread. */
  protected book(totals: TimeTotals, elapsed: number): void {
    totals.capacity += this.size * elapsed;
    totals.busy += Math.min(this.size, this.threads) * elapsed;
    if (!this.isCrowded()) return;
    const { otherJob, runQueue } = this.costs;
    const slices = (this.size * elapsed) / (this.context.parameters.sliceTicks + otherJob);
    totals.runQueue += slices * runQueue;
    totals.cacheLoad += slices * (otherJob - runQueue);
  }

  private resize(change: number): void {
    this.size += change;
    this.costs = switchCosts(this.size, this.context.parameters);
    this.efficiency = efficiencyOf(this.context.parameters.sliceTicks, this.costs.otherJob);
    this.context.changed = true;
  }

  private count(localJob: LocalJob, threads: number): void {
    this.threads += threads;
    localJob.load += threads;
    if (this.context.observer !== null) this.show(localJob);
  }

  private show({ job, phase, load, guest }: LocalJob): void {
    const { observer, time, number } = this.context;
    observer?.({ kind: 'jobLoad', time, pool: number, job, phase, threads: load, guest: guest?.number });
  }
}

/** The part of a crowded pool's time that goes to work, as a fraction in its lowest terms. */
interface Efficiency {
  working: number;
  all: number;
}

/** As under round-robin, a processor pays for one switch with each slice. */
function efficiencyOf(sliceTicks: number, switchTicks: number): Efficiency {
  if (sliceTicks === Infinity) return { working: 1, all: 1 };
  let divisor = sliceTicks;
  for (let rest = switchTicks; rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  return { working: sliceTicks / divisor, all: (sliceTicks + switchTicks) / divisor };
}

/** A fluid pool in which all threads work at the same rate. */
export class FluidSharing extends FluidPool {
  private readonly group = new RateGroup();

  groupOf(): RateGroup {
    return this.group;
  }

  endThreads(): void {
    this.endFirstThreads(this.group);
  }

  runAtFullRate(): void {
    this.group.virtualTime.setRate(1, 1);
  }

  divideProcessors(): void {
    const { working, all } = this.efficiency;
    this.group.virtualTime.setRate(this.size * working, this.threads * all);
  }

  setTimer(): void {
    this.nextDue = this.group.firstEnd();
  }

  protected advanceGroups(): void {
    this.group.virtualTime.advanceTo(this.context.now);
  }

  protected servedThreads(): Thread[] {
    return this.group.members();
  }
}
