import type { ClaimableLoads, Claims } from '../../../placement/claims.js';

/**
 * A short cut that an engine may offer where reports take no time. Busy pools fall behind with their reports, and
 * catch up when a decision could tell the difference.
 */
export interface LoadSource {
  /** Makes a pool report its load as it is now. */
  update(pool: number, now: number): void;
  /** The same for every pool whose load, plus any claims, may be at most this. Returns whether any was behind. */
  updateUpTo(value: number, now: number, claims?: Claims): boolean;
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
    let pools = view.leastLoaded(count);
    while (pools.length > 0 && source.updateUpTo(view.load(pools[pools.length - 1]), clock.now)) {
      pools = view.leastLoaded(count);
    }
    return pools;
  }

  fewestJobs(): number {
    this.source.updateUpTo(Number.MAX_VALUE, this.clock.now);
    return this.view.fewestJobs();
  }

  leastClaimed(claims: Claims): number {
    const { view, source, clock } = this;
    let pool = view.leastClaimed(claims);
    while (source.updateUpTo(view.load(pool) + claims.on(pool), clock.now, claims))
      pool = view.leastClaimed(claims);
    return pool;
  }

  private updated(pool: number): ClaimableLoads {
    this.source.update(pool, this.clock.now);
    return this.view;
  }
}
