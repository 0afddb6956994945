import { assert } from '../structures/assert.js';
import { Treap } from '../structures/treap.js';
import type { Allocation } from './policy.js';

/** The processors that no job holds, for a batch scheduler. The lowest-numbered pool wins every tie. */
export class FreeProcessors {
  count = 0;
  private readonly byPool: number[];
  /** The pools that have any, from the least free to the most. The values are their negated counts. */
  private readonly pools = new Treap<number>();

  constructor(sizes: readonly number[]) {
    this.byPool = sizes.map(() => 0);
    for (const [pool, size] of sizes.entries()) this.change(pool, size);
  }

  /** Takes the tightest pool that holds the job whole, or else pools from the most free down. */
  take(processors: number): Allocation[] {
    if (processors <= this.mostFree) return [this.takeFrom(this.tightestFor(processors), processors)];
    const shares: Allocation[] = [];
    for (let left = processors; left > 0; left -= shares[shares.length - 1].threads) {
      shares.push(this.takeFrom(this.tightestFor(this.mostFree), Math.min(left, this.mostFree)));
    }
    return shares;
  }

  giveBack(shares: readonly Allocation[]): void {
    for (const { pool, threads } of shares) this.change(pool, threads);
  }

  private get mostFree(): number {
    return -this.pools.leastValue;
  }

  private tightestFor(processors: number): number {
    const tightest = this.pools.firstAtMost(-processors);
    assert(tightest !== null, 'enough processors are free');
    return tightest.item;
  }

  private takeFrom(pool: number, threads: number): Allocation {
    this.change(pool, -threads);
    return { pool, threads };
  }

  private change(pool: number, processors: number): void {
    this.count += processors;
    const { byPool, pools } = this;
    if (byPool[pool] > 0) pools.delete(this.rankOf(pool));
    byPool[pool] += processors;
    if (byPool[pool] > 0) pools.add(this.rankOf(pool), -byPool[pool], pool);
  }

  private rankOf(pool: number): number {
    return this.byPool[pool] * this.byPool.length + pool;
  }
}
