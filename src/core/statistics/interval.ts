import { pow } from '../kernel/math.js';
import { inverse } from '../support/inverse.js';
import { sum } from '../support/sum.js';
import { ratio } from './sums.js';

export interface Estimate {
  mean: number;
  /** Of the 90% confidence interval. Null for a single sample. */
  halfWidth: number | null;
}

export function meanOf(samples: readonly number[]): number {
  return sum(samples) / samples.length;
}

/** The mean of independent samples, with Student's interval. `comparisons` is as for `studentBound`. */
export function estimate(samples: readonly number[], comparisons = 1): Estimate {
  const count = samples.length;
  const mean = meanOf(samples);
  if (count < 2) return { mean, halfWidth: null };
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (count - 1);
  return { mean, halfWidth: studentBound(count - 1, comparisons) * Math.sqrt(variance / count) };
}

/**
 * The half-width for a figure, from its values with each sample left out in turn. For a mean this is Student's
 * interval, and it also serves ratios and differences.
 */
export function jackknifeHalfWidth(leftOut: readonly number[], comparisons = 1): number | null {
  // These differ from Tukey's pseudo-values only by their sign and a constant.
  const scaled = leftOut.map((value) => (leftOut.length - 1) * value);
  return estimate(scaled, comparisons).halfWidth;
}

/** How alike neighbouring samples are, from -1 to 1. 0 if they are all equal. */
export function lagCorrelation(samples: readonly number[]): number {
  const mean = meanOf(samples);
  const offsets = samples.map((sample) => sample - mean);
  const products = (lag: number): number => sum(offsets.slice(lag).map((offset, at) => offset * offsets[at]));
  return ratio(products(1), products(0));
}

function skewness(samples: readonly number[]): number {
  const mean = meanOf(samples);
  const moment = (power: number): number => meanOf(samples.map((sample) => pow(sample - mean, power)));
  return ratio(moment(3), pow(moment(2), 1.5));
}

/** Student's half-width for two or more consecutive batches, widened as far as they are correlated or skewed. */
export function batchHalfWidth(batches: readonly number[]): number {
  const count = batches.length;
  const t = studentBound(count - 1);
  const correlation = Math.max(0, lagCorrelation(batches));
  // The variance of the mean of a first-order autoregressive series.
  const forCorrelation = Math.sqrt((1 + correlation) / (1 - correlation));
  // The first term of the Cornish-Fisher expansion of t, which a symmetric interval must add on both sides.
  const forSkew = 1 + (Math.abs(skewness(batches)) * (2 * t ** 2 + 1)) / (6 * t * Math.sqrt(count));
  return (estimate(batches).halfWidth ?? 0) * forCorrelation * forSkew;
}

/**
 * The standard errors on each side of a 90% interval, by Student's t. By Bonferroni's correction, the intervals of that
 * many `comparisons` all hold nine times in ten. A library's quantile would take longer to load than a short run takes.
 */
export function studentBound(degrees: number, comparisons = 1): number {
  if (comparisons === 1) return usualBound(degrees);
  // With t = √degrees × tan(angle), the density is in proportion to a power of the angle's cosine.
  const area = (sine: number): number => {
    const cosine = Math.sqrt(1 - sine * sine);
    let integral = degrees % 2 === 1 ? angleOf(sine, cosine) : sine;
    for (let power = 3 - (degrees % 2); power < degrees; power += 2) {
      integral = (pow(cosine, power - 1) * sine + (power - 1) * integral) / power;
    }
    return integral;
  };
  const sine = inverse(area, (1 - 0.1 / comparisons) * area(1), 0, 1);
  return sine * Math.sqrt(degrees / (1 - sine * sine));
}

/** Up to a right angle, by Euler's series, since JavaScript's own arcsine differs between engines. */
function angleOf(sine: number, cosine: number): number {
  let angle = 0;
  for (let term = sine, count = 1; term > Number.EPSILON * angle; count++) {
    angle += term;
    term *= ((1 - cosine) * count) / (2 * count + 1);
  }
  return angle;
}

const FEW_DEGREES = [6.313752, 2.919986, 2.353363, 2.131847, 2.015048];

/** A table and then the Cornish-Fisher series, which is good to four decimals. Stored results hold its very digits. */
function usualBound(degrees: number): number {
  const z = 1.6448536269514722;
  const terms = [
    z,
    (pow(z, 3) + z) / 4,
    (5 * pow(z, 5) + 16 * pow(z, 3) + 3 * z) / 96,
    (3 * pow(z, 7) + 19 * pow(z, 5) + 17 * pow(z, 3) - 15 * z) / 384,
    (79 * pow(z, 9) + 776 * pow(z, 7) + 1482 * pow(z, 5) - 1920 * pow(z, 3) - 945 * z) / 92160,
  ];
  return FEW_DEGREES[degrees - 1] ?? terms.reduce((sum, term, power) => sum + term / pow(degrees, power), 0);
}
