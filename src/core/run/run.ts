import { type Engine, StallError } from '../engines/engine.js';
import {
  type HostCost,
  isInlineFaster,
  secondsOf,
  type ThreadTimes,
  type WorkerCost,
  type WorkerTime,
} from '../engines/host-cost.js';
import { sequentialEngine } from '../engines/sequential-engine.js';
import { runInBursts } from '../engines/steps.js';
import { toUnits } from '../kernel/ticks.js';
import { jobSourceOf, type UserPolicy } from '../model/setup.js';
import { PolicyError } from '../placement/guarded.js';
import { instantiate, type NamedPolicy } from '../placement/instantiate.js';
import type { Plan } from '../scenario/plan.js';
import type { ChartRunner } from '../statechart/chart.js';
import { JobOrder } from '../statistics/job-order.js';
import type { RunResult } from '../statistics/result.js';
import { RunStatistics } from '../statistics/run-statistics.js';
import { summarise } from '../statistics/summarise.js';
import { addUp } from '../statistics/sums.js';
import type { SimulateOptions } from './options.js';
import { keyUses, missingLoadWarnings, unusedKeyWarnings } from './policy-warnings.js';
import { Replication } from './replication.js';
import { planWithHandlers, userPolicyOf } from './user-policy.js';
import { describeWaits } from './waits.js';

/** A run is told whether inline would be faster once it has lasted this long, and has ended this many jobs. */
const ENOUGH_TO_JUDGE_WORKERS = { seconds: 1, jobs: 500 };

/** A scenario's replications, one after another, on one engine. */
export class Run {
  private readonly runStatistics: RunStatistics;
  private readonly replications: number[];
  private readonly workerCosts: WorkerCost[] = [];
  private callingThread: WorkerTime | undefined;
  private syncRounds = 0;
  private areWorkersJudged = false;
  private readonly plan: Plan;
  private readonly policy: NamedPolicy | undefined;
  private readonly userPolicy: UserPolicy | undefined;

  constructor(
    plan: Plan,
    private readonly options: SimulateOptions,
    private readonly engine: Engine,
    private readonly runChart: ChartRunner,
    private readonly startedAt: number,
  ) {
    const { policy: source } = options;
    this.policy = source && instantiate(source, plan.scenario.policy.params);
    this.userPolicy = source && this.policy && userPolicyOf(plan, engine, source, this.policy);
    this.plan = this.policy ? planWithHandlers(plan, this.policy) : plan;
    const { replication, onJob } = options;
    this.replications =
      replication === undefined ? [...Array(plan.scenario.run.replications).keys()] : [replication];
    this.runStatistics = new RunStatistics(this.plan, this.replications[0], onJob);
  }

  async toEnd(): Promise<RunResult> {
    const { plan, runStatistics } = this;
    for (const index of this.replications.keys()) {
      if (!runStatistics.isSaturated) await this.replicate(index);
    }
    const { policy } = this;
    const summary = summarise(plan, runStatistics);
    // A single replication is part of a sweep, which judges the keys over all of its points.
    const uses = this.options.replication === undefined ? keyUses(plan, policy) : [];
    return {
      ...summary,
      ...(policy?.name && { customPolicy: policy.name }),
      warnings: [
        ...(policy?.warnings() ?? []),
        ...unusedKeyWarnings(uses),
        ...missingLoadWarnings(plan, policy),
        ...summary.warnings,
      ],
      host: this.hostCost(),
    };
  }

  private async replicate(index: number): Promise<void> {
    const { plan, runStatistics: statistics, runChart, policy, userPolicy } = this;
    const { signal, watchdog, onProgress } = this.options;
    const { parameters } = plan;
    const replication = this.replications[index];
    const order = new JobOrder(parameters.endMeasured, (job) => statistics.add(job));
    const progress = { jobsEnded: 0, ticks: 0 };
    const execution = this.engine.deploy({ plan, replication, runChart, policy: userPolicy }, (job) => {
      progress.jobsEnded++;
      progress.ticks = Math.max(progress.ticks, job.finish);
      order.add(job);
    });
    const { workers } = execution;
    const steps = new Replication({
      plan,
      source: jobSourceOf(plan, replication),
      execution,
      order,
      statistics,
      watcher: index === 0 ? this.options.watcher : undefined,
      hasOwnPolicy: (policy?.home ?? policy?.fork) !== undefined,
    }).run();

    const between = (): void => {
      const { jobsEnded, ticks } = progress;
      const fraction = (index + Math.min(1, jobsEnded / parameters.endMeasured)) / this.replications.length;
      onProgress?.({ fraction, replication, jobsEnded, time: toUnits(ticks) });
      signal?.throwIfAborted();
      workers?.check();
      if (workers && jobsEnded >= ENOUGH_TO_JUDGE_WORKERS.jobs) this.judgeWorkers(workers.times(), fraction);
      watchdog?.check(jobsEnded);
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
      if (error instanceof PolicyError && userPolicy?.isInPools) await this.findFirstFailure(replication);
      throw error;
    }
    this.syncRounds += execution.syncRounds;
    if (!workers) return;
    this.callingThread = addUp([
      workers.times().callingThread,
      ...(this.callingThread ? [this.callingThread] : []),
    ]);
    for (const [worker, cost] of (await workers.close()).entries()) {
      this.workerCosts[worker] = index === 0 ? cost : addUp([this.workerCosts[worker], cost]);
    }
  }

  /** A run that is half over by then is better left to end. */
  private judgeWorkers(latest: ThreadTimes, fraction: number): void {
    const callingThread = addUp([latest.callingThread, ...(this.callingThread ? [this.callingThread] : [])]);
    if (this.areWorkersJudged || secondsOf(callingThread) < ENOUGH_TO_JUDGE_WORKERS.seconds) return;
    this.areWorkersJudged = true;
    const byWorker = [...this.workerCosts, ...latest.byWorker];
    if (fraction < 0.5 && isInlineFaster({ byWorker, callingThread })) this.options.onIdleWorkers?.();
  }

  /** Pools run ahead of each other, so the failure that was met may not be the first in time. This throws that one. */
  private async findFirstFailure(replication: number): Promise<void> {
    if (this.engine.name === 'sequential') return;
    const { policy, signal, watchdog } = this.options;
    const options = { replication, policy, signal, watchdog };
    await new Run(this.plan, options, sequentialEngine, this.runChart, this.startedAt).toEnd();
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
      ...(this.callingThread && { callingThread: this.callingThread }),
    };
  }
}
