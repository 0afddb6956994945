import { type SwitchCosts, switchCosts } from '../../overheads.js';
import type { ModelParameters } from '../../parameters.js';
import type { Processor, Thread } from '../entities.js';
import { TimeTotals } from '../entities.js';

/** Where a time-sliced pool's processor time goes. Switches are counted and priced later, which keeps dispatch cheap. */
export class TimeAccount {
  readonly booked = new TimeTotals();
  costs: SwitchCosts;
  private switches = 0;
  private sameJobSwitches = 0;
  private alignedSwitches = 0;
  private sizeSince = 0;

  constructor(
    private size: number,
    private readonly parameters: ModelParameters,
  ) {
    this.costs = switchCosts(size, parameters);
  }

  /** Counts a switch to a thread, and returns its cost. */
  chargeSwitch(thread: Thread, lastJob: number): number {
    const { otherJob, sameJob } = this.costs;
    // Arithmetic in place of a branch, which the CPU could not predict.
    const isSameJob = +(thread.job === lastJob);
    this.countSwitches(1, isSameJob);
    const cost = otherJob + isSameJob * (sameJob - otherJob);
    if (this.parameters.alignTicks === 0 || thread.localJob.alignTicks === 0) return cost;
    this.alignedSwitches++;
    return cost + thread.localJob.alignTicks;
  }

  countSwitches(all: number, withinJobs: number): void {
    this.switches += all;
    this.sameJobSwitches += withinJobs;
  }

  addBusy(ticks: number): void {
    this.booked.busy += ticks;
  }

  /** Takes back the part of a switch that was cut short. */
  refund(processor: Processor, time: number): void {
    this.refundTo(this.booked, processor, time);
  }

  resize(size: number, time: number): void {
    this.price(this.booked, time);
    this.switches = this.sameJobSwitches = this.alignedSwitches = 0;
    this.size = size;
    this.sizeSince = time;
    this.costs = switchCosts(size, this.parameters);
  }

  /** Adds what is not yet booked at a time, with the part done so far of every switch in progress. */
  addUnbooked(totals: TimeTotals, time: number, processors: readonly Processor[]): void {
    this.price(totals, time);
    for (const processor of processors) {
      if (!processor.thread) continue;
      totals.busy += time - processor.busySince;
      this.refundTo(totals, processor, time);
    }
  }

  private price(totals: TimeTotals, time: number): void {
    const { sameJob, otherJob, runQueue } = this.costs;
    const { switches, sameJobSwitches } = this;
    totals.capacity += this.size * (time - this.sizeSince);
    totals.switches += switches;
    totals.runQueue += switches * runQueue;
    totals.cacheLoad +=
      sameJobSwitches * (sameJob - runQueue) + (switches - sameJobSwitches) * (otherJob - runQueue);
    totals.alignment += this.alignedSwitches * this.parameters.alignTicks;
  }

  /** A switch loads the cache first and is aligned last, so that is the order in which it is spent. */
  private refundTo(totals: TimeTotals, { workFrom, thread }: Processor, time: number): void {
    const unspent = Math.max(0, workFrom - time);
    const alignment = Math.min(unspent, thread?.localJob.alignTicks ?? 0);
    const runQueue = Math.min(unspent - alignment, this.costs.runQueue);
    totals.alignment -= alignment;
    totals.runQueue -= runQueue;
    totals.cacheLoad -= unspent - alignment - runQueue;
  }
}
