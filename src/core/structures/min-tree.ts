import { powerOfTwoFor } from './power-of-two.js';

/** From here up, going on to the root costs less than a guess at whether that is needed. */
const NEAR_THE_ROOT = 8;

/** A fixed row of numbers that always knows its least, the lowest position on a tie. */
export class MinTree {
  least = Infinity;
  private readonly leaves: number;
  /** A complete binary tree whose leaves are the row. Each node holds the least value below it. */
  private readonly values: Float64Array;

  /** Every value starts as Infinity. */
  constructor(size: number) {
    this.leaves = powerOfTwoFor(size);
    this.values = new Float64Array(2 * this.leaves).fill(Infinity);
  }

  get leastPosition(): number {
    const { values, leaves, least } = this;
    let node = 1;
    while (node < leaves) node = (node << 1) | +(values[node << 1] > least);
    return node - leaves;
  }

  get(position: number): number {
    return this.values[this.leaves + position];
  }

  set(position: number, value: number): void {
    const { values } = this;
    if (values[this.leaves + position] === value) return;
    let least = value;
    for (let node = this.leaves + position; node > 1; node >>= 1) {
      if (node >= NEAR_THE_ROOT && values[node] === least) return;
      values[node] = least;
      // Arithmetic in place of a branch, which the CPU could not predict.
      least = values[node ^ +(values[node ^ 1] < least)];
    }
    this.least = least;
    values[1] = least;
  }
}
