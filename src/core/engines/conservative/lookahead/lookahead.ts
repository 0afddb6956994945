import { isMeasured } from '../../../model/parameters.js';
import type { PoolContext } from '../../../model/pool/context.js';
import type { LocalJob, Thread } from '../../../model/pool/entities.js';
import { type FluidPool, FluidSharing } from '../../../model/pool/fluid/fluid-pool.js';
import type { LocalJobs } from '../../../model/pool/local-jobs.js';
import type { Mechanism, ProcessorSharing } from '../../../model/pool/parts.js';

/** Lower bounds on what a pool will do, which let the synchronizer run it far ahead in one go. */
export interface Lookahead {
  /** Whether a new thread is known to take at least its work, and to hasten no other thread. */
  readonly newThreadsOnlyDelay: boolean;
  /** The load cannot change before this, unless a command arrives. */
  readonly changeAt: number;
  /** The pool cannot send a request before this, unless it answers a command that has yet to arrive. */
  readonly earliestRequestTime: number;
  /** Renews both bounds after the pool has run. */
  update(nextEventAt: number): void;
  /** The measured jobs that are in the pool cannot all have ended before this. */
  measuredUntil(): number;
  /**
   * When the last so many threads can stop at the earliest, latest first: the load stays above `n` until entry `n`.
   * The count is at most the load, and the next call overwrites the answer. Null if nothing is known past `changeAt`.
   */
  lastStops(count: number): Float64Array | null;
}

/** Holds for any pool, since nothing happens in one before its next event. */
export class NoLookahead implements Lookahead {
  readonly newThreadsOnlyDelay = false;
  changeAt = Infinity;
  earliestRequestTime = Infinity;

  update(nextEventAt: number): void {
    this.changeAt = nextEventAt;
    this.earliestRequestTime = nextEventAt;
  }

  measuredUntil(): number {
    return 0;
  }

  lastStops(): null {
    return null;
  }
}

/** Up to this size, a pool's searches are short, and save more in visits and rounds than they cost. */
export const LARGEST_ORDINARY_POOL = 128;
/** A search is short in an ordinary pool that has no more threads and jobs than this. */
const MOST_ITEMS_IN_A_SHORT_SEARCH = 1024;
/** Elsewhere, the mean number of threads, jobs and processors that one kind of search may look at in a visit. */
const STEPS_A_VISIT = { ordinary: 4096, large: 64 };

type Search = 'firstStop' | 'awaitedEnd' | 'measuredEnd' | 'lastStops';

/** With more threads than this for each processor, a look at every thread costs more than it saves. */
const MOST_THREADS_A_PROCESSOR = 24;
/** The search for the last threads to stop takes time in proportion to their number. */
const MOST_LAST_STOPS = 128;
/** Room for that search, latest first. */
const lastStops = new Float64Array(MOST_LAST_STOPS);

export interface MechanismBound {
  mechanism: Mechanism;
  /** The earliest time at which it could make a request, or end a thread sooner than its work suggests. */
  earliestEffect(): number;
}

export interface BoundedPool {
  context: PoolContext;
  localJobs: LocalJobs;
  mechanisms: readonly MechanismBound[];
  protocol: { readonly dueAt: number } | null;
}

/** Bounds that rest on one fact: whatever else arrives, no thread works faster than one processor does. */
export abstract class RemainingWorkLookahead<Sharing extends ProcessorSharing> implements Lookahead {
  readonly newThreadsOnlyDelay: boolean = true;
  changeAt = Infinity;
  earliestRequestTime = Infinity;
  protected readonly context: PoolContext;
  protected readonly localJobs: LocalJobs;
  private readonly mechanisms: readonly MechanismBound[];
  private readonly protocol: BoundedPool['protocol'];
  private areSearchesLong = false;
  /** While they are long, the steps of the last search of each kind that later visits have yet to make up for. */
  private readonly stepsOwed: Record<Search, number> = {
    firstStop: 0,
    awaitedEnd: 0,
    measuredEnd: 0,
    lastStops: 0,
  };
  /** What the last searches found. */
  private awaitedEnd = 0;
  private measuredEnd = 0;
  /** The pool's count of placements when `awaitedEnd` was found. */
  private placementsSearched = 0;

  constructor(
    { context, localJobs, mechanisms, protocol }: BoundedPool,
    protected readonly sharing: Sharing,
  ) {
    this.context = context;
    this.localJobs = localJobs;
    this.mechanisms = mechanisms;
    this.protocol = protocol;
  }

  /** A thread cannot finish its present stretch of work before this. */
  protected abstract earliestStop(thread: Thread): number;

  /** No thread stops before this, unless a mechanism acts first. */
  protected abstract firstStop(nextEventAt: number, isOverloaded: boolean): number;

  /** Spaces out long searches, so that their mean cost for a visit does not grow with the pool or its jobs. */
  protected maySearch(search: Search): boolean {
    if (!this.areSearchesLong) return true;
    const steps = this.sharing.size <= LARGEST_ORDINARY_POOL ? STEPS_A_VISIT.ordinary : STEPS_A_VISIT.large;
    this.stepsOwed[search] = Math.max(0, this.stepsOwed[search] - steps);
    return this.stepsOwed[search] === 0;
  }

  protected countSteps(search: Search, steps: number): void {
    if (this.areSearchesLong) this.stepsOwed[search] += steps;
  }

  update(nextEventAt: number): void {
    this.areSearchesLong =
      this.sharing.size > LARGEST_ORDINARY_POOL ||
      this.context.load + this.context.jobs > MOST_ITEMS_IN_A_SHORT_SEARCH;
    const isOverloaded = this.context.load > MOST_THREADS_A_PROCESSOR * this.sharing.size;
    let changeAt = this.firstStop(nextEventAt, isOverloaded);
    let requestAt = Infinity;
    for (const bound of this.mechanisms) {
      requestAt = Math.min(requestAt, bound.earliestEffect());
      changeAt = Math.min(changeAt, bound.mechanism.dueAt, requestAt);
    }
    // A handler may send, or move threads, at its timer and at any change.
    if (this.protocol !== null) changeAt = Math.min(changeAt, this.protocol.dueAt);
    requestAt = isOverloaded || this.protocol !== null ? changeAt : this.boundRequests(changeAt, requestAt);
    this.changeAt = Math.max(changeAt, nextEventAt);
    this.earliestRequestTime = Math.max(requestAt, nextEventAt);
  }

  measuredUntil(): number {
    if (this.maySearch('measuredEnd')) this.measuredEnd = this.lastMeasuredEnd();
    return this.measuredEnd;
  }

  private lastMeasuredEnd(): number {
    const { now, parameters } = this.context;
    let lastEnd = now;
    let ticksLeft = 0;
    for (const localJob of this.localJobs.all()) {
      this.countSteps('measuredEnd', 1 + localJob.threads.length);
      if (!isMeasured(localJob.job, parameters)) continue;
      for (const thread of localJob.threads) {
        lastEnd = Math.max(lastEnd, this.earliestStop(thread) + thread.later);
        // A fluid pool rounds the remaining work up, by less than a tick.
        ticksLeft += thread.count * (this.sharing.remainingAt(thread, now) + thread.later - 1);
      }
    }
    // Threads that may move need not wait for this pool's processors.
    if (this.protocol !== null && parameters.processControlTicks === 0) return lastEnd;
    const allBusyUntil = now + Math.floor(ticksLeft / Math.max(1, this.sharing.size, parameters.growsTo));
    // Work that may be shared out again says nothing about when any one thread ends.
    return parameters.processControlTicks > 0 ? allBusyUntil : Math.max(lastEnd, allBusyUntil);
  }

  lastStops(count: number): Float64Array | null {
    const { load, parameters } = this.context;
    const isCostly = count > MOST_LAST_STOPS || load > MOST_THREADS_A_PROCESSOR * this.sharing.size;
    if (isCostly || load === 0 || parameters.io || parameters.processControlTicks > 0) return null;
    return count === 0 || this.findLastStops(lastStops, count) ? lastStops : null;
  }

  /** False if the search has to wait. */
  protected findLastStops(stops: Float64Array, count: number): boolean {
    if (!this.maySearch('lastStops')) return false;
    this.countSteps('lastStops', this.jobCount + this.context.load);
    for (let index = 0; index < count; index++) stops[index] = this.changeAt;
    this.noteLastStops(this.localJobs.awaited, stops, count);
    this.noteLastStops(this.localJobs.unawaited, stops, count);
    return true;
  }

  protected get jobCount(): number {
    return this.localJobs.awaited.length + this.localJobs.unawaited.length;
  }

  private noteLastStops(localJobs: LocalJob[], stops: Float64Array, count: number): void {
    for (const { threads } of localJobs) {
      for (const thread of threads) {
        const stop = this.earliestStop(thread);
        for (let copies = thread.count; copies > 0 && stop > stops[count - 1]; copies--) {
          let index = count - 1;
          for (; index > 0 && stop > stops[index - 1]; index--) stops[index] = stops[index - 1];
          stops[index] = stop;
        }
      }
    }
  }

  /**
   * What a search finds holds until a coordinator places more threads here, or a mechanism takes effect, so the next
   * search can wait until the pool gets there. Failing that, no request comes before the next change.
   */
  private boundRequests(changeAt: number, effectAt: number): number {
    const { placements } = this.context;
    if (placements === this.placementsSearched && this.awaitedEnd >= changeAt)
      return Math.min(effectAt, this.awaitedEnd);
    if (!this.maySearch('awaitedEnd')) return changeAt;
    this.awaitedEnd = Math.min(effectAt, this.firstAwaitedEnd());
    this.placementsSearched = placements;
    return this.awaitedEnd;
  }

  /** A local job makes its request when its last thread ends. */
  private firstAwaitedEnd(): number {
    let first = Infinity;
    let steps = 0;
    for (const { threads } of this.localJobs.awaited) {
      steps += 1 + threads.length;
      let last = 0;
      for (const thread of threads) {
        const end = this.earliestStop(thread) + thread.later;
        if (end > last) last = end;
      }
      if (threads.length > 0 && last < first) first = last;
    }
    this.countSteps('awaitedEnd', steps);
    return first;
  }
}

export class FluidLookahead extends RemainingWorkLookahead<FluidPool> {
  /** Where demands for memory differ, a newcomer can shorten the others' wait. */
  override readonly newThreadsOnlyDelay: boolean = this.sharing instanceof FluidSharing;

  /** Virtual time never runs faster than real time. The tick that is taken off covers the fractions. */
  protected earliestStop(thread: Thread): number {
    const { tag, remaining } = thread;
    if (tag === null || tag.isSet === false) return this.context.now + remaining;
    const { asOf, whole } = this.sharing.groupOf(thread).virtualTime;
    return asOf + (tag.whole - whole - 1);
  }

  /** A fluid pool has no event that leaves its load as it was. */
  protected firstStop(nextEventAt: number): number {
    return nextEventAt;
  }
}
