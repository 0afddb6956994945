/** A run together with the runs that give its cost of coordination, which share the cores as a sweep's do. */
import { availableParallelism } from 'node:os';
import {
  failedStep,
  inTurn,
  type MeasuredCost,
  measureCost,
  type PlanRunner,
  type RunnerOptions,
  RunSampler,
  type SampledRun,
  sampledRunOf,
} from '../core/run/cost.js';
import { type FullResult, withJobListener } from '../core/run/full-result.js';
import { checkOptions } from '../core/run/options.js';
import { type PrecisionOptions, runPlan } from '../core/run/precision.js';
import { type Plan, replan } from '../core/scenario/plan.js';
import { hasFreshJobs } from '../core/statistics/estimator.js';
import type { RunResult } from '../core/statistics/result.js';
import { InputError } from '../core/support/errors.js';
import { LIMITS } from '../core/support/limits.js';
import { inputsOf, taskDigest } from './sweep/identity.js';
import { type PolicyFile, readPolicyFile } from './sweep/policy-file.js';
import type { FinishedRun } from './sweep/types.js';
import { WorkerPool } from './sweep/worker-pool.js';

/** `engine` is for the scenario's own run, and is `inline` by default. `workers` is the number of runs at a time. */
export async function runWithCost(
  plan: Plan,
  given: PrecisionOptions,
  policy: NonNullable<RunnerOptions['policy']>,
  policyFile: string | undefined,
): Promise<FullResult> {
  const { workers, engine = workers === 'pools' ? 'threads' : 'inline', onProgress } = given;
  checkOptions(plan, { policy: given.policy, workers });
  // Whichever run fails first must stop the others.
  const stopper = new AbortController();
  const signal = AbortSignal.any([stopper.signal, ...(given.signal ? [given.signal] : [])]);

  let own = { fraction: 0, replication: 0, jobsEnded: 0, time: 0 };
  const others = { fraction: 0, runs: 0 };
  const report = (): void =>
    onProgress?.({ ...own, fraction: (own.fraction + others.runs * others.fraction) / (1 + others.runs) });
  const runOwn = (listenersFor = given.listenersFor): Promise<RunResult> =>
    runPlan(plan, {
      ...given,
      engine,
      workers: engine === 'threads' ? workers : undefined,
      signal,
      listenersFor,
      onProgress(progress) {
        own = progress;
        report();
      },
    });
  const runner: RunnerOptions = {
    policy,
    signal,
    onProgress(fraction) {
      others.fraction = fraction;
      report();
    },
  };
  const size = typeof workers === 'number' ? workers : Math.min(availableParallelism(), LIMITS.workers);
  const isShared = size > 1 && (policyFile !== undefined || !given.policy) && (await canBeReadAgain(plan));
  const file = isShared && policyFile !== undefined ? await readPolicyFile(policyFile) : undefined;
  const runPlans: PlanRunner = (plans) => {
    others.runs = plans.length;
    return (isShared ? onWorkers(size, file, runner) : inTurn(runner))(plans);
  };

  try {
    if (plan.scenario.run.precision !== undefined && hasFreshJobs(plan.scenario)) {
      const result = await runOwn();
      return joined(
        result,
        await measureCost(await replan(plan, result.scenario), { runPlans, policy, signal }),
      );
    }
    let result!: RunResult;
    const ownRun = async (): Promise<SampledRun> => {
      const sampler = new RunSampler(plan);
      result = await runOwn(withJobListener(given.listenersFor, (job) => sampler.add(job)));
      return sampler.finish(result);
    };
    // A policy that is an object may hold state, so two runs must not use it at once.
    const finished = isShared ? undefined : await ownRun();
    const cost = await measureCost(plan, {
      runPlans,
      policy,
      signal,
      ownRun: async () => finished ?? ownRun(),
    });
    return joined(result, cost);
  } finally {
    stopper.abort();
  }
}

function joined(result: RunResult, { warnings, ...cost }: MeasuredCost): FullResult {
  return { ...result, warnings: [...result.warnings, ...warnings], cost };
}

/** A log that came through a pipe cannot. */
function canBeReadAgain({ scenario }: Plan): Promise<boolean> {
  return inputsOf(scenario).then(
    () => true,
    (error) => (error instanceof InputError ? false : Promise.reject(error)),
  );
}

/** Each replication is a task of its own. */
function onWorkers(
  size: number,
  policy: PolicyFile | undefined,
  { signal, onProgress }: RunnerOptions,
): PlanRunner {
  return async (plans) => {
    if (plans.length === 0) return [];
    const count = plans[0].scenario.run.replications;
    const tasks = await Promise.all(
      plans.map(async ({ scenario }, point) => {
        const digest = taskDigest(await inputsOf(scenario, policy?.digest));
        const task = { scenario, policy, digest, identity: digest, point };
        return Array.from({ length: count }, (_, replication) => ({ ...task, replication }));
      }),
    );
    const finished = plans.map((): FinishedRun[] => []);
    let ended = 0;
    const pool = new WorkerPool(size);
    try {
      await pool.run({
        tasks: tasks.flat(),
        signal,
        onEnded({ point, replication }, outcome) {
          if (outcome.status === 'failed') throw failedStep(outcome.error);
          finished[point][replication] = outcome;
          onProgress?.(++ended / (count * plans.length));
        },
      });
    } finally {
      await pool.close();
    }
    return plans.map((plan, point) => sampledRunOf(plan, finished[point]));
  };
}
