/** Round-robin costs a step for every slice. Where those are many, fluid pools give nearly its times for far less. */
import type { Candidate } from './candidates.js';
import { meanJobOf, type Problem, planWith } from './problem.js';

export const FLUID = { 'policy.inPool': 'fluid' };

/** Below the first, round-robin is quick enough. Below the second, fluid pools are a poor likeness of it. */
const MANY_SLICES_A_JOB = 300;
const MANY_SLICES_A_THREAD = 10;

export async function shouldSearchWithFluid(problem: Problem, { settings }: Candidate): Promise<boolean> {
  const { inPool, timeSlice } = problem.plan.scenario.policy;
  if (inPool !== 'round-robin' || timeSlice === 'none') return false;
  const { work, threads } = meanJobOf(problem.plan);
  if (work / timeSlice < Math.max(MANY_SLICES_A_JOB, MANY_SLICES_A_THREAD * threads)) return false;
  return (await planWith(problem, { ...settings, ...FLUID })) !== undefined;
}
