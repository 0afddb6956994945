import { inlineEngine } from '../engines/conservative/inline-engine.js';
import type { Engine } from '../engines/engine.js';
import { sequentialEngine } from '../engines/sequential-engine.js';
import type { Plan } from '../scenario/plan.js';
import { runCompiled } from '../statechart/compiled.js';
import { runLive } from '../statechart/live.js';
import type { RunResult } from '../statistics/result.js';
import { checkOptions, type SimulateOptions } from './options.js';
import { primingPlanFor } from './priming.js';
import { Run } from './run.js';
import { workerCount } from './worker-count.js';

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
  if (options.engine === 'inline') return run(inlineEngine(runChart));
  if (options.engine === 'sequential') return run(sequentialEngine(runChart));

  const { platform, poolSizes } = plan;
  const threads = await platform.startWorkers(
    workerCount(options.workers, poolSizes.length, platform.cores()),
  );
  try {
    return await run(threads.engine({ liveActors: options.liveActors }));
  } finally {
    await threads.close();
  }
}
