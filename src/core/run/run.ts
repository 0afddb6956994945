import { type Engine, StallError } from '../engines/engine.js';
import {
  type HostCost,
  mostlyWait,
  SECONDS_TO_JUDGE_WORKERS,
  secondsOf,
  type WorkerCost,
  type WorkerTime,
} from '../engines/host-cost.js';
import type { PoolSetup } from '../engines/pool-setup.js';
import { sequentialEngine } from '../engines/sequential-engine.js';
import { runInBursts } from '../engines/steps.js';
import { toUnits } from '../kernel/ticks.js';
import { guard, PolicyError } from '../placement/guarded.js';
import { instantiate, type NamedPolicy } from '../placement/instantiate.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import type { ChartRunner } from '../statechart/chart.js';
import type { RunResult } from '../statistics/result.js';
import { RunStatistics } from '../statistics/run-statistics.js';
import { summarise } from '../statistics/summarise.js';
import { addUp } from '../statistics/sums.js';
import { type ControlOptions, controlPlaneOf, jobSourceOf, poolSetupOf } from './assemble.js';
import type { SimulateOptions } from './options.js';
import { ownPriorityOf } from './own-priority.js';
import { Replication } from './replication.js';
import { describeWaits } from './waits.js';

/** Until so many jobs have ended, workers may only be waiting for each other to start. */
const JOBS_TO_JUDGE_WORKERS = 500;

interface PolicyParts extends Pick<ControlOptions, 'makePolicy'>, Pick<PoolSetup, 'priority'> {
  placesJobs: boolean;
}

/** A scenario's replications, one after another, on one engine. */
export class Run {
  private readonly runStatistics: RunStatistics;
  private readonly replications: number[];
  private readonly workerCosts: WorkerCost[] = [];
  private syncRounds = 0;
  private areWorkersJudged = false;
  private policy: NamedPolicy | undefined;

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
    const { policy } = this;
    const summary = summarise(plan, runStatistics);
    return {
      ...summary,
      ...(policy?.name && { customPolicy: policy.name }),
      warnings: [...(policy?.warnings() ?? []), ...summary.warnings],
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
      if (jobs.ended >= JOBS_TO_JUDGE_WORKERS) this.judgeWorkers(execution.workerTimes(), fraction);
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
    this.policy = first;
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
    const options = { replication, policy, signal, watchdog };
    await new Run(this.plan, options, sequentialEngine(this.runChart), this.runChart, this.startedAt).toEnd();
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
