import { runPlan } from '../../core/run/precision.js';
import type { Plan } from '../../core/scenario/plan.js';
import { FigureBatches } from '../../core/statistics/batches.js';
import type { Sample } from '../../core/statistics/estimator.js';
import type { Metrics, RunResult } from '../../core/statistics/result.js';
import { describeEarlyStop } from '../../report/describe.js';

/** What the page shows of a whole run, and needs to compare it with another. */
export interface Outcome extends Pick<RunResult, 'scenario' | 'fingerprint' | 'status'> {
  metrics: Metrics;
  processors: number;
  warnings: string[];
  isTooShort: boolean;
  /** The response time of each replication. */
  samples: Sample[];
}

export async function outcomeOf(plan: Plan, onProgress?: (fraction: number) => void): Promise<Outcome> {
  const batches: FigureBatches[] = [];
  const result = await runPlan(plan, {
    engine: 'inline',
    onProgress: ({ fraction }) => onProgress?.(fraction),
    listenersFor: (counted) => ({
      onJob(job) {
        batches[job.replication] ??= new FigureBatches(counted);
        batches[job.replication].add(job);
      },
    }),
  });
  const { scenario, fingerprint, status, metrics } = result;
  return {
    scenario,
    fingerprint,
    status,
    metrics,
    processors: plan.machine.processors,
    warnings: [...describeEarlyStop(result), ...result.warnings.map(({ message }) => message)],
    isTooShort: result.warnings.some(({ code }) => code === 'too-short'),
    samples: metrics.replications.map(({ meanResponseTime }, replication) => ({
      value: meanResponseTime ?? Number.NaN,
      batches: batches[replication]?.summary()?.mean ?? [],
    })),
  };
}
