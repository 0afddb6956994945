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
