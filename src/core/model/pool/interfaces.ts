/** The seams at which optional behaviour joins a pool. */
import type { Signal } from '../messages.js';
import type { Thread } from './entities.js';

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
