import { MinTree } from '../structures/min-tree.js';
import type { Allocation } from './policy.js';

/** The processors that no job holds, for a batch scheduler. The lowest-numbered pool wins every tie. */
export class FreeProcessors {
  count = 0;
  private readonly byPool: number[];
  /** Holds negated counts. */
  private readonly mostFree: MinTree;

  constructor(sizes: readonly number[]) {
    this.byPool = sizes.map(() => 0);
    this.mostFree = new MinTree(sizes.length);
    for (const [pool, size] of sizes.entries()) this.change(pool, size);
  }

  /** Takes the tightest pool that holds the job whole, or else pools from the most free down. There must be enough. */
  take(processors: number): Allocation[] {
    if (processors <= -this.mostFree.least) return [this.takeFrom(this.tightestFor(processors), processors)];
    const shares: Allocation[] = [];
    for (let left = processors; left > 0; left -= shares[shares.length - 1].threads) {
      const pool = this.mostFree.leastPosition;
      shares.push(this.takeFrom(pool, Math.min(left, this.byPool[pool])));
    }
    return shares;
  }

  giveBack(shares: readonly Allocation[]): void {
    for (const { pool, threads } of shares) this.change(pool, threads);
  }

  private tightestFor(processors: number): number {
    const { byPool } = this;
    let best = this.mostFree.leastPosition;
    for (let pool = 0; pool < byPool.length && byPool[best] > processors; pool++) {
      if (byPool[pool] >= processors && byPool[pool] < byPool[best]) best = pool;
    }
    return best;
  }

  private takeFrom(pool: number, threads: number): Allocation {
    this.change(pool, -threads);
    return { pool, threads };
  }

  private change(pool: number, processors: number): void {
    this.count += processors;
    this.byPool[pool] += processors;
    this.mostFree.set(pool, -this.byPool[pool]);
  }
}
