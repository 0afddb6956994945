import type { FullOptions, FullResult } from '../core/run/full-result.js';
import { type PrecisionOptions, runPlan } from '../core/run/precision.js';
import type { Plan } from '../core/scenario/plan.js';

interface Options extends PrecisionOptions, Pick<FullOptions, 'cost'> {
  /** Where `policy` came from, if it is a module. Each further run loads it afresh. */
  policyFile?: string;
}

/** A run, with the further runs that its options ask for. Their code is loaded only then. */
export async function runInFull(plan: Plan, { cost, policyFile, ...options }: Options): Promise<FullResult> {
  if (!cost) return runPlan(plan, options);
  const startedAt = performance.now();
  const { runWithCost } = await import('./cost.js');
  const result = await runWithCost(plan, options, policyFile);
  return { ...result, host: { ...result.host, wallSeconds: (performance.now() - startedAt) / 1000 } };
}
