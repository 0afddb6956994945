import { toUnits } from '../core/kernel/ticks.js';
import { isMeasured } from '../core/model/parameters.js';
import type { PolicySource } from '../core/placement/policy.js';
import { checkJob, parseJob, replay } from '../core/run/explain.js';
import { type FullResult, withJobListener } from '../core/run/full-result.js';
import type { PrecisionOptions } from '../core/run/precision.js';
import type { Plan } from '../core/scenario/plan.js';
import { hasFreshJobs } from '../core/statistics/estimator.js';
import type { JobRecord } from '../core/statistics/result.js';
import { RunError } from '../core/support/errors.js';
import { JobStory } from './job-story.js';

interface Runs {
  /** Makes the scenario's own run. */
  run(options: PrecisionOptions): Promise<FullResult>;
  options: PrecisionOptions;
  /** Gives the user's policy afresh. */
  policy(): Promise<PolicySource | undefined>;
}

/** Runs a scenario, and then plays it again up to the end of the wanted job. */
export async function runAndExplain(
  first: Plan,
  job: unknown,
  { run, options, policy }: Runs,
): Promise<FullResult> {
  const wanted = parseJob(job);
  if (wanted !== 'slowest')
    checkJob(first, wanted, first.scenario.run.precision !== undefined && hasFreshJobs(first.scenario));
  let plan = first;
  let record: JobRecord | undefined;
  const listenersFor = withJobListener(
    (counted) => {
      plan = counted;
      return options.listenersFor?.(counted) ?? {};
    },
    (each) => {
      const isWanted =
        wanted === 'slowest'
          ? each.response > (record?.response ?? -1)
          : each.job === wanted.job && each.replication === wanted.replication;
      if (isWanted) record = each;
    },
  );
  const result = await run({ ...options, listenersFor });
  const warned = (message: string): FullResult => ({
    ...result,
    warnings: [...result.warnings, { code: 'overload', message }],
  });

  const address = wanted === 'slowest' ? record : wanted;
  if (!address)
    return {
      ...warned('the run saturated before any measured job had ended, so none is explained'),
      explanation: null,
    };
  checkJob(plan, address, false);
  const { job: number, replication } = address;
  const isOfWarmup = !isMeasured(number, plan.parameters);
  const lastReplication = result.metrics.replications.length - 1;
  const replayed =
    (record || (isOfWarmup && replication <= lastReplication)) &&
    (await replay(plan, address, {
      ...options,
      policy: await policy(),
      listenerFor: (model) => new JobStory(plan, model, true),
      mostArrivals: (!record && replication === lastReplication && result.earlyStop?.jobsArrived) || Infinity,
    }));
  if (record && (!replayed || replayed.finish !== record.finish)) {
    throw new RunError(
      `job ${number} cannot be explained, because it ended at another time when the run was repeated; a policy must keep ` +
        'its state inside its default function, and draw only from the random that it is given',
    );
  }
  if (!replayed)
    return {
      ...warned(`the run saturated before job ${number} had ended, so it is not explained`),
      explanation: null,
    };

  const { listener, parts, ...times } = replayed;
  const story = listener.lines.map(({ time, text }) => ({ time: toUnits(time), text }));
  const isPartial = wanted === 'slowest' && result.earlyStop !== undefined;
  return {
    ...(isPartial
      ? warned(`the run was stopped early, so job ${number} is only the slowest of those that had ended`)
      : result),
    explanation: { job: number, replication, isMeasured: !isOfWarmup, ...times, story, parts },
  };
}
