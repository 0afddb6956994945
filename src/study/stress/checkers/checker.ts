import { toUnits } from '../../../core/kernel/ticks.js';
import type { Observation } from '../../../core/model/observations.js';
import type { RunResult } from '../../../core/statistics/result.js';

/** Watches one run for one invariant, from observations alone. It throws a Violation when that is broken. */
export interface Checker {
  /** Only observations of the same actor are sure to come in order. */
  see(observation: Observation): void;
  /** Every actor stands at the same tick, and all that happened until then has been seen. */
  caughtUp?(): void;
  finish?(result: RunResult): void;
}

export class Violation extends Error {
  constructor(
    readonly invariant: string,
    message: string,
  ) {
    super(message);
  }
}

export function at({ pool, time }: { pool: number; time: number }): string {
  return `in pool ${pool} at time ${toUnits(time)}`;
}
