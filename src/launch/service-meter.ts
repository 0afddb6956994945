import type { Allocation, Loads } from '../core/placement/policy.js';
import { sum } from '../core/support/sum.js';

/**
 * Measures the processor time that jobs hold, with each pool shared equally among its threads. Run time times
 * threads would count a crowded pool's processors more than once.
 */
export class ServiceMeter {
  /** For each pool, the seconds of a processor that one thread would have had since the start. */
  private readonly service: number[];
  private advancedTo = 0;

  constructor(private readonly loads: Loads) {
    this.service = loads.pools.map(() => 0);
  }

  /** Call it before every change of the loads. */
  advance(seconds: number): void {
    const { loads } = this;
    for (const pool of loads.pools) {
      this.service[pool] += (seconds - this.advancedTo) * Math.min(1, loads.size(pool) / loads.load(pool));
    }
    this.advancedTo = seconds;
  }

  /** A job's work is the difference between the readings at its end and at its start. */
  reading(shares: readonly Allocation[]): number {
    return sum(shares.map(({ pool, threads }) => threads * this.service[pool]));
  }
}
