import { expm1, log, log1p } from '../kernel/math.js';

/** The distribution on 1..max in which each value is `ratio` times as likely as the one before. */
export class BoundedGeometric {
  readonly ratio: number;
  private readonly logRatio: number;
  /** The part of the unbounded distribution that lies within the bound. */
  private readonly mass: number;

  /** The mean must be from 1 to (max + 1) / 2, where the distribution is uniform. */
  constructor(
    private readonly max: number,
    mean: number,
  ) {
    this.ratio = solveRatio(max, mean);
    this.logRatio = log(this.ratio);
    this.mass = -expm1(max * this.logRatio);
  }

  /** The value at which the cumulative probability first passes a uniform draw. */
  quantile(uniform: number): number {
    const below = this.ratio === 1 ? uniform * this.max : log1p(-uniform * this.mass) / this.logRatio;
    return Math.min(this.max, 1 + Math.floor(below)) | 0;
  }
}

function solveRatio(max: number, mean: number): number {
  if (mean <= 1) return 0;
  if (mean >= (max + 1) / 2) return 1;
  let low = 0;
  let high = 1;
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (meanAt(middle, max) < mean) low = middle;
    else high = middle;
  }
  return low;
}

/** Summed, because the closed form cancels badly near a ratio of 1. */
function meanAt(ratio: number, max: number): number {
  let weights = 0;
  let weightedValues = 0;
  for (let value = 1, weight = 1; value <= max && weight > 1e-20; value++, weight *= ratio) {
    weights += weight;
    weightedValues += weight * value;
  }
  return weightedValues / weights;
}
