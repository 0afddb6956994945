/** Without bandwidth, spreading a job can only slow it. This asks whether the advice rests on that. */
import { isBatch, type Plan } from '../../core/scenario/plan.js';
import type { WorkloadSettings } from '../../core/schema/workload.js';
import { FLUID } from './fluid.js';
import type { Settings } from './layouts.js';
import { planWith } from './problem.js';
import type { Trial } from './ranking.js';
import type { StageRunner } from './stage-runner.js';
import type { Study } from './study.js';
import type { TuneResult } from './types.js';
import { fasterThan } from './verdict.js';

/** A thread's demand over a processor's part of the bandwidth: a quarter of a node's cores then saturate it. */
const DEMAND = 4;
/** For a program that is only supposed, a smaller gain is no reason to doubt the advice. */
const CLEAR_GAIN = 0.05;

/** A workload that is said to draw nothing needs no limit. */
export function assumesBandwidth({ machine, scenario: { system, workload } }: Plan): boolean {
  const demands = [workload, ...(workload.classes ?? []), ...(workload.jobs ?? [])].flatMap(
    ({ bandwidth }) => bandwidth ?? [],
  );
  const isGiven = demands.length > 0 && (system.bandwidth !== undefined || demands.every((own) => own === 0));
  return !isGiven && (machine.nodeSizes?.length ?? 1) > 1;
}

/** Runs the choice and the best of each layout with a memory-bound program. Null if that is not needed, or cannot be done. */
export async function checkMemoryBound(
  study: Study,
  runner: StageRunner,
  chosen: Trial,
  others: Trial[],
): Promise<TuneResult['memoryBound']> {
  const { plan, stages, range, isEarlierSearch, hasPriority } = study;
  if (!assumesBandwidth(plan) || isEarlierSearch || hasPriority) return null;
  const confirming = await planWith(study, { ...chosen.candidate.settings, ...stages.confirm });
  if (!confirming) return null;
  const settings = { ...stages.confirm, ...memoryBound(confirming), 'run.replications': 1 };
  if (!(await planWith(study, { ...chosen.candidate.settings, ...settings }))) return null;

  const field = new Set([chosen, ...others].map(({ candidate }) => candidate));
  const trials = await runner.run({ name: 'bandwidth', settings, levels: [range.own] }, [...field]);
  if (trials.every(({ points }) => !points[0].score)) return null;
  const faster = fasterThan(trials[0], trials, 0, stages);
  return { faster: faster && (faster.gain ?? 1) > CLEAR_GAIN ? faster : null };
}

/** Such jobs need the memory for longer than the processors, so they arrive that much more slowly, or none would keep up. */
function memoryBound(plan: Plan): Settings {
  const { workload } = plan.scenario;
  const slowing = isBatch(plan) ? 1 : DEMAND;
  return {
    ...FLUID,
    'system.bandwidth': plan.machine.processors,
    'workload.bandwidth': DEMAND,
    ...(workload.classes && { 'workload.classes': workload.classes.map(({ bandwidth: _, ...own }) => own) }),
    ...slowerArrivals(workload, plan.log?.offeredLoad, slowing),
  };
}

function slowerArrivals(
  { jobs, trace, load }: WorkloadSettings,
  logLoad: number | null | undefined,
  slowing: number,
): Settings {
  if (jobs)
    return {
      'workload.jobs': jobs.map(({ bandwidth: _, ...job }) => ({ ...job, arrival: slowing * job.arrival })),
    };
  if (!trace) return { 'workload.load': load / slowing };
  return logLoad && slowing > 1 ? { 'workload.traceOptions.load': logLoad / slowing } : {};
}
