/** A run, with the further runs that its options ask for. Their code is loaded only then. */
import type { PolicySource } from '../core/placement/policy.js';
import type { FullOptions, FullResult } from '../core/run/full-result.js';
import { type PrecisionOptions, runPlan } from '../core/run/precision.js';
import type { Plan } from '../core/scenario/plan.js';
import { loadPolicy } from '../shell/load-policy.js';

interface Options extends PrecisionOptions, Pick<FullOptions, 'cost' | 'explain'> {
  /** Where `policy` came from, if it is a module. Each further run loads it afresh. */
  policyFile?: string;
}

export async function runInFull(
  plan: Plan,
  { cost, explain, policyFile, ...options }: Options,
): Promise<FullResult> {
  if (!cost && explain === undefined) return runPlan(plan, options);
  const startedAt = performance.now();
  const policy = async (): Promise<PolicySource | undefined> =>
    policyFile === undefined ? options.policy : loadPolicy(policyFile);
  const run = async (given: PrecisionOptions): Promise<FullResult> =>
    cost
      ? (await import('../study/cost.js')).runWithCost(plan, given, policy, policyFile)
      : runPlan(plan, given);
  const result =
    explain === undefined
      ? await run(options)
      : await (await import('./explain-job.js')).runAndExplain(plan, explain, { run, options, policy });
  return { ...result, host: { ...result.host, wallSeconds: (performance.now() - startedAt) / 1000 } };
}
