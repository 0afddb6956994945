/** How long the backlog takes to return to its usual level after a fault. docs/results.md gives the method. */
import { toTicks, toUnits } from '../kernel/ticks.js';
import type { EndedJob } from '../model/ledger.js';
import { type MeasuredSpan, oneOffFaults } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { IndexedHeap } from '../structures/indexed-heap.js';
import { hasFreshJobs } from './estimator.js';
import { estimate } from './interval.js';
import type { Recovery } from './result.js';
import { TimeSeries } from './time-series.js';

/** In standard deviations over the usual backlog. */
const LEVEL = { raised: 3, back: 1 };
/** The part of the time before the first fault in which the machine is taken to fill. */
const FILLING = 1 / 4;
/** A usual level needs this many arrivals, and this many for each job in the system. */
const FEWEST_ARRIVALS = { inAll: 50, forEachJob: 5 };

/** The first of these that any replication has stands for them all. */
const STATUSES: Recovery['status'][] = ['not recovered', 'no usual level', 'not over', 'recovered'];

class Finish {
  heapIndex = -1;

  constructor(readonly time: number) {}

  precedes(other: Finish): boolean {
    return this.time < other.time;
  }
}

/** The mean and the spread of the backlog between two ticks. */
class UsualLevel {
  private arrivals = 0;
  private ticks = 0;
  private jobTicks = 0;
  private squareTicks = 0;

  constructor(
    private readonly from: number,
    private readonly to: number,
  ) {}

  addArrival(time: number): void {
    if (time >= this.from && time < this.to) this.arrivals++;
  }

  addBacklog(jobs: number, from: number, to: number): void {
    const ticks = Math.max(0, Math.min(to, this.to) - Math.max(from, this.from));
    this.ticks += ticks;
    this.jobTicks += jobs * ticks;
    this.squareTicks += jobs * jobs * ticks;
  }

  /** Null if too little was seen. */
  get mean(): number | null {
    const mean = this.jobTicks / this.ticks;
    return this.arrivals >= Math.max(FEWEST_ARRIVALS.inAll, FEWEST_ARRIVALS.forEachJob * mean) ? mean : null;
  }

  /** The mean response time, by Little's law. */
  get responseTicks(): number {
    return this.jobTicks / Math.max(1, this.arrivals);
  }

  isPassedBy(jobs: number, deviations: number): boolean {
    const { mean } = this;
    if (mean === null) return false;
    // A short look misses slow swings, so the variance is at least that of jobs which never wait for each other.
    const variance = Math.max(1, mean, this.squareTicks / this.ticks - mean * mean);
    return jobs > mean + deviations * Math.sqrt(variance);
  }
}

/** Follows the backlog of one replication, exactly, from its ended jobs. They must come in order of arrival. */
class Backlog {
  private readonly finishes = new IndexedHeap<Finish>();
  private time: number;
  private readonly usual: UsualLevel;
  /** For each fault that has ended, how long the backlog stayed raised; Infinity while it still is. */
  private readonly raisedTicks: number[] = [];
  /** The times of the faults before this one are final. */
  private firstOpen = 0;

  constructor(
    private readonly faults: readonly [number, number][],
    private readonly series: TimeSeries,
    from: number,
  ) {
    const firstFault = faults.find(([, end]) => end > from)?.[0] ?? from;
    this.time = from;
    this.usual = new UsualLevel(from + FILLING * (firstFault - from), firstFault);
  }

  add({ arrival, finish }: EndedJob): void {
    this.endJobsBy(arrival);
    this.holdUntil(arrival);
    this.finishes.add(new Finish(finish));
    this.usual.addArrival(arrival);
    this.series.addJob(arrival, finish - arrival);
  }

  endJobsBy(time: number): void {
    const { finishes } = this;
    for (let next = finishes.top; next && next.time <= time; next = finishes.top) {
      this.holdUntil(next.time);
      finishes.remove(next);
    }
  }

  recoveryFrom(fault: number): Pick<Recovery, 'status' | 'time' | 'usualBacklog'> {
    const [ticks, usualBacklog] = [this.raisedTicks.at(fault), this.usual.mean];
    if (ticks === undefined) return { status: 'not over', time: null, usualBacklog };
    if (usualBacklog === null) return { status: 'no usual level', time: null, usualBacklog };
    return ticks === Infinity
      ? { status: 'not recovered', time: null, usualBacklog }
      : { status: 'recovered', time: toUnits(ticks), usualBacklog };
  }

  private holdUntil(until: number): void {
    const { time, faults, usual, raisedTicks } = this;
    if (until <= time) return;
    const jobs = this.finishes.items.length;
    this.series.addBacklog(jobs, time, until);
    usual.addBacklog(jobs, time, until);
    while (raisedTicks.length < faults.length && faults[raisedTicks.length][1] < until) raisedTicks.push(0);
    for (let fault = this.firstOpen; fault < raisedTicks.length; fault++) {
      const sinceEnd = time - faults[fault][1];
      // Jobs go on ending in a fault, so its backlog may show only while those that it held up are running.
      const mayRise = sinceEnd <= usual.responseTicks;
      if (mayRise && usual.isPassedBy(jobs, LEVEL.raised)) raisedTicks[fault] = Infinity;
      else if (raisedTicks[fault] === Infinity && !usual.isPassedBy(jobs, LEVEL.back))
        raisedTicks[fault] = sinceEnd;
      if (fault === this.firstOpen && !mayRise && raisedTicks[fault] < Infinity) this.firstOpen++;
    }
    this.time = until;
  }
}

/** What a run with cuts or pauses shows over time. */
export class FaultResponse {
  readonly series: TimeSeries;
  private readonly faults: [number, number][];
  private backlog: Backlog;
  /** By fault, and then by replication. */
  private readonly found: ReturnType<Backlog['recoveryFrom']>[][];

  constructor(private readonly plan: Plan) {
    this.series = new TimeSeries(plan);
    this.faults = oneOffFaults(plan);
    this.found = this.faults.map(() => []);
    this.backlog = this.newBacklog();
  }

  add(job: EndedJob): void {
    this.backlog.add(job);
  }

  endReplication(): void {
    // Generated jobs go on arriving after the last measured one, unseen, so their backlog is known only until then.
    if (!hasFreshJobs(this.plan.scenario)) this.backlog.endJobsBy(Infinity);
    for (const [fault, found] of this.found.entries()) found.push(this.backlog.recoveryFrom(fault));
    this.backlog = this.newBacklog();
  }

  /** Leaves out the faults that would have begun after the run. */
  recovery({ to }: MeasuredSpan): Recovery[] {
    const begun = this.found.filter((_, fault) => this.faults[fault][0] <= to);
    return begun.map((found, fault) => {
      const { mean: time, halfWidth } = estimateIfKnown(found.map((each) => each.time));
      return {
        from: toUnits(this.faults[fault][0]),
        to: toUnits(this.faults[fault][1]),
        status: STATUSES.find((status) => found.some((each) => each.status === status)) as Recovery['status'],
        time,
        halfWidth,
        usualBacklog: estimateIfKnown(found.map(({ usualBacklog }) => usualBacklog)).mean,
      };
    });
  }

  private newBacklog(): Backlog {
    return new Backlog(this.faults, this.series, toTicks(this.plan.expectedSpan.from));
  }
}

function estimateIfKnown(values: readonly (number | null)[]): Record<'mean' | 'halfWidth', number | null> {
  return values.includes(null) ? { mean: null, halfWidth: null } : estimate(values as number[]);
}

/** Whether a fault that happens once may have raised the backlog. */
export function wasDisturbed(recovery: readonly Recovery[] = []): boolean {
  return recovery.some(({ time }) => time !== 0);
}

/** The longest time to recover from any of the faults. Null if there is none, or one of the times is not known. */
export function longestRecovery(recovery: readonly Recovery[] = []): number | null {
  const times = recovery.map(({ time }) => time);
  return times.length === 0 || times.includes(null) ? null : Math.max(...(times as number[]));
}
