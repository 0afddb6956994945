import type { Observation } from '../model/observations.js';

/** Follows a stretch of a run in detail. Being watched never changes a result. */
export interface Watcher {
  /** The first tick of interest. */
  readonly from: number;
  /** The next tick at which it wants `caughtUp` to be called; Infinity once it has seen enough. */
  readonly nextStop: number;
  /** Each actor's observations come in the order made, but how actors interleave depends on the engine. */
  see(observation: Observation): void;
  /** Every observation through `nextStop` has been given, and none from after it. */
  caughtUp(): void;
  /** The run ended at a tick, while it was still watching. */
  runEnded(time: number): void;
}

/** One watcher that serves several, which must begin at the same tick. */
export function together(watchers: readonly Watcher[]): Watcher | undefined {
  if (watchers.length <= 1) return watchers[0];
  const active = (): Watcher[] => watchers.filter(({ nextStop }) => nextStop < Infinity);
  return {
    from: watchers[0].from,
    get nextStop() {
      return Math.min(...watchers.map(({ nextStop }) => nextStop));
    },
    see(observation) {
      for (const watcher of active()) watcher.see(observation);
    },
    caughtUp() {
      const time = this.nextStop;
      for (const watcher of watchers) if (watcher.nextStop === time) watcher.caughtUp();
    },
    runEnded(time) {
      for (const watcher of active()) watcher.runEnded(time);
    },
  };
}
