import { fluidChart } from '../../../../machines/fluid.js';
import type { Behaviour, Chart } from '../../../statechart/chart.js';
import { IndexedHeap } from '../../../structures/indexed-heap.js';
import { type SwitchCosts, switchCosts } from '../../overheads.js';
import type { PoolContext } from '../context.js';
import { FinishTag, type LocalJob, type Thread } from '../entities.js';
import type { Mechanism, OnWorkDone } from '../interfaces.js';
import type { ProcessorSharing } from '../processor-sharing.js';
import { TimeTotals } from '../time-totals.js';
import { VirtualTime } from './virtual-time.js';

type Statechart = typeof fluidChart;

/**
 * Processor sharing: the actions and guards of the fluid chart. All threads work at the same rate, so the order
 * of their ends is known when they come, and a change of rate touches none of them.
 */
export class FluidSharing
  implements ProcessorSharing, Mechanism, Behaviour<Statechart, FluidSharing, Thread>
{
  state = 0;
  nextDue = Infinity;
  readonly dueAt = Infinity;
  readonly mechanism: Mechanism = this;
  readonly booked = new TimeTotals();
  readonly virtualTime = new VirtualTime();
  private readonly tags = new IndexedHeap<FinishTag>();
  private readonly chart: Chart<Statechart, FluidSharing, Thread>;
  private threads = 0;
  private costs: SwitchCosts;
  private efficiency: Efficiency;

  constructor(
    private readonly context: PoolContext,
    public size: number,
    private readonly onWorkDone: OnWorkDone,
  ) {
    this.chart = context.runChart<Statechart, FluidSharing, Thread>(fluidChart, this);
    this.costs = switchCosts(size, context.parameters);
    this.efficiency = efficiencyOf(context.parameters.sliceTicks, this.costs.otherJob);
  }

  admit(thread: Thread): void {
    this.chart.admitted(this, thread);
  }

  withdraw(threads: readonly Thread[]): void {
    for (const thread of threads) this.chart.withdrawn(this, thread);
  }

  /** No processor has a slice to finish, so all leave at once. */
  recall(processors: number): void {
    for (let left = processors; left > 0; left--) this.chart.recalled(this);
  }

  receive(): void {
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

  remainingAt({ tag, remaining }: Thread, time: number): number {
    return tag === null || tag.heapIndex < 0
      ? remaining
      : Math.max(0, this.virtualTime.at(time).workUntil(tag));
  }

  totalsAt(time: number, localJobs: readonly LocalJob[]): TimeTotals {
    const totals = this.booked.withWorkInProgress(localJobs, (thread) => this.remainingAt(thread, time));
    this.book(totals, time);
    return totals;
  }

  showRunning(): void {
    for (const localJob of new Set(this.tags.items.map(({ thread }) => thread.localJob))) this.show(localJob);
  }

  isCrowded(): boolean {
    return this.threads > this.size;
  }

  catchUp(): void {
    this.book(this.booked, this.context.now);
    this.virtualTime.advanceTo(this.context.now);
  }

  addThread(_pool: FluidSharing, thread: Thread): void {
    thread.tag ??= new FinishTag(thread);
    thread.tag.whole = this.virtualTime.whole + thread.remaining;
    thread.tag.fraction = this.virtualTime.fraction;
    this.tags.add(thread.tag);
    this.count(thread.localJob, thread.count);
  }

  removeThread(_pool: FluidSharing, thread: Thread): void {
    thread.remaining = this.remainingAt(thread, this.context.now);
    this.tags.remove(thread.tag as FinishTag);
    this.count(thread.localJob, -thread.count);
  }

  /** The first ends because its timer says so, whatever the last bit of the arithmetic says. */
  endThreads(): void {
    const { tags, virtualTime } = this;
    do {
      const tag = tags.top as FinishTag;
      const { thread } = tag;
      tags.remove(tag);
      thread.remaining = 0;
      this.count(thread.localJob, -thread.count);
      this.onWorkDone(thread);
    } while (tags.top !== null && virtualTime.workUntil(tags.top) <= 0);
  }

  loseProcessor(): void {
    this.resize(-1);
    this.context.returnProcessor();
  }

  gainProcessor(): void {
    this.resize(+1);
  }

  runAtFullRate(): void {
    this.virtualTime.setRate(1, 1);
  }

  divideProcessors(): void {
    const { working, all } = this.efficiency;
    this.virtualTime.setRate(this.size * working, this.threads * all);
  }

  setTimer(): void {
    const { top } = this.tags;
    this.nextDue = top === null ? Infinity : Math.max(this.virtualTime.timeOf(top), this.context.now + 1);
  }

  /** Adds the processors' time since the last change, apart from the work, which is booked by thread. */
  private book(totals: TimeTotals, time: number): void {
    const elapsed = time - this.virtualTime.asOf;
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

  private show({ job, phase, load }: LocalJob): void {
    const { observer, now, number } = this.context;
    observer?.({ kind: 'jobLoad', time: now, pool: number, job, phase, threads: load });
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
