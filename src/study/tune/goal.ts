/** What tuning ranks by, and under which rule jobs start. */
import type { Scenario } from '../../core/schema/scenario.js';
import { isWritten, type Problem, planWith, withSettings } from './problem.js';

const LAUNCH_RULE = { 'policy.admission': 'when-idle' };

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
