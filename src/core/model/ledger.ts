/** What is measured of each job. Actors write here at no cost, and no decision reads it. */
import type { Allocation } from '../placement/policy.js';
import { NumberedItems } from '../structures/numbered-items.js';
import { RunError } from '../support/errors.js';
import type { Demand } from '../workload/job-source.js';
import type { JobEvent } from './measurements.js';
import type { Observer } from './observations.js';
import { isMeasured, type ModelParameters } from './parameters.js';

/** What the statistics are told of a job. Times are in ticks. */
export interface EndedJob {
  number: number;
  arrival: number;
  finish: number;
  parallelism: number;
  /** Actual parallelism. */
  threads: number;
  work: number;
  jobClass: number;
  home: number;
  messages: number;
  /** How many of its threads moved to another pool. */
  moved: number;
  admissionTicks: number;
  /** The time for which it waited on decisions and messages alone. */
  coordinationTicks: number;
  initTicks: number;
  finalTicks: number;
  shares: readonly Allocation[];
}

export const NO_SHARES: readonly Allocation[] = [];

/** One job's measurements while they are being made. */
export class LedgerEntry implements EndedJob {
  readonly arrival: number;
  /** -1 until it has ended. */
  finish = -1;
  readonly parallelism: number;
  threads = 0;
  readonly work: number;
  readonly jobClass: number;
  home = -1;
  messages = 0;
  moved = 0;
  admissionTicks = 0;
  coordinationTicks = 0;
  initTicks = 0;
  finalTicks = 0;
  shares = NO_SHARES;

  /** Since when the job has waited for coordination and nothing else, or else when it last went on. */
  since: number;
  /** The pool that did its part at that time. */
  lastPool = -1;
  sharesEnded = 0;
  /** Whether its coordinator may still send or receive a message about it. */
  isFollowed = true;

  constructor(
    readonly number: number,
    readonly coordinator: number,
    demand: Demand,
  ) {
    this.arrival = demand.arrival;
    this.parallelism = demand.parallelism;
    this.work = demand.work;
    this.jobClass = demand.jobClass;
    this.since = demand.arrival;
  }

  get hasEnded(): boolean {
    return this.finish >= 0;
  }

  noteAdmitted(waitedTicks: number): void {
    this.admissionTicks = waitedTicks;
    this.since += waitedTicks;
  }

  /** A pool has done its part at this time. */
  noteStalled(pool: number, time: number): void {
    if (time < this.since) return;
    this.lastPool = pool;
    this.since = time;
  }

  /** The job goes on at this time, when the first of its coordinator's commands arrives. */
  noteResumed(time: number): void {
    this.coordinationTicks += time - this.since;
    this.since = time;
  }
}

/**
 * The entries of the coordinators on one thread. It hears of an end as soon as the engine does, which may be long
 * before the coordinator can, and retires an entry once the job has ended and its coordinator is done with it.
 */
export class Ledger {
  ended = 0;
  measuredEnded = 0;
  /** The measured jobs cannot all have ended before this, since a message or a decision is under way until then. */
  measuredUntil = 0;
  /** Set only while somebody watches. */
  observer: Observer | null = null;
  private readonly entries: NumberedItems<LedgerEntry>;

  /** `retire` hears of each job whose measurements are final, in an order that depends on the engine. */
  constructor(
    private readonly parameters: ModelParameters,
    usualJobs: number,
    private readonly retire: (job: EndedJob) => void,
  ) {
    this.entries = new NumberedItems(usualJobs);
  }

  open(job: number, coordinator: number, demand: Demand): LedgerEntry {
    const entry = new LedgerEntry(job, coordinator, demand);
    this.entries.add(entry);
    return entry;
  }

  find(job: number): LedgerEntry | undefined {
    return this.entries.get(job);
  }

  /** A job cannot end before this time. */
  noteUnderWay(job: number, until: number): void {
    if (until > this.measuredUntil && isMeasured(job, this.parameters)) this.measuredUntil = until;
  }

  /** For a job with no FINAL, which ends with its last share, before its coordinator hears of that. */
  noteShareEnded(entry: LedgerEntry, pool: number, time: number): void {
    entry.noteStalled(pool, time);
    if (++entry.sharesEnded === entry.shares.length) this.finish(entry);
  }

  note(event: JobEvent): void {
    const entry = this.entries.get(event.job);
    if (entry === undefined) throw new RunError(`a pool spoke of job ${event.job} after it had ended`);
    if (event.kind === 'threadLeft') {
      entry.moved++;
      // Its end will be told to its share.
      entry.messages++;
      return;
    }
    entry.finalTicks = event.finalTicks;
    entry.noteStalled(event.pool, event.time);
    this.finish(entry);
  }

  /** The job's coordinator is done with it. */
  close(entry: LedgerEntry): void {
    entry.isFollowed = false;
    if (entry.hasEnded) this.remove(entry);
  }

  /** At the end of a run, retires the jobs whose coordinators have yet to hear that they ended. */
  flush(): void {
    for (const entry of this.entries.values()) if (entry.hasEnded) this.remove(entry);
  }

  /** In order of arrival. */
  unfinished(): LedgerEntry[] {
    return this.entries
      .values()
      .filter((entry) => !entry.hasEnded)
      .sort((one, other) => one.number - other.number);
  }

  private finish(entry: LedgerEntry): void {
    entry.finish = entry.since;
    this.ended++;
    if (isMeasured(entry.number, this.parameters)) this.measuredEnded++;
    this.observer?.({ kind: 'finished', time: entry.finish, pool: entry.lastPool, job: entry.number });
    if (!entry.isFollowed) this.remove(entry);
  }

  private remove(entry: LedgerEntry): void {
    this.entries.delete(entry);
    this.retire(entry);
  }
}
