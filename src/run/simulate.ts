import { type Engine, StallError } from '../engine/engine.js';
import {
  ENGINE_NAMES,
  type EngineName,
  type HostCost,
  mostlyWait,
  SECONDS_TO_JUDGE_WORKERS,
  secondsOf,
  type WorkerCost,
  type WorkerTime,
} from '../engine/host-cost.js';
import type { PoolSetup } from '../engine/pool-setup.js';
import { sequentialEngine } from '../engine/sequential-engine.js';
import { type Pacing, runInBursts } from '../engine/steps.js';
import { toUnits } from '../kernel/ticks.js';
import { holdsProcessors } from '../model/parameters.js';
import { inlineEngine } from '../parallel/inline-engine.js';
import { guard, instantiate, PolicyError } from '../placement/guarded.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import type { ChartRunner } from '../statechart/chart.js';
import { runCompiled } from '../statechart/compiled.js';
import { type Inspector, runLive } from '../statechart/live.js';
import type { JobRecord, RunResult } from '../stats/result.js';
import { RunStatistics } from '../stats/run-statistics.js';
import { summarise } from '../stats/summarise.js';
import { addUp } from '../stats/sums.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { eitherOf } from '../support/words.js';
import { type ControlOptions, controlPlaneOf, jobSourceOf, poolSetupOf } from './assemble.js';
import { ownPriorityOf } from './own-priority.js';
import { primingPlanFor } from './priming.js';
import { Replication } from './replication.js';
import { describeWaits } from './waits.js';
import type { Watcher } from './watch.js';
import { workerCount } from './worker-count.js';

export interface Progress {
  /** From 0 to 1, over all replications. */
  fraction: number;
  replication: number;
  /** Jobs of this replication that have ended, those of the warm-up too. */
  jobsEnded: number;
  /** Virtual time in this replication. */
  time: number;
}

export interface RunOptions {
  /**
   * `threads`, the default, runs pools on worker threads, and `inline` runs them on the calling thread.
   * `sequential` runs one event at a time, and is the reference for the other two.
   */
  engine?: EngineName;
  /**
   * Worker threads, or `pools` for one each. By default, up to eight pools have one each, and more share one for
   * each core.
   */
  workers?: number | 'pools';
  /** Runs the statecharts as xstate actors: far slower, with the same result. */
  liveActors?: boolean;
  /** Receives xstate's inspection events from the live actors on the calling thread. */
  inspect?: Inspector;
  /** Your own policy, or the path or URL of its module. On the `threads` engine, only a module can have `priority`. */
  policy?: PolicySource | string | URL;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface SimulateOptions extends RunOptions {
  policy?: PolicySource;
  /** Runs this replication alone, in place of all of the scenario's. */
  replication?: number;
  /** An engine that the caller keeps between runs, in place of `engine` and `workers`. */
  using?: Engine;
  /** Watches the first replication that is run. */
  watcher?: Watcher;
  /** Wraps each burst, and throws between them if the run seems to hang. */
  watchdog?: Required<Pick<Pacing, 'shield'>> & { check(jobsEnded: number): void };
  onProgress?: (progress: Progress) => void;
  onJob?: (job: JobRecord) => void;
  /** Called at most once, early in a run whose workers mostly wait. */
  onIdleWorkers?: () => void;
}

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

function checkOptions(
  { parameters, origin }: Plan,
  { engine = 'threads', workers, policy }: RunOptions,
): void {
  if (!ENGINE_NAMES.includes(engine)) {
    throw new InputError(`engine: expected ${eitherOf(ENGINE_NAMES)}, found "${engine}"`);
  }
  if (policy && holdsProcessors(parameters)) {
    throw new InputError(
      `${origin}: policy.admission: "${parameters.admission}" chooses each job's processors itself, so it cannot be used with your own policy`,
    );
  }
  if (workers === undefined) return;
  if (engine !== 'threads') {
    throw new InputError(`workers: the ${engine} engine has none; leave one of the two out`);
  }
  if (workers === 'pools') return;
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers) {
    throw new InputError(
      `workers: expected a whole number from 1 to ${LIMITS.workers} or "pools", found ${workers}`,
    );
  }
}

interface PolicyParts extends Pick<ControlOptions, 'makePolicy'>, Pick<PoolSetup, 'priority'> {
  placesJobs: boolean;
}

/** A scenario's replications, one after another, on one engine. */
class Run {
  private readonly runStatistics: RunStatistics;
  private readonly replications: number[];
  private readonly workerCosts: WorkerCost[] = [];
  private syncRounds = 0;
  private areWorkersJudged = false;
  private policyName: string | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly options: SimulateOptions,
    private readonly engine: Engine,
    private readonly runChart: ChartRunner,
    private readonly startedAt: number,
  ) {
    const { replication, onJob } = options;
    this.replications =
      replication === undefined ? [...Array(plan.scenario.run.replications).keys()] : [replication];
    this.runStatistics = new RunStatistics(plan, this.replications[0], onJob);
  }

  async toEnd(): Promise<RunResult> {
    const { plan, runStatistics } = this;
    for (const index of this.replications.keys()) {
      if (!runStatistics.isSaturated) await this.replicate(index);
    }
    const customPolicy = this.policyName;
    return {
      ...summarise(plan, runStatistics),
      ...(customPolicy && { customPolicy }),
      host: this.hostCost(),
    };
  }

  private async replicate(index: number): Promise<void> {
    const { plan, runStatistics: statistics, runChart } = this;
    const { policy, signal, watchdog, onProgress } = this.options;
    const { parameters } = plan;
    const replication = this.replications[index];
    const source = jobSourceOf(plan, replication);
    const { makePolicy, priority, placesJobs = false } = policy ? this.partsOf(policy) : {};
    const execution = await this.engine.deploy({ ...poolSetupOf(plan, replication), priority }, (network) =>
      controlPlaneOf(plan, {
        replication,
        source,
        network,
        runChart,
        makePolicy,
        sendsOrigin: priority !== undefined,
      }),
    );
    const watcher = index === 0 ? this.options.watcher : undefined;
    const steps = new Replication({
      plan,
      source,
      execution,
      statistics,
      watcher,
      hasOwnPolicy: placesJobs,
    }).run();

    const between = (): void => {
      const { jobs, now } = execution.control;
      const fraction = (index + Math.min(1, jobs.ended / parameters.endMeasured)) / this.replications.length;
      onProgress?.({ fraction, replication, jobsEnded: jobs.ended, time: toUnits(now) });
      signal?.throwIfAborted();
      execution.check();
      this.judgeWorkers(execution.workerTimes(), fraction);
      watchdog?.check(jobs.ended);
    };
    try {
      await runInBursts(steps, {
        between,
        pause: plan.platform.pause,
        shield: watchdog?.shield.bind(watchdog),
      });
    } catch (error) {
      if (error instanceof StallError)
        error.message = [error.message, ...describeWaits(execution)].join('\n  ');
      if (error instanceof PolicyError && priority) await this.findFirstFailure(replication);
      throw error;
    }
    this.syncRounds += execution.syncRounds;
    for (const [worker, cost] of (await execution.close()).entries()) {
      this.workerCosts[worker] = index === 0 ? cost : addUp([this.workerCosts[worker], cost]);
    }
  }

  /** A run that is half over by then is better left to end. */
  private judgeWorkers(latest: readonly WorkerTime[], fraction: number): void {
    const times = latest.map((time, worker) => addUp([time, ...this.workerCosts.slice(worker, worker + 1)]));
    if (this.areWorkersJudged || secondsOf(times) < SECONDS_TO_JUDGE_WORKERS) return;
    this.areWorkersJudged = true;
    if (fraction < 0.5 && mostlyWait(times)) this.options.onIdleWorkers?.();
  }

  /** The policy that is made to see whether it has a priority goes on to serve the first coordinator. */
  private partsOf(source: PolicySource): PolicyParts {
    const first = instantiate(source);
    const unused = [first];
    this.policyName = first.name;
    return {
      makePolicy: (clock) => guard(unused.pop() ?? source, clock),
      placesJobs: (first.home ?? first.fork) !== undefined,
      priority: first.priority && ownPriorityOf(this.plan, this.engine, source, first.name),
    };
  }

  /** Pools run ahead of each other, so the failure that was met may not be the first in time. This throws that one. */
  private async findFirstFailure(replication: number): Promise<void> {
    if (this.engine.name === 'sequential') return;
    const { policy, signal, watchdog } = this.options;
    await simulate(this.plan, { engine: 'sequential', replication, policy, signal, watchdog });
  }

  private hostCost(): HostCost {
    const { workerCosts } = this;
    return {
      engine: this.engine.name,
      workers: workerCosts.length,
      liveActors: this.options.liveActors ?? false,
      wallSeconds: (performance.now() - this.startedAt) / 1000,
      syncRounds: this.syncRounds,
      messages: workerCosts.reduce((sum, { messages }) => sum + messages, 0),
      bytes: workerCosts.reduce((sum, { bytes }) => sum + bytes, 0),
      byWorker: workerCosts,
    };
  }
}
