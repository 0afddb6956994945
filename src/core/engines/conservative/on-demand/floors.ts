import { MinTree } from '../../../structures/min-tree.js';

export const NO_POOL = -1;
/** A safe floor lies this share of the pools beyond the choices of late. It affects speed alone, as does DECAY. */
const MARGIN = 0.1;
/** How many ranks the memory of a high choice sinks with each decision. */
const DECAY = 0.2;

/** A floor under one measure of each pool, in the order in which decisions choose: by value, and then by number. */
export class Floors {
  private readonly ranks: MinTree;
  /** The highest rank that decisions have chosen of late. */
  private chosen = 0;

  /** Every floor starts as Infinity, which no decision reaches. */
  constructor(private readonly pools: number) {
    this.ranks = new MinTree(pools);
  }

  set(pool: number, floor: number): void {
    this.ranks.set(pool, floor * this.pools + pool);
  }

  /** The lowest floor that decisions are unlikely to reach. */
  safeFloor(pool: number): number {
    return Math.floor((this.chosen - pool) / this.pools + MARGIN) + 1;
  }

  /** The first pool whose floor does not rule it out against a chosen pool of that value, or NO_POOL. */
  rivalOf(pool: number, value: number): number {
    const rank = value * this.pools + pool;
    const { least } = this.ranks;
    if (least <= rank && least < Infinity) return least - Math.floor(least / this.pools) * this.pools;
    this.chosen = Math.max(rank, this.chosen - DECAY);
    return NO_POOL;
  }
}
