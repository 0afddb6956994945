import type { LocalJob, Thread } from './entities.js';
import type { Mechanism, ThreadSink } from './interfaces.js';
import type { TimeTotals } from './time-totals.js';

/**
 * A pool's way of sharing its processors: by time slices, or as a fluid. A thread brings its work, and this
 * decides at what rate the work is done.
 */
export interface ProcessorSharing extends ThreadSink {
  /** The processors that the pool has now. */
  readonly size: number;
  /** When a slice or a thread next ends; Infinity for never. */
  readonly nextDue: number;
  /** What it has to do at the end of an instant, after every other mechanism. */
  readonly mechanism?: Mechanism;
  /** The time that is already accounted for. The pool adds the work of each thread that it retires. */
  readonly booked: TimeTotals;
  /**
   * Plays those ends in order up to a limit, moving the pool's clock to each. It stops after an instant in which
   * the load changed, or in which it used up its allowance of events, and returns what is left of that.
   */
  runUntil(limit: number, allowance: number): number;
  /** Takes back admitted threads, all at once, and brings their `remaining` up to date. */
  withdraw(threads: readonly Thread[]): void;
  /** A thread's work until it next stops, in whole ticks. Nothing may be due between now and the time. */
  remainingAt(thread: Thread, time: number): number;
  /** Sets how many processors are to leave for another pool, each as soon as it can. */
  recall(processors: number): void;
  /** Takes in a processor from another pool. */
  receive(): void;
  /** Where the processors' time has gone. Nothing may be due between now and the time. */
  totalsAt(time: number, localJobs: readonly LocalJob[]): TimeTotals;
  /** Tells a new watcher what is running. */
  showRunning(): void;
}
