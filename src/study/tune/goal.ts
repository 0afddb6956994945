/** What tuning ranks by, and under which rule jobs start. */
import type { Plan } from '../../scenario/plan.js';
import type { Scenario } from '../../schema/scenario.js';
import { loadOfJobs } from '../../workload/overload.js';
import { isWritten, type Problem, planWith, withSettings } from './problem.js';

/** From this load on, the last job has arrived within a twentieth of the time that the work needs. */
const BATCH_LOAD = 20;
const LAUNCH_RULE = { 'policy.admission': 'when-idle' };

/** Whether the jobs arrive together. Those of an array or a loop of submissions are a few seconds apart. */
export function isBatch({ jobs, scenario, machine }: Plan): boolean {
  if (!jobs) return false;
  return (loadOfJobs(jobs, scenario.workload, machine.processors) ?? Infinity) >= BATCH_LOAD;
}

/** Described by a file or a list of its CPUs, and not generated. A resolved `host` is such a list. */
export function isRealMachine({ system: { topology } }: Scenario): boolean {
  return typeof topology === 'string' || topology?.kind === 'listed';
}

/** Whether `launch` would do on a machine what is simulated. */
export function isForLaunch(scenario: Scenario): boolean {
  return isRealMachine(scenario) && scenario.policy.admission === 'when-idle';
}

/** On a real machine jobs wait as `launch` makes them, unless the file names another rule. */
export async function withLaunchRule(problem: Problem): Promise<Problem> {
  const { document, plan, notes } = problem;
  if (!isRealMachine(plan.scenario) || isWritten(document, 'policy.admission')) return problem;
  const waiting = await planWith(problem, LAUNCH_RULE);
  if (waiting) return { ...problem, document: withSettings(document, LAUNCH_RULE), plan: waiting };
  const note =
    'The scenario rules out policy.admission: when-idle, so its jobs do not wait as `launch` makes them.';
  return { ...problem, notes: [...notes, note] };
}
