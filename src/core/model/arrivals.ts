import type { Address, LogicalProcess } from '../kernel/logical-process.js';
import type { Random } from '../kernel/random.js';
import type { JobSource } from '../workload/job-source.js';
import type { ActorContext } from './actor-context.js';
import type { Range } from './address-map.js';
import { COORDINATOR } from './observations.js';

/** Gives the place of a job's receiver among all receivers. It is called once for each job, in job order. */
export type ReceiverChoice = (job: number) => number;

export function inTurn(receivers: number): ReceiverChoice {
  return (job) => job % receivers;
}

export function byShares(shares: readonly number[], random: Random): ReceiverChoice {
  let total = 0;
  const upperEnds = shares.map((share) => {
    total += share;
    return total;
  });
  return () => {
    const draw = random() * total;
    let [low, high] = [0, shares.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (draw < upperEnds[middle]) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** A coordinator may have so small a share of the jobs that the search for its next one must be taken in steps. */
const MOST_SKIPPED_AT_ONCE = 1024;

/**
 * The process that brings jobs in from outside, and hands each to the root or to its coordinator. Every thread that
 * has such receivers makes the same stream of jobs, and skips those that belong to other threads.
 */
export class Arrivals implements LogicalProcess<never> {
  readonly address: Address;
  nextEventAt = Infinity;
  /** The jobs that have been handed over on this thread. */
  arrived = 0;
  private nextJob = 0;
  private nextReceiver: Address = -1;

  /** `firstReceiver` has the place 0 in the choice, and `own` gives the addresses of those on this thread. */
  constructor(
    readonly context: ActorContext,
    private readonly source: JobSource,
    private readonly choose: ReceiverChoice,
    private readonly firstReceiver: Address,
    private readonly own: Range,
  ) {
    this.address = context.address;
    this.findNextJob();
  }

  receive(): void {}

  runUntil(time: number): void {
    while (this.nextEventAt <= time) {
      if (this.isNextJobOwn()) this.handOverNextJob();
      else this.skipNextJob();
      this.findNextJob();
    }
  }

  private handOverNextJob(): void {
    const { context } = this;
    const job = this.nextJob++;
    const demand = this.source.take();
    const { arrival: time, parallelism: desired, jobClass } = demand;
    this.arrived++;
    context.now = time;
    context.observer?.({ kind: 'arrived', time, pool: COORDINATOR, job, desired, jobClass });
    context.network.send(context, this.nextReceiver, { kind: 'arrival', job, demand }, 'outside');
  }

  private findNextJob(): void {
    for (let skipped = 0; ; skipped++) {
      this.nextEventAt = this.source.nextArrival;
      if (this.nextEventAt === Infinity) return;
      this.nextReceiver = this.firstReceiver + this.choose(this.nextJob);
      if (this.isNextJobOwn() || skipped === MOST_SKIPPED_AT_ONCE) return;
      this.skipNextJob();
    }
  }

  private isNextJobOwn(): boolean {
    const { nextReceiver, own } = this;
    return nextReceiver >= own.first && nextReceiver < own.first + own.count;
  }

  private skipNextJob(): void {
    this.source.take();
    this.nextJob++;
  }
}
