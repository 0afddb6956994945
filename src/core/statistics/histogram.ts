import { exp, log } from '../kernel/math.js';

/** Each bucket is 0.2% wider than the last, so its middle is within 0.1% of any value in it. */
const BUCKETS_PER_E = 500;
const BUCKETS = Math.ceil(BUCKETS_PER_E * log(2 ** 53));

/** Counts durations of at least one tick in fixed memory. */
export class Histogram {
  count = 0;
  min = Infinity;
  max = 0;
  private readonly counts = new Float64Array(BUCKETS);

  add(ticks: number): void {
    this.counts[(BUCKETS_PER_E * log(ticks)) | 0]++;
    this.count++;
    if (ticks < this.min) this.min = ticks;
    if (ticks > this.max) this.max = ticks;
  }

  /** The least value that a fraction of the values do not exceed. */
  quantile(fraction: number): number {
    let left = Math.ceil(fraction * this.count - 1e-9);
    if (left >= this.count) return this.max;
    for (const [ticks, count] of this.buckets()) {
      left -= count;
      if (left <= 0) return ticks;
    }
    return this.max;
  }

  /** The middle and the count of each bucket that is not empty, in rising order. */
  *buckets(): Generator<[ticks: number, count: number]> {
    for (let bucket = (BUCKETS_PER_E * log(this.min)) | 0; bucket < BUCKETS; bucket++) {
      if (this.counts[bucket] === 0) continue;
      const middle = Math.round(exp((bucket + 0.5) / BUCKETS_PER_E));
      yield [Math.min(this.max, Math.max(this.min, middle)), this.counts[bucket]];
    }
  }
}
