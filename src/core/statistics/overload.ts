/** Finds, early in a run, that the offered load is clearly over 1. */

import { queuedJobsOf } from '../model/measurements.js';
import { capacityLeft } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { sum } from '../support/sum.js';
import { formatNumber } from '../support/words.js';
import { FaultBacklog } from './fault-backlog.js';
import { EarlierQueues, herdThreads, slowestNewsTicks } from './herding.js';
import { decidingLoad, leastOfferedLoad, offeredLoadIn, variability } from './offered-load.js';
import { ReadingTest } from './reading.js';
import type { EarlyStop } from './result.js';
import { backlogByChance, SAMPLE_JOBS } from './saturation.js';
import { type Glance, jobsIn, type Snapshot, waitingIn, windowBetween } from './snapshot.js';

/** No load nearer to 1 than this is clearly over it. */
const LEAST_EXCESS = 0.05;
/** Standard errors by which a measured load must pass that. */
const DOUBT = 3;
/** Jobs that end in a stage. */
const FEWEST_IN_A_STAGE = 500;

/** A backlog is past doubt beyond both of these. */
const BACKLOG_JOBS = 2000;
const BACKLOG_FOR_EACH_PROCESSOR = 10;
/** With the limit on jobs, this bounds memory whatever the cause. */
const MOST_WAITING_THREADS = 4_000_000;

export type Overload = Pick<EarlyStop, 'cause' | 'offeredLoad'>;

/**
 * Follows a spell of congestion in stages. Overheads depend on the load, so only those of a congested system say
 * whether it can catch up.
 */
export class OverloadTest {
  readonly faults: FaultBacklog;
  readonly reading: ReadingTest;
  /** The start of the present spell, and the end of each stage since. */
  private marks: Snapshot[] = [];
  private readonly earlierQueues = new EarlierQueues();
  private readonly spread: number;
  private readonly clearLoad: number;
  /** What is overloaded by the scenario's own figures. */
  private readonly foretold: Overload['cause'] | undefined;

  constructor(
    private readonly plan: Plan,
    readonly hasOwnPolicy: boolean,
  ) {
    const { workload, run } = plan.scenario;
    this.faults = new FaultBacklog(plan);
    this.reading = new ReadingTest(plan, this.faults);
    this.spread = variability(plan.scenario);
    // A run too short to fall behind by more than chance is left to the tests at its end.
    this.clearLoad = 1 + Math.max(LEAST_EXCESS, backlogByChance(run.jobs, this.spread) / run.jobs);
    const [processors, deciding] = [leastOfferedLoad(plan), decidingLoad(plan)];
    if (workload.load >= capacityLeft(plan) || Math.max(processors, deciding) > this.clearLoad)
      this.foretold = deciding > processors ? 'coordinator' : 'processors';
  }

  get spellStart(): Snapshot | undefined {
    return this.marks[0];
  }

  /** A pool's queue of up to this many threads may be a herd's. */
  get herdThreads(): number {
    return Math.max(herdThreads(this.plan), this.earlierQueues.herdThreads);
  }

  /** Whether the backlog is so large that the run should stop now. */
  isOverwhelmed(glance: Glance): boolean {
    const { statuses, arrived } = glance;
    const queues = statuses.map(waitingIn);
    if (this.hasOwnPolicy)
      this.earlierQueues.note(
        arrived,
        queues.reduce((one, other) => Math.max(one, other)),
      );
    this.faults.note(glance);
    const isPastDoubt =
      jobsIn(glance) - this.faults.jobs > Math.max(BACKLOG_JOBS, backlogByChance(arrived, this.spread));
    if (jobsIn(glance) > LIMITS.backlog || sum(queues) > MOST_WAITING_THREADS) {
      if (isPastDoubt || this.foretold || this.faults.jobs === 0) return true;
      throw new InputError(
        `${this.plan.origin}: faults hold up ${formatNumber(jobsIn(glance))} jobs, which is past the limit on a backlog; shorten the cuts or pauses`,
      );
    }
    const herd = this.herdThreads;
    const waiting = sum(queues.filter((threads) => threads > herd)) + queuedJobsOf(glance);
    return isPastDoubt && waiting > BACKLOG_FOR_EACH_PROCESSOR * sum(statuses.map(({ size }) => size));
  }

  /** Follows the spell, and says whether it begins or a stage of it ends, so that `judge` needs a snapshot. */
  look(glance: Glance): boolean {
    const { time, arrived, ended, statuses } = glance;
    const last = this.marks.at(-1);
    const areJobsQueued = queuedJobsOf(glance) > 0;
    if (this.foretold) {
      if (last) return arrived - last.arrived >= SAMPLE_JOBS;
      return areJobsQueued || statuses.some(({ load, size }) => load > size);
    }
    if (!areJobsQueued && sum(statuses.map(({ load, size }) => load - size)) <= 0) {
      this.marks = [];
      return false;
    }
    if (!last) return this.areOverheadsLasting();
    // A stage outlasts the jobs that it began with, the stages before it, and the news of the congestion.
    const jobs = Math.max(FEWEST_IN_A_STAGE, jobsIn(last), last.ended - this.marks[0].ended);
    return ended - last.ended >= jobs && time - last.time >= 2 * slowestNewsTicks(this.plan);
  }

  judge(now: Snapshot): Overload | null {
    const [start, middle] = [this.marks.at(-2), this.marks.at(-1)];
    this.marks.push(now);
    if (!middle) return null;
    if (this.foretold === 'coordinator')
      return { cause: 'coordinator', offeredLoad: decidingLoad(this.plan) };
    const offeredLoad = Math.max(this.loadBetween(middle, now), leastOfferedLoad(this.plan));
    const isOverloaded = this.foretold || (start && this.keepsFallingBehind(start, middle, now));
    return isOverloaded ? { cause: 'processors', offeredLoad } : null;
  }

  /** Pools that are resized, or a user's own placement, may yet shed any overhead that has been seen. */
  private areOverheadsLasting(): boolean {
    return !this.hasOwnPolicy && !this.plan.scenario.policy.resizePools;
  }

  private keepsFallingBehind(start: Snapshot, middle: Snapshot, now: Snapshot): boolean {
    const [before, latest] = [this.loadBetween(start, middle), this.loadBetween(middle, now)];
    // Overheads that are falling are taken to fall twice as far again.
    const lasting = Math.min(before, latest - 2 * Math.max(0, before - latest));
    const error = Math.sqrt(this.spread / (now.ended - start.ended));
    return (
      lasting * (1 - DOUBT * error) > 1 + LEAST_EXCESS &&
      offeredLoadIn(this.plan, now.pools) > this.clearLoad &&
      jobsIn(now) > jobsIn(middle) &&
      jobsIn(now) - jobsIn(start) - this.faults.jobs >
        backlogByChance(now.arrived - start.arrived, this.spread)
    );
  }

  private loadBetween(from: Snapshot, to: Snapshot): number {
    return offeredLoadIn(this.plan, windowBetween(from, to).pools);
  }
}
