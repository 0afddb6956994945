/** Settles what is searched, and how. */

import type { Policy } from '../../core/placement/policy.js';
import { isBatch } from '../../core/scenario/plan.js';
import type { Metric } from '../sweep/metrics.js';
import { REVISION } from '../sweep/revisions.js';
import { type Candidate, candidatesOf, withClaims } from './candidates.js';
import { shouldSearchWithFluid } from './fluid.js';
import { isForLaunch, withLaunchRule } from './goal.js';
import { type OverheadLevel, type OverheadRange, overheadRangeOf } from './overhead-range.js';
import type { Problem } from './problem.js';
import { type Stages, stagesOf, wholeList } from './stages.js';

export interface Study extends Problem {
  metric: Metric;
  candidates: Candidate[];
  range: OverheadRange;
  /** The levels of the range at which the winner is chosen. */
  levels: OverheadLevel[];
  stages: Stages;
  isFluid: boolean;
  /** A policy that orders the run queue cannot run in fluid pools, which have none. */
  hasPriority: boolean;
  /** What may move threads between pools, in words. Bandwidth and EASY cannot be used with it. */
  protocol?: string;
  /** The folder is an earlier release's, whose search is kept so that its runs are used. */
  isEarlierSearch: boolean;
}

export interface StudyOptions {
  /** Makespan for jobs that arrive together, and otherwise the mean response time, if left out. */
  metric?: Metric;
  policy?: Policy;
  /** The revision that began the folder. */
  beganAt?: number;
}

const FLUID_NOTE = 'The jobs last many time slices, so tune ran them in fluid pools';
/** By revision, from 1. */
const EARLIER_RELEASES = ['0.1.0', '0.2.0'];

export async function studyOf(written: Problem, options: StudyOptions = {}): Promise<Study> {
  const { beganAt = REVISION, policy } = options;
  const release = EARLIER_RELEASES.at(beganAt - 1);
  const isFirstFormat = beganAt === 1;
  const problem = release ? written : await withLaunchRule(written);
  const { plan } = problem;
  const isTogether = !release && isBatch(plan);
  const { metric = isTogether ? 'makespan' : 'mean' } = options;
  const isWhole = isTogether || metric === 'makespan';

  const plain = await candidatesOf(problem, isFirstFormat);
  const triesClaims = !release && !isForLaunch(plan.scenario) && !policy?.home;
  const range = await overheadRangeOf(problem);
  const isRangeSearched = !isFirstFormat && range.areAssumed && range.farthest !== 1;
  const levels = isRangeSearched ? range.levels : [range.own];
  const hasPriority = policy?.priority !== undefined;
  const isFluid = !isFirstFormat && !hasPriority && (await shouldSearchWithFluid(problem, plain[0]));
  const { balancer } = plan.scenario.policy;
  const protocol =
    balancer === 'none' ? policy?.pool && "the policy's handlers" : `policy.balancer: ${balancer}`;
  const notes = [
    isFluid &&
      `${FLUID_NOTE}${isWhole ? ', as tuned.yaml does' : '; --set policy.inPool=fluid does the same'}.`,
    release &&
      `numapool ${release} began this folder, so its search was kept. Tune into a new folder for today's.`,
  ];
  return {
    ...problem,
    metric,
    candidates: triesClaims ? await withClaims(problem, plain) : plain,
    range,
    levels,
    stages: isWhole
      ? wholeList(plan)
      : { ...stagesOf(plan, levels.length), judgesByDifference: release !== undefined },
    isFluid,
    hasPriority,
    protocol,
    isEarlierSearch: release !== undefined,
    notes: [...problem.notes, ...notes.filter((note) => typeof note === 'string')],
  };
}
