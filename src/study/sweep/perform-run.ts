/** Does one run of a sweep. This is the entry point of the worker threads, and Slurm tasks call it too. */
import { isMainThread } from 'node:worker_threads';
import { simulate } from '../../core/run/simulate.js';
import type { Plan } from '../../core/scenario/plan.js';
import { FigureBatches } from '../../core/statistics/batches.js';
import { messageOf, RunError } from '../../core/support/errors.js';
import { loadPolicy } from '../../shell/load-policy.js';
import { divertAllOutput } from '../../shell/policy-effects.js';
import { planOfData } from '../../shell/scenarios.js';
import { inputsOf, taskDigest } from './identity.js';
import { policyDigest } from './policy-file.js';
import type { RunTask } from './runner.js';
import type { FinishedRun, ReplicationOutcome } from './types.js';

/** A point's replications come one after another, and can share a plan. */
let last: { digest: string; plan: Plan } | undefined;

/** A failure is returned as data, since an error loses its class between threads. */
export default async function performRun(task: RunTask): Promise<ReplicationOutcome> {
  if (task.policy && !isMainThread) divertAllOutput();
  try {
    return await replicate(await planFor(task), task);
  } catch (error) {
    return { replication: task.replication, status: 'failed', error: messageOf(error) };
  }
}

async function planFor({ scenario, policy, digest }: RunTask): Promise<Plan> {
  if (policy && policyDigest(policy.path) !== policy.digest) {
    throw new RunError(`${policy.name} has changed since the sweep began`);
  }
  if (last?.digest === digest) return last.plan;
  const plan = await planOfData(scenario, scenario.name);
  if (taskDigest(await inputsOf(scenario, policy?.digest)) !== digest) {
    throw new RunError('the log, a machine file or numapool itself has changed since the sweep began');
  }
  last = { digest, plan };
  return plan;
}

async function replicate(plan: Plan, { replication, policy }: RunTask): Promise<FinishedRun> {
  const figures = new FigureBatches(plan);
  const result = await simulate(plan, {
    engine: 'inline',
    replication,
    policy: policy && (await loadPolicy(policy.path)),
    onJob: (job) => figures.add(job),
  });
  const { status, fingerprint, coordination } = result;
  const { pools: _pools, replications: _replications, overTime: _overTime, ...metrics } = result.metrics;
  // Whether a point ran for long enough is judged on all its replications together.
  const warnings = result.warnings.filter(
    (each) => each.code !== 'too-short' && !plan.warnings.includes(each),
  );
  // A run is stored by the policy's content, so it must not hold the name of the file.
  const named = result.customPolicy !== policy?.name && { policyName: result.customPolicy };
  const run = { replication, status, fingerprint, metrics, coordination, warnings, ...named };

  const summary = status === 'ok' && figures.summary();
  if (!summary) return { ...run, batchMeans: [] };
  const { mean: batchMeans, ...batches } = summary;
  return { ...run, batchMeans, batches };
}
