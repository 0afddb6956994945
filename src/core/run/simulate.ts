import { inlineEngine } from '../engines/conservative/conservative-execution.js';
import { separableGroups } from '../engines/conservative/layout.js';
import type { Engine } from '../engines/engine.js';
import { sequentialEngine } from '../engines/sequential-engine.js';
import { type Plan, replan } from '../scenario/plan.js';
import { runCompiled } from '../statechart/compiled.js';
import { runLive } from '../statechart/live.js';
import type { RunResult } from '../statistics/result.js';
import { LIMITS } from '../support/limits.js';
import { checkOptions, type SimulateOptions } from './options.js';
import { Run } from './run.js';

export async function simulate(plan: Plan, options: SimulateOptions = {}): Promise<RunResult> {
  const startedAt = performance.now();
  checkOptions(plan, options);
  options.signal?.throwIfAborted();
  const runChart = options.liveActors ? runLive(options.inspect) : runCompiled;
  const run = async (engine: Engine): Promise<RunResult> => {
    const priming = options.using || options.liveActors ? null : await primingPlanFor(plan);
    if (priming) await new Run(priming, { signal: options.signal }, engine, runChart, startedAt).toEnd();
    return new Run(plan, options, engine, runChart, startedAt).toEnd();
  };
  if (options.using) return run(options.using);
  if (options.engine === 'inline') return run(inlineEngine);
  if (options.engine === 'sequential') return run(sequentialEngine);

  const { platform, poolSizes } = plan;
  const groups = options.policy || options.inspect ? 0 : separableGroups(plan.parameters);
  const threads = await platform.startWorkers(
    workerCount(options.workers, poolSizes.length, platform.cores(), groups),
  );
  try {
    return await run(
      threads.engine({ liveActors: options.liveActors, isInspected: options.inspect !== undefined }),
    );
  } finally {
    await threads.close();
  }
}

/** So few workers cost little more than one for each core does. */
const ALWAYS_ONE_EACH = 8;
/** Workers that wait for one coordinator gain about this much at most, however many there are. */
const MOST_GAIN_IN_A_GROUP = 4;

/** How many worker threads run so many pools, of which there are so many groups that can run apart. */
export function workerCount(
  wanted: number | 'pools' | undefined,
  pools: number,
  cores: number,
  groups = 0,
): number {
  const most = Math.min(pools, LIMITS.workers);
  if (wanted !== undefined) return wanted === 'pools' ? most : Math.min(wanted, most);
  const usual = pools <= ALWAYS_ONE_EACH ? pools : Math.min(cores, most);
  return groups > 1 && groups >= Math.min(usual, MOST_GAIN_IN_A_GROUP, cores)
    ? Math.min(usual, groups)
    : usual;
}

const FEWEST_PROCESSORS_TO_PRIME = 4096;

/**
 * A run of some milliseconds to go before this one, or null if it needs none. Its result is not used.
 * V8 compiles for the values that it has seen. A large machine runs thousands of jobs before its clock passes 2^31
 * ticks, and all that was compiled until then is thrown away. A small run that gets there at once spares it that.
 */
export async function primingPlanFor(plan: Plan): Promise<Plan | null> {
  if (plan.machine.processors < FEWEST_PROCESSORS_TO_PRIME) return null;
  const { inPool, latencyTicks, reportTicks } = plan.parameters;
  const { home, balancer } = plan.scenario.policy;
  return replan(plan, {
    system: { processors: 256, poolSize: 8 },
    workload: { meanParallelism: 12, threadWork: 3000, initWork: 300, finalWork: 300 },
    policy: { inPool, home, timeSlice: 300, balancer, balancing: { interval: 300 } },
    coordination: { latency: latencyTicks > 0 ? 100 : 0, loadInterval: reportTicks > 0 ? 300 : 0 },
    run: { jobs: 150, warmup: 0 },
  });
}
