/** Without bandwidth, spreading a job can only slow it. This asks whether the advice rests on that. */
import { isBatch, type Plan } from '../../core/scenario/plan.js';
import type { WorkloadSettings } from '../../core/schema/workload.js';
import { classesOf } from '../../core/workload/classes.js';
import type { Candidate } from './candidates.js';
import { FLUID } from './fluid.js';
import type { Settings } from './layouts.js';
import { planWith } from './problem.js';
import { ranked, type Trial } from './ranking.js';
import type { StageRunner } from './stage-runner.js';
import { logAsList } from './standalone.js';
import type { Study } from './study.js';
import type { MemoryBoundMix, TuneResult } from './types.js';
import { contenderOf, fasterThan, relativeGain } from './verdict.js';

/** A thread's demand over a processor's part of the bandwidth: a quarter of a node's cores then saturate it. */
const DEMAND = 4;
/** For a program that is only supposed, a smaller gain is no reason to doubt the advice. */
export const CLEAR_GAIN = 0.05;

/**
 * The stages, and for each, that one job in `oneIn` is memory-bound. When all are, every layout is short of
 * bandwidth alike. A mix is often the harder case, since a small pool cannot use what its neighbours leave.
 */
export const MIXES = [
  { name: 'bandwidth', oneIn: 1 },
  { name: 'bandwidth-mixed', oneIn: 3 },
];

/** A workload that is said to draw nothing needs no limit. */
export function assumesBandwidth({ machine, scenario, hasBandwidthColumn }: Plan): boolean {
  const { system, workload } = scenario;
  const demands = [workload, ...(workload.classes ?? []), ...(workload.jobs ?? [])].flatMap(
    ({ bandwidth }) => bandwidth ?? [],
  );
  const isGiven =
    system.bandwidth === undefined
      ? demands.length > 0 && !hasBandwidthColumn && demands.every((own) => own === 0)
      : demands.length > 0 || hasBandwidthColumn;
  return !isGiven && (machine.nodeSizes?.length ?? 1) > 1;
}

/** Runs the choice and the best of each layout with memory-bound jobs. Null if that is not needed, or cannot be done. */
export async function checkMemoryBound(
  study: Study,
  runner: StageRunner,
  chosen: Trial,
  others: Trial[],
): Promise<TuneResult['memoryBound']> {
  const { plan, isEarlierSearch, hasPriority, protocol } = study;
  if (!assumesBandwidth(plan) || isEarlierSearch || hasPriority || protocol) return null;
  const field = [...new Set([chosen, ...others].map(({ candidate }) => candidate))];
  const mixes: MemoryBoundMix[] = [];
  for (const mix of MIXES) {
    const result = await runMix(study, runner, field, mix);
    if (result) mixes.push(result);
  }
  if (mixes.length === 0) return null;
  const [faster = null] = mixes
    .flatMap((mix) => mix.faster ?? [])
    .sort((one, other) => (other.gain ?? 1) - (one.gain ?? 1));
  return { faster, mixes };
}

/** The choice comes first in the field. Undefined if the scenario rules the mix out, or nothing keeps up with it. */
async function runMix(
  study: Study,
  runner: StageRunner,
  field: Candidate[],
  { name, oneIn }: (typeof MIXES)[number],
): Promise<MemoryBoundMix | undefined> {
  const { stages, range } = study;
  const confirming = await planWith(study, { ...field[0].settings, ...stages.confirm });
  if (!confirming) return undefined;
  const settings = {
    ...stages.confirm,
    ...FLUID,
    'system.bandwidth': confirming.machine.processors,
    'workload.bandwidth': DEMAND,
    ...memoryBoundJobs(confirming, oneIn),
    'run.replications': 1,
  };
  if (!(await planWith(study, { ...field[0].settings, ...settings }))) return undefined;

  const trials = await runner.run({ name, settings, levels: [range.own] }, field);
  const [chosen, ...rest] = trials;
  if (rest.length === 0 || trials.every(({ points }) => !points[0].score)) return undefined;
  const [rival] = ranked(rest);
  const faster = fasterThan(chosen, trials, 0, stages);
  return {
    oneIn,
    recommended: contenderOf(chosen, 0),
    rival: contenderOf(rival, 0),
    relative: relativeGain(chosen.points[0], rival.points[0], stages),
    faster: faster && (faster.gain ?? 1) > CLEAR_GAIN ? faster : null,
  };
}

/** Such jobs need the memory for longer than the processors, so all arrive that much more slowly, or none would keep up. */
function memoryBoundJobs(plan: Plan, oneIn: number): Settings {
  const { workload } = plan.scenario;
  const slowing = isBatch(plan) ? 1 : 1 + (DEMAND - 1) / oneIn;
  if (!plan.jobs) return { ...memoryBoundClasses(workload, oneIn), 'workload.load': workload.load / slowing };
  if (plan.log && oneIn === 1 && !plan.hasBandwidthColumn) {
    const { offeredLoad } = plan.log;
    return offeredLoad && slowing > 1 ? { 'workload.traceOptions.load': offeredLoad / slowing } : {};
  }
  const listed = plan.log && logAsList(plan, plan.jobs);
  const jobs = listed?.['workload.jobs'] ?? workload.jobs ?? [];
  return {
    ...listed,
    ...memoryBoundClasses(workload, 1),
    'workload.jobs': jobs.map(({ bandwidth: _, ...job }, index) => ({
      ...job,
      arrival: slowing * job.arrival,
      ...(index % oneIn > 0 && { bandwidth: 0 }),
    })),
  };
}

/** A class with no bandwidth of its own has the workload's. For a mix, each is split into one such and one that draws none. */
function memoryBoundClasses(workload: WorkloadSettings, oneIn: number): Settings {
  if (oneIn === 1 && !workload.classes) return {};
  const classes = (workload.classes ?? classesOf(workload)).map(({ bandwidth: _, ...own }) => own);
  if (oneIn === 1) return { 'workload.classes': classes };
  return {
    'workload.classes': classes.flatMap((own) => [
      { ...own, name: `${own.name} (memory-bound)`, share: own.share / oneIn },
      { ...own, share: own.share - own.share / oneIn, bandwidth: 0 },
    ]),
  };
}
