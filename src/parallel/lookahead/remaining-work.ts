import { isMeasured } from '../../model/parameters.js';
import type { PoolContext } from '../../model/pool/context.js';
import type { LocalJob, Thread } from '../../model/pool/entities.js';
import type { LocalJobs } from '../../model/pool/local-jobs.js';
import type { ProcessorSharing } from '../../model/pool/processor-sharing.js';
import type { LoadFloor, Lookahead } from './lookahead.js';
import type { MechanismBound } from './mechanisms.js';

/** With more threads than this for each processor, a look at every thread costs more than it saves. */
const MOST_THREADS_A_PROCESSOR = 24;
const FLOOR_SEARCH_PASSES = 4;

export interface BoundedPool {
  context: PoolContext;
  localJobs: LocalJobs;
  mechanisms: readonly MechanismBound[];
}

/** Bounds that rest on one fact: whatever else arrives, no thread works faster than one processor does. */
export abstract class RemainingWorkLookahead<Sharing extends ProcessorSharing> implements Lookahead {
  changeAt = Infinity;
  earliestRequestTime = Infinity;
  protected readonly context: PoolContext;
  protected readonly localJobs: LocalJobs;
  private readonly mechanisms: readonly MechanismBound[];

  constructor(
    { context, localJobs, mechanisms }: BoundedPool,
    protected readonly sharing: Sharing,
  ) {
    this.context = context;
    this.localJobs = localJobs;
    this.mechanisms = mechanisms;
  }

  /** A thread cannot finish its present stretch of work before this. */
  protected abstract earliestStop(thread: Thread): number;

  /** No thread stops before this, unless a mechanism acts first. */
  protected abstract firstStop(nextEventAt: number, isOverloaded: boolean): number;

  update(nextEventAt: number): void {
    const isOverloaded = this.context.load > MOST_THREADS_A_PROCESSOR * this.sharing.size;
    let changeAt = this.firstStop(nextEventAt, isOverloaded);
    let requestAt = Infinity;
    for (const bound of this.mechanisms) {
      requestAt = Math.min(requestAt, bound.earliestEffect());
      changeAt = Math.min(changeAt, bound.mechanism.dueAt, requestAt);
    }
    requestAt = Math.min(requestAt, isOverloaded ? changeAt : this.firstAwaitedEnd());
    this.changeAt = Math.max(changeAt, nextEventAt);
    this.earliestRequestTime = Math.max(requestAt, nextEventAt);
  }

  measuredUntil(): number {
    const { now, parameters } = this.context;
    let lastEnd = now;
    let ticksLeft = 0;
    for (const localJob of this.localJobs.all()) {
      if (!isMeasured(localJob.job, parameters)) continue;
      for (const thread of localJob.threads) {
        lastEnd = Math.max(lastEnd, this.earliestStop(thread) + thread.later);
        // A fluid pool rounds the remaining work up, by less than a tick.
        ticksLeft += thread.count * (this.sharing.remainingAt(thread, now) + thread.later - 1);
      }
    }
    const allBusyUntil = now + Math.floor(ticksLeft / Math.max(1, this.sharing.size, parameters.growsTo));
    // Work that may be shared out again says nothing about when any one thread ends.
    return parameters.processControlTicks > 0 ? allBusyUntil : Math.max(lastEnd, allBusyUntil);
  }

  /** Each pass tries the mean of the stops that came before the last try, so that more threads outlast it. */
  floorAbove(load: number): LoadFloor | null {
    const { context, localJobs } = this;
    const { io, processControlTicks } = context.parameters;
    if (io || processControlTicks > 0 || context.load > MOST_THREADS_A_PROCESSOR * this.sharing.size)
      return null;
    let until = Infinity;
    for (let pass = 0; pass < FLOOR_SEARCH_PASSES && until > this.changeAt; pass++) {
      const early = { threads: 0, ticks: 0 };
      this.addStopsBefore(until, localJobs.awaited, early);
      this.addStopsBefore(until, localJobs.unawaited, early);
      if (context.load - early.threads > load) return { load: context.load - early.threads, until };
      until = context.now + Math.floor(early.ticks / early.threads);
    }
    return null;
  }

  /** Counts the threads that may stop before a time, and sums the ticks until they may. */
  private addStopsBefore(
    time: number,
    localJobs: LocalJob[],
    sums: { threads: number; ticks: number },
  ): void {
    const { now } = this.context;
    for (const { threads } of localJobs) {
      for (const thread of threads) {
        const stop = this.earliestStop(thread);
        const count = +(stop < time) * thread.count;
        sums.threads += count;
        sums.ticks += count * (stop - now);
      }
    }
  }

  /** A local job makes its request when its last thread ends. */
  private firstAwaitedEnd(): number {
    let first = Infinity;
    for (const { threads } of this.localJobs.awaited) {
      let last = 0;
      for (const thread of threads) {
        const end = this.earliestStop(thread) + thread.later;
        if (end > last) last = end;
      }
      if (threads.length > 0 && last < first) first = last;
    }
    return first;
  }
}
