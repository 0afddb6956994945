/** How many jobs a run needs in order to meet the rare long ones. */
import { pow } from '../kernel/math.js';
import type { Scenario } from '../schema/scenario.js';
import type { WorkloadSettings } from '../schema/workload.js';
import { sum } from '../support/sum.js';
import { classesOf, type JobClass } from '../workload/classes.js';
import { factorMoment } from '../workload/variability.js';

/** A slice of this many times a thread's mean work shields short threads from long ones too little. */
const LONG_SLICE = 10;

/** Fitted so that intervals hold the true mean of one queue nine times in ten. */
const SHARING_FACTOR = 3;
const BLOCKING = { factor: 10, exponent: 1.25 };

/** Measured jobs, over all replications. */
export function jobsToMeetTail(scenario: Scenario): number {
  const classes = classesOf(scenario.workload);
  const momentsOf = (some: JobClass[]): number[] =>
    [2, 3, 4].map((power) => workMoment(some, scenario.workload.workShape, power));
  // A mean is near normal once its samples outnumber their skewness squared.
  const forMean = ([second, third]: number[]): number => (SHARING_FACTOR * third ** 2) / pow(second, 3);
  // The wait behind a job grows with the square of its work, whose own mean must then be known.
  const forWaits = ([second, , fourth]: number[]): number =>
    BLOCKING.factor * pow(fourth / second ** 2, BLOCKING.exponent);
  return Math.max(
    forMean(momentsOf(classes)),
    canLongJobsBlock(scenario, classes) ? forWaits(momentsOf(classes)) : 0,
    // Each class has an interval of its own.
    ...classes.filter(({ workCv }) => workCv > 0).map((own) => forMean(momentsOf([own])) / own.share),
  );
}

function canLongJobsBlock({ policy }: Scenario, classes: readonly JobClass[]): boolean {
  const { admission, inPool, timeSlice } = policy;
  if (admission !== 'immediate') return true;
  if (inPool === 'fluid') return false;
  return timeSlice === 'none' || classes.some(({ threadWork }) => timeSlice > LONG_SLICE * threadWork);
}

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
