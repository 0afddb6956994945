import type { Random } from '../kernel/random.js';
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
}

/** A coordinator's picture of its pools: the last reports, and what it has sent since. */
export class LoadTable implements Beliefs {
  readonly firstPool: number;
  readonly loads: number[];
  readonly jobs: number[];
  readonly ties: Random | undefined;
  totalLoad = 0;
  /** Every pool that takes new work. */
  readonly open: PoolView;
  /** For each class, the pools that it may use. */
  readonly classViews: PoolView[];
  private readonly views: PoolView[];
  private readonly threadsSent: number[];
  private readonly jobsSent: number[];

  constructor(
    readonly sizes: readonly number[],
    classes: readonly { pools?: readonly number[] }[],
    private readonly countsInFlight: boolean,
    { group = { first: 0, count: sizes.length }, ties }: LoadTableOptions = {},
  ) {
    const pools = Array.from({ length: group.count }, (_, index) => group.first + index);
    const zeros = (): number[] => pools.map(() => 0);
    this.firstPool = group.first;
    this.ties = ties;
    this.loads = zeros();
    this.jobs = zeros();
    this.threadsSent = zeros();
    this.jobsSent = zeros();
    this.open = new PoolView(
      this,
      pools.filter((pool) => sizes[pool] > 0),
    );
    this.classViews = classes.map((own) => (own.pools ? new PoolView(this, own.pools) : this.open));
    this.views = [...new Set([this.open, ...this.classViews])];
  }

  takeIn(pool: number, { load, jobs, threadsReceived, jobsReceived }: PoolReport): void {
    const index = pool - this.firstPool;
    if (!this.countsInFlight) this.believe(index, load, jobs);
    else
      this.believe(
        index,
        load + this.threadsSent[index] - threadsReceived,
        jobs + this.jobsSent[index] - jobsReceived,
      );
  }

  /** Sets a pool's load as a protocol knows it, which says nothing of jobs or of what is in flight. */
  setLoad(pool: number, load: number): void {
    this.believe(pool - this.firstPool, load, 0);
  }

  /** Threads that leave a barrier belong to a job that is already in the pool, so they bring no job. */
  noteSent(pool: number, threads: number, jobs = 1): void {
    if (!this.countsInFlight) return;
    const index = pool - this.firstPool;
    this.threadsSent[index] += threads;
    this.jobsSent[index] += jobs;
    this.believe(index, this.loads[index] + threads, this.jobs[index] + jobs);
  }

  private believe(index: number, load: number, jobs: number): void {
    this.totalLoad += load - this.loads[index];
    this.loads[index] = load;
    this.jobs[index] = jobs;
    for (const view of this.views) view.refresh(this.firstPool + index);
  }
}
