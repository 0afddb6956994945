import type { Loads } from './policy.js';

/** How far a table of loads may be behind. */
export interface Freshness {
  ageTicks(pool: number, now: number): number;
  inFlight(pool: number): number;
}

/** The loads as the built-in rules see them. */
export interface ClaimableLoads extends Loads {
  /** Left out under probes and tokens, which keep no table. */
  readonly freshness?: Freshness;
  /** The pool with the least load plus claims. One view is always asked with the same claims. */
  leastClaimed(claims: Claims): number;
}

/** The threads that one coordinator expects in each of its pools, from the jobs that are still in INIT. */
export class Claims {
  private readonly threads: Int32Array;
  private readonly listeners: ((pool: number) => void)[] = [];
  private readonly firstPool: number;

  constructor({ first, count }: { first: number; count: number }) {
    this.firstPool = first;
    this.threads = new Int32Array(count);
  }

  get poolCount(): number {
    return this.threads.length;
  }

  on(pool: number): number {
    return this.threads[pool - this.firstPool];
  }

  /** Returns the amount, with which the claim is to be dropped. The job's master already counts as load. */
  make(pool: number, poolSize: number, parallelism: number): number {
    const threads = Math.min(parallelism, poolSize) - 1;
    this.change(pool, threads);
    return threads;
  }

  drop(pool: number, threads: number): void {
    this.change(pool, -threads);
  }

  onChange(listener: (pool: number) => void): void {
    this.listeners.push(listener);
  }

  private change(pool: number, threads: number): void {
    this.threads[pool - this.firstPool] += threads;
    for (const listener of this.listeners) listener(pool);
  }
}
