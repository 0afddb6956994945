/** How many jobs a run needs in order to meet the rare long ones. docs/statistics.md gives the rule. */
import { pow } from '../kernel/math.js';
import type { Scenario } from '../schema/scenario.js';
import { classesOf, type JobClass } from '../workload/classes.js';
import { workMoment } from '../workload/moments.js';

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
