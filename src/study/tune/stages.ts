/** Which jobs each stage of tuning runs. Where jobs stand for others, those that confirm never chose the winner. */

import type { Plan } from '../../core/scenario/plan.js';
import type { Settings } from './layouts.js';
import type { TuneOutcome } from './types.js';

/** Each half needs this many jobs for an interval. */
const FEWEST_TO_HOLD_OUT = 100;
const FEWEST_SCREENING_JOBS = 500;
const MOST_SCREENING_JOBS = 1000;
const CONFIRMING_REPLICATIONS = 10;

export interface Stages {
  /** Longer and longer runs, for fewer and fewer candidates. */
  search: Settings[];
  confirm: Settings;
  confirmedOn: TuneOutcome['confirmedOn'];
  /** As earlier releases did, whose folders keep their recommendations. */
  judgesByDifference?: boolean;
}

/** A search over several levels of the overheads gives each fewer replications, to take about as long. */
export function stagesOf(plan: Plan, levels: number): Stages {
  return plan.jobs ? heldOut(plan, plan.jobs.count) : freshSeeds(plan, levels);
}

/** The answer is about these very jobs, so none is held out. Only a long list is screened by its beginning. */
export function wholeList(plan: Plan): Stages {
  const jobs = plan.jobs?.count ?? 0;
  const screenings = [MOST_SCREENING_JOBS, 4 * MOST_SCREENING_JOBS].filter((count) => 2 * count < jobs);
  return {
    search: [...screenings.map((count) => ({ ...range(plan, 0, count), 'run.replications': 1 })), {}],
    confirm: {},
    confirmedOn: { kind: 'the whole list', jobs, replications: plan.scenario.run.replications },
  };
}

export function isWholeList({ confirmedOn }: Pick<Stages, 'confirmedOn'>): boolean {
  return confirmedOn.kind === 'the whole list';
}

function screeningJobs(jobs: number): number {
  return Math.min(jobs, Math.max(FEWEST_SCREENING_JOBS, Math.ceil(jobs / 5)));
}

function freshSeeds({ scenario: { run } }: Plan, levels: number): Stages {
  const replications = Math.max(CONFIRMING_REPLICATIONS / Math.min(levels, 2), run.replications);
  return {
    search: [
      { 'run.jobs': screeningJobs(run.jobs), 'run.warmup': Math.ceil(run.warmup / 5), 'run.replications': 1 },
      { 'run.replications': 1 },
      { 'run.replications': Math.ceil(replications / Math.max(levels, 2)) },
    ],
    confirm: { 'run.seed': (run.seed + 1) % 2 ** 53, 'run.replications': replications },
    confirmedOn: { kind: 'fresh seeds', jobs: run.jobs, replications },
  };
}

function heldOut(plan: Plan, jobs: number): Stages {
  const { replications } = plan.scenario.run;
  const half = Math.floor(jobs / 2);
  if (half < FEWEST_TO_HOLD_OUT) {
    return { search: [{}], confirm: {}, confirmedOn: { kind: 'the searched jobs', jobs, replications } };
  }
  const screening = Math.min(MOST_SCREENING_JOBS, screeningJobs(half));
  return {
    search: [...new Set([screening, Math.min(half, 4 * screening), half])].map((count) => ({
      ...range(plan, 0, count),
      'run.replications': 1,
    })),
    confirm: range(plan, half, jobs),
    confirmedOn: { kind: 'held-out jobs', jobs: jobs - half, replications },
  };
}

/** The jobs of the plan from one position up to another, in arrival order. */
function range({ scenario: { workload }, jobs, log }: Plan, from: number, to: number): Settings {
  if (workload.jobs) {
    return {
      'workload.jobs': workload.jobs.toSorted((one, other) => one.arrival - other.arrival).slice(from, to),
    };
  }
  // A log's range counts the oversize jobs that are then skipped.
  const stretch = 1 + (log?.skipped['larger than the machine'] ?? 0) / (jobs?.count ?? 1);
  const [first, end] = [from, to].map((position) => Math.round(position * stretch));
  return {
    'workload.traceOptions.firstJob': (workload.traceOptions?.firstJob ?? 0) + first,
    'workload.traceOptions.maxJobs': end - first,
  };
}
