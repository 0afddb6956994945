/** What the panel notes of one run. It needs the sequential engine, whose observations come in order of time. */
import { MAX_TICKS, toTicks, toUnits } from '../../../core/kernel/ticks.js';
import type { Decided, LoadChanged, Observation } from '../../../core/model/observations.js';
import { isMeasured } from '../../../core/model/parameters.js';
import type { Watcher } from '../../../core/run/watch.js';
import { oneOffFaults } from '../../../core/scenario/fault-times.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { isPassed, linkOf } from '../checkers/network.js';

/** Later jobs add little evidence, and would take memory. */
const MOST_JOBS_KEPT = 100_000;
/** Two jobs in a row often share a pool by chance. */
const SHORTEST_HERD = 3;

export interface SeenJob {
  desired: number;
  work: number;
  jobClass: number;
  threads: number;
  arrival: number;
  /** Undefined if the run was stopped first. */
  finish?: number;
}

export const DEEDS = ['home', 'threadsIn', 'threadsOut', 'message'] as const;
export type Deed = (typeof DEEDS)[number];

/** A stretch of time, in ticks, and how often each pool did each thing in it. */
export interface Period {
  from: number;
  to: number;
  counts: Record<Deed, number>[];
}

export interface SeenPool {
  size: number;
  load: number;
  homes: number;
  threads: number;
  /** The time for which half of its processors or more were idle while threads queued in other pools. */
  wastedTicks: number;
}

export class RunRecord implements Watcher {
  readonly from = 0;
  readonly nextStop = MAX_TICKS;
  /** The measured jobs, by number. */
  readonly jobs = new Map<number, SeenJob>();
  readonly pools: SeenPool[];
  /** `followers` went to the same pool as the jobs before them, though it was full and another had room. */
  readonly herds = { forks: 0, followers: 0, longest: 0, longestQueue: 0 };
  /** Well before the first fault that ends, and well after the last. Null if there is no such fault. */
  readonly aroundFault: { before: Period; after: Period; from: number; to: number } | null;
  time = 0;
  /** For each coordinator, the pool of its last job, and how many in a row went there. */
  private readonly streaks: { pool: number; length: number }[] = [];
  private poolsWithQueue = 0;
  private poolsWithRoom: number;
  /** The time so far in which some pool had a queue, and what that was at each pool's last change. */
  private queueTicks = 0;
  private readonly queueTicksAtChange: number[];
  private changedAt = 0;

  constructor(private readonly plan: Plan) {
    this.pools = plan.poolSizes.map((size) => ({ size, load: 0, homes: 0, threads: 0, wastedTicks: 0 }));
    this.poolsWithRoom = plan.machine.pools.length;
    this.queueTicksAtChange = plan.poolSizes.map(() => 0);
    this.aroundFault = periodsAroundFault(plan);
  }

  /** A job that has not ended counts with its time so far. */
  responseOf({ arrival, finish = this.time }: SeenJob): number {
    return toUnits(finish - arrival);
  }

  see(seen: Observation): void {
    if (seen.kind === 'load') this.changeLoad(seen);
    else if (seen.kind === 'decided') this.noteDecision(seen);
    else if (seen.kind === 'arrived') {
      const { job, desired, jobClass, time: arrival } = seen;
      if (isMeasured(job, this.plan.parameters) && this.jobs.size < MOST_JOBS_KEPT)
        this.jobs.set(job, { desired, jobClass, arrival, work: 0, threads: 0, finish: undefined });
    } else if (seen.kind === 'finished') {
      const job = this.jobs.get(seen.job);
      if (job) job.finish = seen.time;
    } else if (seen.kind === 'threadMoved') {
      this.pools[seen.to].threads++;
      this.count('threadsOut', seen.pool, seen.time);
      this.count('threadsIn', seen.to, seen.time);
    } else if (isPassed(seen) && seen.message === 'protocol') {
      const { pool } = linkOf(seen).from;
      if (pool !== undefined) this.count('message', pool, seen.time);
    }
  }

  caughtUp(): void {}

  runEnded(time: number): void {
    this.time = time;
    for (const [pool, { load, size }] of this.pools.entries()) this.changeLoad({ time, pool, load, size });
  }

  private changeLoad({ time, pool: number, load, size }: Omit<LoadChanged, 'kind'>): void {
    const pool = this.pools[number];
    if (this.poolsWithQueue > 0) this.queueTicks += time - this.changedAt;
    this.changedAt = time;
    if (2 * pool.load <= pool.size) pool.wastedTicks += this.queueTicks - this.queueTicksAtChange[number];
    this.queueTicksAtChange[number] = this.queueTicks;
    this.poolsWithQueue += Number(load > size) - Number(pool.load > pool.size);
    this.poolsWithRoom += Number(load < size) - Number(pool.load < pool.size);
    pool.load = load;
    pool.size = size;
  }

  private noteDecision({ decision, coordinator, job: number, home, shares, work, time }: Decided): void {
    if (decision === 'group') return;
    if (decision !== 'fork') {
      this.pools[home].homes++;
      this.count('home', home, time);
    }
    if (shares.length === 0) return;
    const job = this.jobs.get(number);
    if (job) job.work = work;
    for (const { pool, threads } of shares) {
      this.pools[pool].threads += threads;
      if (job) job.threads += threads;
    }
    // What a fault does to the queues is judged apart.
    if (time >= (this.aroundFault?.from ?? Infinity)) return;
    this.noteFork(
      coordinator,
      shares.reduce((most, share) => (share.threads > most.threads ? share : most)).pool,
    );
  }

  private noteFork(coordinator: number, pool: number): void {
    const { herds } = this;
    const { load, size } = this.pools[pool];
    const last = this.streaks[coordinator];
    const length = last?.pool === pool ? last.length + 1 : 1;
    this.streaks[coordinator] = { pool, length };
    herds.forks++;
    herds.longestQueue = Math.max(herds.longestQueue, load - size);
    herds.longest = Math.max(herds.longest, length);
    if (length >= SHORTEST_HERD && load >= size && this.poolsWithRoom > 0) herds.followers++;
  }

  private count(deed: Deed, pool: number, time: number): void {
    if (!this.aroundFault) return;
    for (const { from, to, counts } of [this.aroundFault.before, this.aroundFault.after])
      if (time >= from && time < to) counts[pool][deed]++;
  }
}

/** The first period leaves out a protocol's start, and the second leaves a cautious policy time to trust a pool again. */
function periodsAroundFault(plan: Plan): RunRecord['aroundFault'] {
  const [start, end] = [toTicks(plan.expectedSpan.from), toTicks(plan.expectedSpan.to)];
  const faults = oneOffFaults(plan).filter(([from]) => from < end);
  if (faults.length === 0) return null;
  const [from, to] = [faults[0][0], faults[faults.length - 1][1]];
  // So that a period is as long as the fault at least, and begins no sooner after it.
  if (from <= start || end - to < 2 * (to - from)) return null;
  const period = (begins: number, ends: number): Period => ({
    from: begins,
    to: ends,
    counts: plan.poolSizes.map(() => ({ home: 0, threadsIn: 0, threadsOut: 0, message: 0 })),
  });
  return { from, to, before: period(start + (from - start) / 4, from), after: period((to + end) / 2, end) };
}
