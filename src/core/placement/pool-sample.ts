import type { Random } from '../kernel/random.js';
import type { ClaimableLoads, Claims } from './claims.js';
import { inTieOrder } from './ranking.js';

export interface SampledPool {
  load: number;
  jobs: number;
  placements: number;
}

/** The few pools of which one decision knows anything. One object serves each decision in turn. */
export class PoolSample implements ClaimableLoads {
  pools: readonly number[] = [];
  meanSize = 0;
  private known: ReadonlyMap<number, SampledPool> = new Map();

  constructor(
    private readonly sizes: readonly number[],
    private readonly ties: Random | undefined,
  ) {}

  show(known: ReadonlyMap<number, SampledPool>): void {
    this.known = known;
    this.pools = Object.freeze([...known.keys()].sort((one, other) => one - other));
    this.meanSize = this.pools.reduce((sum, pool) => sum + this.sizes[pool], 0) / known.size;
  }

  size(pool: number): number {
    return this.sizes[pool];
  }

  load(pool: number): number {
    return this.of(pool).load;
  }

  idle(pool: number): number {
    return Math.max(0, this.size(pool) - this.load(pool));
  }

  jobs(pool: number): number {
    return this.of(pool).jobs;
  }

  placements(pool: number): number {
    return this.of(pool).placements;
  }

  leastLoaded(count: number): number[] {
    return this.sortedBy((pool) => this.load(pool)).slice(0, count);
  }

  fewestJobs(): number {
    return this.sortedBy((pool) => this.jobs(pool))[0];
  }

  leastClaimed(claims: Claims): number {
    return this.sortedBy((pool) => this.load(pool) + claims.on(pool))[0];
  }

  private of(pool: number): SampledPool {
    return this.known.get(pool) as SampledPool;
  }

  private sortedBy(measure: (pool: number) => number): number[] {
    return [...inTieOrder(this.pools, this.ties)].sort((one, other) => measure(one) - measure(other));
  }
}
