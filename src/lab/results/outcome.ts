import { bytesToHex } from '@noble/hashes/utils.js';
import { RunSampler } from '../../core/run/cost.js';
import { runPlan } from '../../core/run/precision.js';
import { simulate } from '../../core/run/simulate.js';
import { namedFiles } from '../../core/scenario/document.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { FigureBatches } from '../../core/statistics/batches.js';
import type { Sample } from '../../core/statistics/estimator.js';
import type { Metrics, RunResult } from '../../core/statistics/result.js';
import { describeEarlyStop } from '../../report/describe.js';
import { samplesOf } from '../../study/sweep/compare.js';
import { replicationsWanted, untilPrecise } from '../../study/sweep/replicate.js';
import type { FinishedRun } from '../../study/sweep/types.js';

/** What the page shows of a whole run, and needs to compare it with another. */
export interface Outcome extends Pick<RunResult, 'fingerprint' | 'status'> {
  /** As it was planned. */
  scenario: Scenario;
  /** The length that a run to a precision came to. */
  lengthened?: Scenario['run'];
  /** By key, a digest of each file that the scenario names, since two files may have one name. */
  digests: Record<string, string>;
  metrics: Metrics;
  processors: number;
  warnings: string[];
  isTooShort: boolean;
  /** A run to a precision has none, until `sweptSamplesOf` has made them. */
  samples?: Samples;
}

/** The response time of each replication that a sweep would run. */
export type Samples = readonly Sample[] | 'saturated';

export async function outcomeOf(plan: Plan, onProgress?: (fraction: number) => void): Promise<Outcome> {
  const isLengthened = untilPrecise(plan) !== null;
  const sampler = new RunSampler(plan);
  const result = await runPlan(plan, {
    engine: 'inline',
    onProgress: ({ fraction }) => onProgress?.(fraction),
    listenersFor: isLengthened ? undefined : () => ({ onJob: (job) => sampler.add(job) }),
  });
  const { fingerprint, metrics } = result;
  const { status, samples, isTooShort } = sampler.finish(result);
  return {
    scenario: plan.scenario,
    lengthened: isLengthened ? result.scenario.run : undefined,
    digests: await digestsOf(plan),
    fingerprint,
    status,
    metrics,
    processors: plan.machine.processors,
    warnings: [...describeEarlyStop(result), ...result.warnings.map(({ message }) => message)],
    isTooShort,
    samples: isLengthened ? undefined : samples,
  };
}

/**
 * Two runs to a precision have lengths of their own, and cannot be paired. So they are compared as in a sweep, which
 * keeps the length and adds replications.
 */
export async function sweptSamplesOf(plan: Plan): Promise<Samples> {
  const { scenario } = plan;
  const replications: FinishedRun[] = [];
  const nextCount = (): number => replicationsWanted(scenario, replications, untilPrecise(plan));
  for (let count = nextCount(); count > replications.length; count = nextCount()) {
    for (let replication = replications.length; replication < count; replication++) {
      const batches = new FigureBatches(plan);
      const run = await simulate(plan, { engine: 'inline', replication, onJob: (job) => batches.add(job) });
      if (run.status !== 'ok') return 'saturated';
      replications.push({ ...run, replication, batchMeans: batches.summary()?.mean ?? [] });
    }
  }
  return samplesOf({ scenario, replications }, 'mean');
}

async function digestsOf({ scenario, platform }: Plan): Promise<Outcome['digests']> {
  const digests: Outcome['digests'] = {};
  for (const { path, file } of namedFiles(scenario)) {
    const hash = platform.sha256();
    hash.update(await platform.readStart(file, Infinity));
    digests[path.join('.')] = bytesToHex(hash.digest());
  }
  return digests;
}
