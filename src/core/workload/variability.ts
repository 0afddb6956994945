/** Distributions given by their mean and their coefficient of variation (CV): standard deviation ÷ mean. */

import { exp, log, log1p, pow } from '../kernel/math.js';
import type { Random } from '../kernel/random.js';
import { exponential, jobKey, threadDraw } from '../kernel/random.js';
import type { WorkloadSettings } from '../schema/workload.js';

type WorkShape = WorkloadSettings['workShape'];

/** A smaller CV changes no time by as much as rounding does, and would overflow the gamma's shape. */
const NEGLIGIBLE_CV = 1e-12;

/** Each gives one draw with mean 1. */
const SHAPES: Record<WorkShape, (cv: number, random: Random) => number> = {
  lognormal(cv, random) {
    const variance = log1p(cv ** 2);
    return exp(-variance / 2 + normals(random, Math.sqrt(variance))());
  },
  gamma: (cv, random) => gammas(random, pow(cv, -2), cv ** 2)(),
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
  lognormal: (cv, power) => pow(1 + cv ** 2, (power * (power - 1)) / 2),
  gamma: (cv, power) => (power > 1 ? (1 + (power - 1) * cv ** 2) * MOMENTS.gamma(cv, power - 1) : 1),
  hyperexponential(cv, power) {
    const phase = (chance: number): number => (chance * MOMENTS.gamma(1, power)) / pow(2 * chance, power);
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
  return gammas(random, pow(cv, -2), mean * cv ** 2);
}

/** Gives normal draws with mean 0, by the polar method, which makes two at a time. */
function normals(random: Random, deviation = 1): () => number {
  let spare: number | undefined;
  return () => {
    const kept = spare;
    spare = undefined;
    if (kept !== undefined) return kept;
    for (;;) {
      const x = 2 * random() - 1;
      const y = 2 * random() - 1;
      const square = x * x + y * y;
      if (square === 0 || square > 1) continue;
      const stretch = Math.sqrt((-2 * log(square)) / square);
      spare = deviation * x * stretch;
      return deviation * y * stretch;
    }
  };
}

/** Gives gamma draws, by the method of Marsaglia and Tsang. The libraries' samplers depend on the engine's `Math`. */
function gammas(random: Random, shape: number, scale: number): () => number {
  if (shape === 1) return () => -log1p(-random()) * scale;
  // The method needs a shape of 1 or more. A power of a uniform draw then takes the added 1 off again.
  const centre = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  const width = 1 / (3 * Math.sqrt(centre));
  const normal = normals(random);
  return () => {
    for (;;) {
      const x = normal();
      const root = 1 + width * x;
      if (root <= 0) continue;
      const cube = root * (root * root);
      const uniform = 1 - random();
      const isAccepted =
        uniform < 1 - 0.0331 * x * x * x * x || log(uniform) < 0.5 * x * x + centre * (1 - cube + log(cube));
      if (isAccepted) return centre * cube * (shape < 1 ? pow(random(), 1 / shape) : 1) * scale;
    }
  };
}
