/** The parts that a pool is made of, which are the seams at which new behaviour joins it. */

import type { Address } from '../../kernel/logical-process.js';
import type { Command, Signal } from '../messages.js';
import type { LocalJob, Thread, TimeTotals } from './entities.js';

/** Whatever takes a thread that has become ready to run. */
export interface ThreadSink {
  admit(thread: Thread): void;
}

/** Hears of a thread that has done its `remaining` work. */
export type OnWorkDone = (thread: Thread) => void;

/** Optional behaviour that acts at the end of an instant, after the coordinator's threads have arrived. */
export interface Mechanism {
  /** When it needs an instant of its own; Infinity for never. */
  readonly dueAt: number;
  /** May be called several times in an instant: without latency, it follows each command too. */
  settle(): void;
  /** Hears every signal from the coordinator, and ignores those that are not its own. */
  hear?(signal: Signal): void;
}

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
  /** Up to so many of the movable threads, which is at least 1: those that joined last, in their queue's order. */
  lastMovable(most: number): Thread[];
  /** A thread's work until it next stops, in whole ticks. Nothing may be due between now and the time. */
  remainingAt(thread: Thread, time: number): number;
  /** Sets how many processors are to leave for another pool, each as soon as it can. */
  giveUpProcessors(processors: number): void;
  /** Takes in a processor from another pool. */
  gainProcessor(): void;
  /** Where the processors' time has gone. Nothing may be due between now and the time. */
  totalsAt(time: number, localJobs: readonly LocalJob[]): TimeTotals;
  /** Tells a new watcher what is running. */
  showRunning(): void;
}

/** How a pool makes its load known without being asked. */
export interface LoadPublisher {
  /** When it needs `publishIfDue` to be called; Infinity for never. */
  readonly dueAt: number;
  /** Whether it holds a report that `flush` will send. */
  readonly isHoldingBack: boolean;
  /** The reports that each of the pool's coordinators has been sent so far. */
  readonly reportCount: number;
  /** A command has brought threads, and perhaps a job that was not here. */
  noteReceived(command: Command, from: Address, threads: number, jobs: number): void;
  /** The load or size has changed. `from` is the first tick whose report can still include that. */
  noteChange(from: number, size: number): void;
  publishIfDue(size: number): void;
  /** The pool is paused until the time. A periodic report that falls due before then is left out. */
  skipUntil?(time: number): void;
  /** The pool has run as far as it was told to. */
  flush(): void;
}

/** For coordinators that ask when they want to know, or that keep their own count. */
export class SilentPublisher implements LoadPublisher {
  readonly dueAt = Infinity;
  readonly isHoldingBack = false;
  readonly reportCount = 0;
  noteReceived(): void {}
  noteChange(): void {}
  publishIfDue(): void {}
  flush(): void {}
}
