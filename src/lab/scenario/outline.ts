import { toTicks } from '../../core/kernel/ticks.js';
import { longRunNote } from '../../core/scenario/long-run.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { groupBy } from '../../core/structures/group-by.js';
import { capitalised } from '../../core/support/words.js';
import type { Processor } from '../../core/topology/machine.js';
import { describeCoordinators, describeMachine, describeWorkload } from '../../report/describe.js';
import { type Slider, slidersFor } from './sliders.js';

/** A pool's processors in one NUMA node. */
export interface NodePart {
  node: number;
  socket?: number;
  size: number;
}

/** What the page needs to know of a plan, as plain data. */
export interface Outline {
  scenario: Scenario;
  summary: string;
  notes: string[];
  /** By pool. Empty without a topology. */
  nodeParts: NodePart[][];
  /** How long a typical job runs, which sets the pace of the picture. */
  jobTicks: number;
  sliders: Slider[];
}

const SWEEP_NOTE = 'The lab runs this one setting. To run the points of its sweep, use numapool sweep.';

const LOGGED_ARRIVALS_IN_A_JOB_TIME = 4;

/** In units. Of a list or a log it is the median, unless arrivals would then be too rare to watch. */
export function typicalJobTime({ jobs, log, classes, scenario: { workload } }: Plan): number {
  const serial = workload.initWork + workload.finalWork;
  if (!jobs) return serial + Math.max(...classes.map(({ threadWork }) => threadWork));
  const times = jobs.work.map((work, job) => work / jobs.parallelism[job]).sort();
  const gap = (jobs.arrival[jobs.count - 1] - jobs.arrival[0]) / jobs.count;
  return Math.max(serial + times[jobs.count >> 1], (log ? LOGGED_ARRIVALS_IN_A_JOB_TIME : 1) * gap, 1e-3);
}

function nodePartsOf(pool: Processor[]): NodePart[] {
  return groupBy(pool, ({ node }) => node).map(({ 0: { node, socket }, length }) => ({
    node,
    socket,
    size: length,
  }));
}

export function outlineOf(plan: Plan): Outline {
  const jobTime = typicalJobTime(plan);
  const longRun = longRunNote(plan);
  return {
    scenario: plan.scenario,
    summary: [
      describeMachine(plan),
      describeCoordinators(plan.scenario.coordination),
      describeWorkload(plan),
    ].join(', '),
    notes: [
      ...plan.notes,
      longRun ? `${capitalised(longRun)}.` : [],
      plan.scenario.sweep ? SWEEP_NOTE : [],
    ].flat(),
    nodeParts: plan.machine.processorsByPool?.map(nodePartsOf) ?? [],
    jobTicks: toTicks(jobTime),
    sliders: slidersFor(plan, jobTime),
  };
}
