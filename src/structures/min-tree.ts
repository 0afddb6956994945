/** From here up, going on to the root costs less than a guess at whether that is needed. */
const NEAR_THE_ROOT = 8;

/** A fixed row of numbers that always knows its least, the lowest position on a tie. */
export class MinTree {
  private readonly leaves: number;
  /** A complete binary tree whose leaves are the row. Each node holds the least value below it, and its position. */
  private readonly values: Float64Array;
  private readonly positions: Int32Array;

  /** Every value starts as Infinity. */
  constructor(size: number) {
    this.leaves = 1 << (32 - Math.clz32(size - 1));
    this.values = new Float64Array(2 * this.leaves).fill(Infinity);
    this.positions = new Int32Array(2 * this.leaves);
    for (let node = 2 * this.leaves - 1; node > 0; node--) {
      this.positions[node] = node >= this.leaves ? node - this.leaves : this.positions[2 * node];
    }
  }

  get leastPosition(): number {
    return this.positions[1];
  }

  get least(): number {
    return this.values[1];
  }

  get(position: number): number {
    return this.values[this.leaves + position];
  }

  set(position: number, value: number): void {
    const { values, positions } = this;
    let node = this.leaves + position;
    values[node] = value;
    for (node >>= 1; node > 0; node >>= 1) {
      // Arithmetic in place of a branch, which the CPU could not predict.
      const winner = 2 * node + +(values[2 * node + 1] < values[2 * node]);
      if (node >= NEAR_THE_ROOT && values[node] === values[winner] && positions[node] === positions[winner])
        return;
      values[node] = values[winner];
      positions[node] = positions[winner];
    }
  }
}
