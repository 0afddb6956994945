import type { ClaimableLoads, Claims, Freshness } from '../../../placement/claims.js';

/**
 * A short cut that an engine may offer where reports take no time. Busy pools fall behind with their reports, and
 * catch up when a decision could tell the difference.
 */
export interface LoadSource {
  /** Makes a pool report its load as it is now. */
  update(pool: number, now: number): void;
  /**
   * Renews what is known of one pool whose load, plus any claims, may be less than a chosen pool's value, or may win
   * a tie with it. Returns false if there is none, so that the choice stands.
   */
  updateRival(pool: number, value: number, now: number, claims?: Claims): boolean;
}

/** A view of a table of loads that asks for each report before it reads it. */
export class OnDemandLoads implements ClaimableLoads {
  constructor(
    private readonly view: ClaimableLoads,
    private readonly source: LoadSource,
    private readonly clock: { readonly now: number },
  ) {}

  get pools(): readonly number[] {
    return this.view.pools;
  }

  get freshness(): Freshness | undefined {
    return this.view.freshness;
  }

  get meanSize(): number {
    return this.view.meanSize;
  }

  size(pool: number): number {
    return this.view.size(pool);
  }

  load(pool: number): number {
    return this.updated(pool).load(pool);
  }

  idle(pool: number): number {
    return this.updated(pool).idle(pool);
  }

  jobs(pool: number): number {
    return this.updated(pool).jobs(pool);
  }

  leastLoaded(count: number): number[] {
    const { view, source, clock } = this;
    for (;;) {
      const pools = view.leastLoaded(count);
      if (pools.length === 0) return pools;
      const last = pools[pools.length - 1];
      const load = view.load(last);
      // Ranking again after each rival would take quadratic time for a wide job.
      let rivals = 0;
      while (rivals < pools.length && source.updateRival(last, load, clock.now)) rivals++;
      if (rivals === 0) return pools;
    }
  }

  fewestJobs(): number {
    // A floor says nothing of jobs, so every pool is a rival, and from then on none falls behind.
    while (this.source.updateRival(0, Infinity, this.clock.now));
    return this.view.fewestJobs();
  }

  leastClaimed(claims: Claims): number {
    const { view, source, clock } = this;
    for (;;) {
      const pool = view.leastClaimed(claims);
      if (!source.updateRival(pool, view.load(pool) + claims.on(pool), clock.now, claims)) return pool;
    }
  }

  private updated(pool: number): ClaimableLoads {
    this.source.update(pool, this.clock.now);
    return this.view;
  }
}
