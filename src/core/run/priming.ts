/**
 * V8 compiles for the values that it has seen. A large machine runs thousands of jobs before its clock passes 2^31
 * ticks, and all that was compiled until then is thrown away. A small run that gets there at once spares it that.
 */
import { type Plan, replan } from '../scenario/plan.js';

const FEWEST_PROCESSORS = 4096;

/** A run of some milliseconds to go before this one, or null if it needs none. Its result is not used. */
export async function primingPlanFor(plan: Plan): Promise<Plan | null> {
  if (plan.machine.processors < FEWEST_PROCESSORS) return null;
  const { inPool, latencyTicks, reportTicks } = plan.parameters;
  return replan(plan, {
    system: { processors: 256, poolSize: 8 },
    workload: { meanParallelism: 12, threadWork: 3000, initWork: 300, finalWork: 300 },
    policy: { inPool, home: plan.scenario.policy.home, timeSlice: 300 },
    coordination: { latency: latencyTicks > 0 ? 100 : 0, loadInterval: reportTicks > 0 ? 300 : 0 },
    run: { jobs: 150, warmup: 0 },
  });
}
