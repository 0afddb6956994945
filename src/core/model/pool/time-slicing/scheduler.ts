import type { PoolContext } from '../context.js';
import type { Processor, Thread } from '../entities.js';
import type { Mechanism } from '../parts.js';
import type { RunQueue } from './run-queue.js';

/** An in-pool policy: where threads wait, and which one a processor takes next. */
export interface Scheduler {
  /** Dispatches a thread that has become ready, or makes it wait. */
  admit(thread: Thread): void;
  /**
   * The waiting thread that a processor should run, or null. A processor asks when it is free, and while it has
   * a thread, which the answer then replaces at the end of the slice. Asking must change nothing.
   */
  next(processor: Processor): Thread | null;
  /** A thread that `next` gave waits no longer. */
  remove(thread: Thread): void;
  /** Takes waiting threads out from anywhere. By default, each is removed in turn. */
  withdraw?(threads: readonly Thread[]): void;
  /** A running thread has done its work, and is about to leave. */
  noteDone?(thread: Thread): void;
  /** At the end of a slice, removes the next thread and lets the outgoing one wait. By default, it is admitted anew. */
  rotate?(outgoing: Thread, processor: Processor): void;
  /** In place of rotating, queues a thread that keeps its processor if `next` then chooses it. */
  compete?(running: Thread): void;
  /** As in `ProcessorSharing`. Without it, no thread is movable. */
  lastMovable?(most: number): Thread[];
  /** Given only if every processor rotates through this one queue, which allows a short cut. */
  readonly sharedQueue?: RunQueue;
  /** For a scheduler that also acts at times of its own. */
  readonly mechanism?: Mechanism;
}

/** What a scheduler may see and do of its pool's processors. */
export interface Dispatcher {
  readonly all: readonly Processor[];
  readonly size: number;
  readonly idleCount: number;
  /** Runs a thread on the lowest-numbered idle processor. */
  dispatch(thread: Thread): void;
  /** Stops a processor's thread at once. The scheduler must keep that thread waiting. */
  preempt(processor: Processor): void;
  /** A busy processor that was told of no next thread runs on unsliced, until one of these says that it may have one. */
  contend(processor: Processor): void;
  contendAll(): void;
  remainingAt(thread: Thread, time: number): number;
}

export type SchedulerMaker = (processors: Dispatcher, context: PoolContext) => Scheduler;
