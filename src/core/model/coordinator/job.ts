import type { ForkingJob } from '../../placement/policy.js';
import type { Demand } from '../../workload/job-source.js';
import { type LedgerEntry, NO_SHARES } from '../ledger.js';

/** A job as its coordinator knows it. */
export class Job implements ForkingJob {
  state = 0;
  readonly parallelism: number;
  readonly jobClass: number;

  home = -1;
  /** The threads that it claimed in its home while in INIT. */
  claim = 0;
  shares = NO_SHARES;
  /** Actual parallelism. */
  threads = 0;
  /** Pools that have yet to answer a probe, or to report the end of the present phase. */
  awaitedReplies = 0;
  /** How often it has queued for a decision. */
  decisionsAsked = 0;
  /** The answers that are still to come to probes for which it no longer waits. */
  lateAnswers = 0;
  /** Whether only those answers keep its coordinator from forgetting it. */
  isSettled = false;
  /** The tick at which it joined the queue that it is in, for admission or for a decision. */
  queuedAt = 0;

  constructor(
    readonly number: number,
    readonly className: string,
    readonly demand: Demand,
    /** The coordinator only writes here. */
    readonly entry: LedgerEntry,
  ) {
    this.parallelism = demand.parallelism;
    this.jobClass = demand.jobClass;
  }

  get work(): number {
    return this.demand.work;
  }

  get estimate(): number {
    return this.demand.estimate;
  }
}
