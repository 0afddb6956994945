import type { Random } from '../kernel/random.js';
import type { ClaimableLoads, Claims, Freshness } from './claims.js';
import { type Ranking, rankingOf } from './ranking.js';

/** What a coordinator believes about its pools, whose numbers are consecutive. */
export interface Beliefs {
  /** Of every pool in the machine, by number. */
  readonly sizes: readonly number[];
  /** 0 if left out. */
  readonly firstPool?: number;
  /** These two begin with the first pool. */
  readonly loads: number[];
  readonly jobs: number[];
  readonly ties?: Random;
  readonly freshness?: Freshness;
}

/** Some of the pools, ranked so that a decision need not scan them. A ranking is built when first asked for. */
export class PoolView implements ClaimableLoads {
  pools: readonly number[] = [];
  meanSize = 0;
  private readonly firstPool: number;
  private byLoad: Ranking | null = null;
  private byJobs: Ranking | null = null;
  private byExcess: Ranking | null = null;
  private byClaimed: Ranking | null = null;
  private claims: Claims | null = null;

  constructor(
    private readonly beliefs: Beliefs,
    pools: readonly number[],
  ) {
    this.firstPool = beliefs.firstPool ?? 0;
    this.offer(pools);
  }

  /** Sets the pools on offer. Call it again after their sizes change. */
  offer(pools: readonly number[]): void {
    this.pools = Object.freeze(pools.toSorted((one, other) => one - other));
    this.meanSize = pools.reduce((sum, pool) => sum + this.size(pool), 0) / pools.length;
    this.byLoad = null;
    this.byJobs = null;
    this.byExcess = null;
    this.byClaimed = null;
  }

  /** Follows a change in what is believed about a pool. One that is not on offer keeps its rank of Infinity. */
  refresh(pool: number): void {
    const { byLoad, byJobs, byExcess } = this;
    const index = pool - this.firstPool;
    if (byLoad && byLoad.get(index) !== Infinity) byLoad.set(index, this.load(pool));
    if (byJobs && byJobs.get(index) !== Infinity) byJobs.set(index, this.jobs(pool));
    if (byExcess && byExcess.get(index) !== Infinity) byExcess.set(index, this.load(pool) - this.size(pool));
    if (this.byClaimed !== null) this.refreshClaimed(pool);
  }

  get freshness(): Freshness | undefined {
    return this.beliefs.freshness;
  }

  size(pool: number): number {
    return this.beliefs.sizes[pool];
  }

  load(pool: number): number {
    return this.beliefs.loads[pool - this.firstPool];
  }

  idle(pool: number): number {
    return Math.max(0, this.size(pool) - this.load(pool));
  }

  jobs(pool: number): number {
    return this.beliefs.jobs[pool - this.firstPool];
  }

  /** Whether any of the pools has an idle processor. */
  hasIdle(): boolean {
    this.byExcess ??= this.rank((pool) => this.load(pool) - this.size(pool));
    return this.byExcess.least < 0;
  }

  leastLoaded(count: number): number[] {
    this.byLoad ??= this.rank((pool) => this.load(pool));
    const ranking = this.byLoad;
    const { firstPool } = this;
    if (count === 1) return [firstPool + ranking.leastPosition];
    const found: number[] = [];
    while (found.length < count && ranking.least !== Infinity) {
      const index = ranking.leastPosition;
      found.push(firstPool + index);
      ranking.set(index, Infinity);
    }
    for (const pool of found) ranking.set(pool - firstPool, this.load(pool));
    return found;
  }

  fewestJobs(): number {
    this.byJobs ??= this.rank((pool) => this.jobs(pool));
    return this.firstPool + this.byJobs.leastPosition;
  }

  leastClaimed(claims: Claims): number {
    if (this.claims === null) claims.onChange((pool) => this.refreshClaimed(pool));
    this.claims = claims;
    this.byClaimed ??= this.rank((pool) => this.load(pool) + claims.on(pool));
    return this.firstPool + this.byClaimed.leastPosition;
  }

  private refreshClaimed(pool: number): void {
    const { byClaimed, claims } = this;
    const index = pool - this.firstPool;
    if (byClaimed && claims && byClaimed.get(index) !== Infinity)
      byClaimed.set(index, this.load(pool) + claims.on(pool));
  }

  private rank(measure: (pool: number) => number): Ranking {
    const { loads, ties } = this.beliefs;
    const ranking = rankingOf(loads.length, ties);
    for (const pool of this.pools) ranking.set(pool - this.firstPool, measure(pool));
    return ranking;
  }
}
