/** The picture plays jobs that the results leave out: those of the warm-up, and those after the last measured one. */
import type { Frame } from '../live/frame.js';
import type { LabState } from './state.js';

/** The jobs from `first` up to, but without, `end`. */
export interface Measured {
  first: number;
  end: number;
}

export type Stretch = 'warm-up' | 'measured' | 'after';

export function measuredIn({ outline, results, areResultsStale }: LabState): Measured {
  // `run.precision` may have lengthened the run that counts.
  const scenario = (!areResultsStale && results.outcome?.scenario) || outline?.scenario;
  if (!scenario || scenario.workload.jobs || scenario.workload.trace) return { first: 0, end: Infinity };
  return { first: scenario.run.warmup, end: scenario.run.warmup + scenario.run.jobs };
}

export function stretchOf(job: number, { first, end }: Measured): Stretch {
  if (job < first) return 'warm-up';
  return job < end ? 'measured' : 'after';
}

/** The stretches of the oldest job on screen and of the newest. An empty machine goes by the job that comes next. */
export function stretchesIn(
  { jobs, arrived }: Frame,
  measured: Measured,
): [oldest: Stretch, newest: Stretch] {
  return [stretchOf(jobs[0]?.job ?? arrived, measured), stretchOf(jobs.at(-1)?.job ?? arrived, measured)];
}
