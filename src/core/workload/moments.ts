import { pow } from '../kernel/math.js';
import type { WorkloadSettings } from '../schema/workload.js';
import { sum } from '../support/sum.js';
import type { JobClass } from './classes.js';
import { factorMoment } from './variability.js';

/** For each power up to the fourth, the coefficients of the mean, its square and so on in a geometric's moment. */
const GEOMETRIC = [[1], [-1, 2], [1, -6, 6], [-1, 14, -36, 24]];

/** The mean of a power, up to the fourth, of the PARA work of a job from these classes. */
export function workMoment(
  classes: readonly JobClass[],
  shape: WorkloadSettings['workShape'],
  power: number,
): number {
  const parts = classes.map(
    (own) => own.share * baseMoment(own, power) * factorMoment(shape, own.workCv, power),
  );
  return sum(parts) / sum(classes.map(({ share }) => share));
}

/** Leaves out the machine's bound on parallelism, which only shortens the tail. */
function baseMoment({ kind, threadWork, meanParallelism }: JobClass, power: number): number {
  const terms = GEOMETRIC[power - 1].map((coefficient, at) => coefficient * pow(meanParallelism, at + 1));
  // The highest term alone is an exponential's moment.
  return pow(threadWork, power) * (kind === 'correlated' ? sum(terms) : terms[power - 1]);
}
