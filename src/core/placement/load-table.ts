import type { Random } from '../kernel/random.js';
import type { Freshness } from './claims.js';
import { type Beliefs, PoolView } from './pool-view.js';

/** What a pool said of itself, with all that it had received from this table's owner by then. */
export interface PoolReport {
  load: number;
  jobs: number;
  threadsReceived: number;
  jobsReceived: number;
}

export interface LoadTableOptions {
  /** The pools that the table covers. All of them, if left out. */
  group?: { first: number; count: number };
  /** Breaks ties among pools. They go to the lowest number if it is left out. */
  ties?: Random;
  /** Left out if every change of load is known at once. */
  delays?: {
    /** Given where pools leave out the periodic reports that only repeat the last: when the latest was sent. */
    lastPeriodAt?: (now: number) => number;
  };
}

/** A coordinator's picture of its pools: the last reports, and what it has sent since. */
export class LoadTable implements Beliefs, Freshness {
  readonly firstPool: number;
  readonly loads: number[];
  readonly jobs: number[];
  readonly ties: Random | undefined;
  readonly freshness: Freshness = this;
  totalLoad = 0;
  /** Every pool that takes new work. */
  readonly open: PoolView;
  /** For each class, the pools that it may use. */
  readonly classViews: PoolView[];
  private readonly views: PoolView[];
  private readonly threadsSent: number[];
  private readonly jobsSent: number[];
  /** Of each pool's believed report: the threads that it included, and when it was sent. */
  private readonly threadsReceived: number[];
  private readonly reportedAt: number[];
  private readonly delays: LoadTableOptions['delays'];

  constructor(
    readonly sizes: readonly number[],
    classes: readonly { pools?: readonly number[] }[],
    private readonly countsInFlight: boolean,
    { group = { first: 0, count: sizes.length }, ties, delays }: LoadTableOptions = {},
  ) {
    const pools = Array.from({ length: group.count }, (_, index) => group.first + index);
    const zeros = (): number[] => pools.map(() => 0);
    this.firstPool = group.first;
    this.ties = ties;
    this.loads = zeros();
    this.jobs = zeros();
    this.threadsSent = zeros();
    this.jobsSent = zeros();
    this.threadsReceived = zeros();
    this.reportedAt = zeros();
    this.delays = delays;
    this.open = new PoolView(
      this,
      pools.filter((pool) => sizes[pool] > 0),
    );
    this.classViews = classes.map((own) => (own.pools ? new PoolView(this, own.pools) : this.open));
    this.views = [...new Set([this.open, ...this.classViews])];
  }

  takeIn(pool: number, { load, jobs, threadsReceived, jobsReceived }: PoolReport, sentAt = 0): void {
    const index = pool - this.firstPool;
    this.threadsReceived[index] = threadsReceived;
    this.reportedAt[index] = sentAt;
    if (!this.countsInFlight) this.believe(index, load, jobs);
    else
      this.believe(
        index,
        load + this.threadsSent[index] - threadsReceived,
        jobs + this.jobsSent[index] - jobsReceived,
      );
  }

  /** Sets a pool's load as a protocol knows it, which says nothing of jobs or of what is in flight. */
  setLoad(pool: number, load: number, now: number): void {
    const index = pool - this.firstPool;
    this.threadsReceived[index] = this.threadsSent[index];
    this.reportedAt[index] = now;
    this.believe(index, load, 0);
  }

  ageTicks(pool: number, now: number): number {
    const { delays } = this;
    return delays ? now - (delays.lastPeriodAt?.(now) ?? this.reportedAt[pool - this.firstPool]) : 0;
  }

  inFlight(pool: number): number {
    const index = pool - this.firstPool;
    return this.delays ? this.threadsSent[index] - this.threadsReceived[index] : 0;
  }

  /** Threads that leave a barrier belong to a job that is already in the pool, so they bring no job. */
  noteSent(pool: number, threads: number, jobs = 1): void {
    const index = pool - this.firstPool;
    this.threadsSent[index] += threads;
    this.jobsSent[index] += jobs;
    if (this.countsInFlight) this.believe(index, this.loads[index] + threads, this.jobs[index] + jobs);
  }

  private believe(index: number, load: number, jobs: number): void {
    this.totalLoad += load - this.loads[index];
    this.loads[index] = load;
    this.jobs[index] = jobs;
    for (const view of this.views) view.refresh(this.firstPool + index);
  }
}
