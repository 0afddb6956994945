import type { Random } from '../kernel/random.js';
import { MinTree } from '../structures/min-tree.js';
import { powerOfTwoFor } from '../structures/power-of-two.js';

/** A fixed row of numbers that knows its least. Every value starts as Infinity. */
export interface Ranking {
  readonly least: number;
  /** Where ties are broken at random, each reading makes a new draw. */
  readonly leastPosition: number;
  get(position: number): number;
  set(position: number, value: number): void;
}

/** Ties go to the lowest position, unless there is a stream to draw from. */
export function rankingOf(size: number, ties: Random | undefined): Ranking {
  return ties ? new RandomTieTree(size, ties) : new MinTree(size);
}

/** The items in the order in which they win ties. */
export function inTieOrder<Item>(items: readonly Item[], ties: Random | undefined): readonly Item[] {
  if (!ties) return items;
  const shuffled = [...items];
  for (let last = shuffled.length - 1; last > 0; last--) {
    const other = Math.floor(ties() * (last + 1));
    [shuffled[last], shuffled[other]] = [shuffled[other], shuffled[last]];
  }
  return shuffled;
}

/** A tournament tree that counts the ties below each node, so that one draw picks fairly among them. */
class RandomTieTree implements Ranking {
  private readonly leaves: number;
  private readonly values: Float64Array;
  private readonly counts: Int32Array;

  constructor(
    size: number,
    private readonly random: Random,
  ) {
    this.leaves = powerOfTwoFor(size);
    this.values = new Float64Array(2 * this.leaves).fill(Infinity);
    this.counts = new Int32Array(2 * this.leaves).fill(1, this.leaves);
  }

  get least(): number {
    return this.values[1];
  }

  get leastPosition(): number {
    let skip = Math.floor(this.random() * this.counts[1]);
    let node = 1;
    while (node < this.leaves) {
      const onTheLeft = this.tiesIn(2 * node);
      node = skip < onTheLeft ? 2 * node : 2 * node + 1;
      if (skip >= onTheLeft) skip -= onTheLeft;
    }
    return node - this.leaves;
  }

  get(position: number): number {
    return this.values[this.leaves + position];
  }

  set(position: number, value: number): void {
    const { values, counts } = this;
    values[this.leaves + position] = value;
    for (let node = (this.leaves + position) >> 1; node > 0; node >>= 1) {
      values[node] = Math.min(values[2 * node], values[2 * node + 1]);
      counts[node] = this.tiesIn(2 * node) + this.tiesIn(2 * node + 1);
    }
  }

  /** How many of the values below a node equal the least below its parent. */
  private tiesIn(node: number): number {
    return this.values[node] === this.values[node >> 1] ? this.counts[node] : 0;
  }
}
