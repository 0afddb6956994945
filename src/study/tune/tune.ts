import { instantiate } from '../../core/placement/instantiate.js';
import { keyUses, missingLoadWarnings, unusedKeyWarnings } from '../../core/run/policy-warnings.js';
import { checkFits } from '../../core/run/user-policy.js';
import { longRunNote } from '../../core/scenario/long-run.js';
import { loadPolicy } from '../../shell/load-policy.js';
import { digestOf } from '../sweep/identity.js';
import { requireMetric } from '../sweep/metrics.js';
import { claimForScenario } from '../sweep/scenario-folder.js';
import { removeDrafts } from '../sweep/study-folder.js';
import { WorkerPool } from '../sweep/worker-pool.js';
import { FLUID } from './fluid.js';
import { outcomeOf } from './outcome.js';
import { type Problem, withSettings } from './problem.js';
import { mostStages, race } from './race.js';
import { type StageOptions, StageRunner } from './stage-runner.js';
import { studyOf } from './study.js';
import type { TuneOutcome } from './types.js';

/** All that tuning and its reports put in their folder. */
export const TUNE_FILES =
  /^(tuned\.yaml|pools\.txt|report\.html|(machine|gain)\.svg|apply|points|search-\d|confirm|easy|sensitivity|bandwidth(-mixed)?)$/i;

/** Finds the layout and rules that are best by the metric. The runs are kept in `out`, and resume from it. */
export async function tune(problem: Problem, options: Omit<StageOptions, 'runner'>): Promise<TuneOutcome> {
  const { out, policy, workers, metric } = options;
  if (metric) requireMetric(problem.plan.scenario, metric);
  const rules =
    policy && instantiate(await loadPolicy(policy.path), problem.plan.scenario.policy.params, policy.name);
  if (rules) checkFits(problem.plan, rules);
  const { beganAt } = await claimForScenario(out, {
    kind: 'tune',
    scenario: problem.plan.scenario,
    policy,
    writes: TUNE_FILES,
    firstIdentity: (digest) => digestOf(['tune', digest, problem.ownLayout !== undefined]),
  });
  await removeDrafts(out, TUNE_FILES);
  const study = await studyOf(problem, {
    metric,
    beganAt,
    policy: rules,
  });
  const delay = !study.isFluid && longRunNote(problem.plan);
  if (delay) options.onNote?.(delay);
  const document = withSettings(study.document, { 'run.precision': null, ...(study.isFluid && FLUID) });
  const pool = new WorkerPool(workers);
  try {
    const runner = new StageRunner(
      document,
      { ...options, metric: study.metric, runner: pool },
      mostStages(study),
    );
    const outcome = await outcomeOf(study, await race(study, runner));
    const warnings = [
      ...(rules?.warnings() ?? []),
      ...unusedKeyWarnings(keyUses(problem.plan, rules)),
      ...missingLoadWarnings(outcome.plan, rules),
      ...outcome.warnings,
    ];
    return { ...outcome, warnings, customPolicy: policy?.name, stages: runner.sweeps };
  } finally {
    await pool.close();
  }
}
