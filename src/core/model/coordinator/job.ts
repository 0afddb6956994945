import type { Allocation, ForkingJob } from '../../placement/policy.js';
import type { Demand } from '../../workload/job-source.js';

const NO_SHARES: readonly Allocation[] = [];

/** A job as its coordinator knows it, and what is measured of it. Times are in ticks. */
export class Job implements ForkingJob {
  state = 0;
  readonly arrival: number;
  readonly parallelism: number;
  readonly work: number;
  readonly bandwidth: number;
  readonly estimate: number;
  readonly jobClass: number;
  readonly key: number;

  /** The number of its coordinator; -1 until it has been sent to one. */
  coordinator = -1;
  home = -1;
  /** The threads that it claimed in its home while in INIT. */
  claim = 0;
  shares = NO_SHARES;
  /** Actual parallelism. */
  threads = 0;
  /** Pools that have yet to answer a probe, or to report the end of the present phase. */
  awaitedReplies = 0;
  /** When it joined the queue that it is in, for admission or for a decision. */
  queuedAt = 0;

  /** Since when the job has waited for coordination and nothing else. */
  stalledSince: number;
  /** The pool that did its part at that time. */
  lastPool = -1;
  admissionTicks = 0;
  coordinationTicks = 0;
  initTicks = 0;
  finalTicks = 0;
  messages = 0;
  sharesEnded = 0;
  /** It cannot end before this, since a message or a decision about it is under way until then. */
  inTransitUntil = 0;
  /** -1 until it has ended. */
  finish = -1;

  constructor(
    readonly number: number,
    readonly className: string,
    demand: Demand,
  ) {
    this.arrival = demand.arrival;
    this.parallelism = demand.parallelism;
    this.work = demand.work;
    this.bandwidth = demand.bandwidth;
    this.estimate = demand.estimate;
    this.jobClass = demand.jobClass;
    this.key = demand.key;
    this.stalledSince = demand.arrival;
  }

  get hasEnded(): boolean {
    return this.finish >= 0;
  }

  noteAdmitted(time: number): void {
    this.admissionTicks = time - this.queuedAt;
    this.stalledSince += this.admissionTicks;
  }

  /** A pool has done its part at this time, and its message arrives at the other. */
  noteStalled(pool: number, time: number, arrivesAt: number): void {
    if (time >= this.stalledSince) this.lastPool = pool;
    this.stalledSince = Math.max(this.stalledSince, time);
    this.inTransitUntil = Math.max(this.inTransitUntil, arrivesAt);
  }

  /** It goes on at this time, when the coordinator's commands arrive. */
  noteResumed(time: number): void {
    this.coordinationTicks += time - this.stalledSince;
    this.stalledSince = time;
    this.inTransitUntil = time;
  }
}
