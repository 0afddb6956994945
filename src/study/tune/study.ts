/** Settles what is searched, and how. */
import { type Candidate, candidatesOf } from './candidates.js';
import { shouldSearchWithFluid } from './fluid.js';
import { type OverheadLevel, type OverheadRange, overheadRangeOf } from './overhead-range.js';
import type { Problem } from './problem.js';
import { type Stages, stagesOf } from './stages.js';

export interface Study extends Problem {
  candidates: Candidate[];
  range: OverheadRange;
  /** The levels of the range at which the winner is chosen. */
  levels: OverheadLevel[];
  stages: Stages;
  isFluid: boolean;
}

const FLUID_NOTE =
  "The jobs last many time slices, so tune ran them in fluid pools, which give nearly round-robin's times " +
  'without playing each slice. To repeat its figures, add --set policy.inPool=fluid.';
const FIRST_FORMAT_NOTE =
  'numapool 0.1.0 began this folder, so its search was kept: one level of the overheads, and no pools of sockets ' +
  'or caches. Tune into a new folder for the full search.';

/** `isFirstFormat` keeps the search of release 0.1.0, so that the runs in one of its folders are used.
 * `needsQueues` rules out fluid pools, which a user's priority cannot order. */
export async function studyOf(problem: Problem, isFirstFormat = false, needsQueues = false): Promise<Study> {
  const candidates = await candidatesOf(problem, isFirstFormat);
  const range = await overheadRangeOf(problem);
  const isRangeSearched = !isFirstFormat && range.areAssumed && range.farthest !== 1;
  const levels = isRangeSearched ? range.levels : [range.own];
  const isFluid = !isFirstFormat && !needsQueues && (await shouldSearchWithFluid(problem, candidates[0]));
  return {
    ...problem,
    candidates,
    range,
    levels,
    stages: stagesOf(problem.plan, levels.length),
    isFluid,
    notes: [
      ...problem.notes,
      ...(isFluid ? [FLUID_NOTE] : []),
      ...(isFirstFormat ? [FIRST_FORMAT_NOTE] : []),
    ],
  };
}
