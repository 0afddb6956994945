/** The cost of coordination, in the figures and words of `run --cost`. */
import { inTurn, measureCost, type SampledRun } from '../../core/run/cost.js';
import { type Plan, replan } from '../../core/scenario/plan.js';
import { costTable, describeCost } from '../../report/cost-summary.js';
import type { Outcome } from './outcome.js';

export interface CostAnswer {
  /** Left out where coordination is free. */
  table?: { header: string[]; rows: string[][] };
  verdict: string;
  notes: string[];
  warnings: string[];
}

/** `outcome` is the plan's own, which need not be run again. */
export async function costAnswerOf(
  plan: Plan,
  outcome: Outcome,
  onProgress?: (fraction: number) => void,
): Promise<CostAnswer> {
  const { scenario } = plan;
  const runPlans = inTurn({ onProgress });
  const cost = outcome.lengthened
    ? await measureCost(await replan(plan, { ...scenario, run: outcome.lengthened }), { runPlans })
    : await measureCost(plan, { runPlans, ownRun: async () => outcome as SampledRun });
  const [verdict, ...notes] = describeCost(cost, scenario);
  return {
    table: cost.steps.length > 0 ? costTable(cost, scenario) : undefined,
    verdict,
    notes,
    warnings: cost.warnings.map(({ message }) => message),
  };
}
