/** Distributions given by their mean and their coefficient of variation (CV): standard deviation ÷ mean. */
import { randomGamma, randomLogNormal } from 'd3-random';
import { exponential, jobKey, threadDraw } from '../kernel/draws.js';
import type { Random } from '../kernel/random.js';
import type { WorkloadSettings } from '../schema/workload.js';

type WorkShape = WorkloadSettings['workShape'];

/** A smaller CV changes no time by as much as rounding does, and would overflow the gamma's shape. */
const NEGLIGIBLE_CV = 1e-12;

/** Each gives one draw with mean 1. */
const SHAPES: Record<WorkShape, (cv: number, random: Random) => number> = {
  lognormal(cv, random) {
    const variance = Math.log1p(cv ** 2);
    return randomLogNormal.source(random)(-variance / 2, Math.sqrt(variance))();
  },
  gamma: (cv, random) => randomGamma.source(random)(cv ** -2, cv ** 2)(),
  /** Two exponential phases with balanced means: each gives half of the mean. The CV is at least 1. */
  hyperexponential(cv, random) {
    const longChance = longPhaseChance(cv);
    const chance = random() < longChance ? longChance : 1 - longChance;
    return exponential(random(), 1 / (2 * chance));
  },
};

function longPhaseChance(cv: number): number {
  return (1 - Math.sqrt((cv ** 2 - 1) / (cv ** 2 + 1))) / 2;
}

/** The mean of a whole power of each shape's draw. */
const MOMENTS: Record<WorkShape, (cv: number, power: number) => number> = {
  lognormal: (cv, power) => (1 + cv ** 2) ** ((power * (power - 1)) / 2),
  gamma: (cv, power) => (power > 1 ? (1 + (power - 1) * cv ** 2) * MOMENTS.gamma(cv, power - 1) : 1),
  hyperexponential(cv, power) {
    const phase = (chance: number): number => (chance * MOMENTS.gamma(1, power)) / (2 * chance) ** power;
    return phase(longPhaseChance(cv)) + phase(1 - longPhaseChance(cv));
  },
};

export function factorMoment(shape: WorkShape, cv: number, power: number): number {
  return cv < NEGLIGIBLE_CV ? 1 : MOMENTS[shape](cv, power);
}

/**
 * What multiplies a job's work. A sampler takes a varying number of draws, so all of them are derived from
 * the job's one uniform draw, and no job shifts the draws of the next.
 */
export function workFactor(shape: WorkShape, cv: number, uniform: number): number {
  if (cv < NEGLIGIBLE_CV) return 1;
  const key = jobKey(uniform);
  let draws = 0;
  return SHAPES[shape](cv, () => threadDraw(key, 0, 0, draws++));
}

/** Gives the times between arrivals, which are gamma. A CV of 1 is a Poisson stream. */
export function arrivalGaps(mean: number, cv: number, random: Random): () => number {
  if (cv === 1) return () => exponential(random(), mean);
  if (cv < NEGLIGIBLE_CV) return () => mean;
  return randomGamma.source(random)(cv ** -2, mean * cv ** 2);
}
