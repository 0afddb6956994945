import type { Observer } from '../../core/model/observations.js';
import { instantiate } from '../../core/placement/instantiate.js';
import type { PolicyParams, PolicySource } from '../../core/placement/policy.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { ScenarioInput } from '../../core/schema/scenario.js';
import { planOfData } from '../../shell/scenarios.js';
import { learnNeed, needsOf, type PolicyNeeds } from './cases/needs.js';
import { SAME_RESULT } from './checkers/same-result.js';
import { Coverage } from './coverage.js';
import { hardCase } from './hard-cases.js';
import { type Failure, NO_HANG, StressHarness, VALID_ANSWERS } from './harness.js';
import { shrink, withoutDefaults } from './shrink.js';

const SHRINKING_SECONDS = 20;
/** While a hang is shrunk, every step that keeps it costs this long. */
const SHRINKING_PATIENCE_SECONDS = 1;
/** A small case can differ by chance. One that did so this often will do so again when replayed. */
const REPEATS_OF_A_MISMATCH = 4;

export interface StressOptions {
  /** Its seed is varied. Without it, cases are generated. */
  base?: Plan;
  cases: number;
  seed: number;
  policy?: PolicySource;
  /** The `policy.params` of every case. */
  params?: PolicyParams;
  /** How long a run may go without ending a job, by the work clock. */
  patienceSeconds: number;
  signal?: AbortSignal;
  onProgress?: (casesDone: number, isShrinking: boolean) => void;
  /** A case seemed to hang, and then passed. */
  onUnconfirmed?: (index: number, failure: Failure) => void;
}

export interface FailedCase {
  /** From 0. */
  index: number;
  /** The smallest scenario found that fails in the same way, and how it failed. */
  scenario: ScenarioInput;
  failure: Failure;
}

export interface StressResult {
  /** The first case that failed, after which no more are run. */
  failed: FailedCase | null;
  /** Of the cases that passed. */
  coverage: Coverage;
}

export async function stress(options: StressOptions): Promise<StressResult> {
  const needs = options.policy && needsOf(instantiate(options.policy, options.params));
  const harness = new StressHarness({ ...options, hasOwnScenarios: options.base !== undefined });
  const coverage = new Coverage();
  try {
    for (let index = 0; index < options.cases; ) {
      options.onProgress?.(index, false);
      const plan = await caseOf(options, index, needs);
      const reach = coverage.follow(plan);
      const failure = await confirmedFailure(harness, plan, index, options, reach.see);
      if (!failure) {
        reach.count();
        index++;
        continue;
      }
      // The case is drawn again, to suit what the policy turned out to need.
      if (needs && !options.base && learnNeed(needs, failure.detail)) continue;
      options.onProgress?.(index, true);
      return {
        coverage,
        failed: { index, ...(await shrunk(harness, plan, failure, options.patienceSeconds)) },
      };
    }
    return { coverage, failed: null };
  } finally {
    await harness.close();
  }
}

/** A very busy computer can make a run seem to hang, so such a case is run again. */
async function confirmedFailure(
  harness: StressHarness,
  plan: Plan,
  index: number,
  { patienceSeconds, onUnconfirmed }: StressOptions,
  observer: Observer,
): Promise<Failure | null> {
  const first = await harness.test(plan, patienceSeconds, true, observer);
  if (!first?.isTimed) return first;
  const second = await harness.test(plan, patienceSeconds);
  if (!second) onUnconfirmed?.(index, first);
  return second;
}

async function caseOf(
  { base, seed, params }: StressOptions,
  index: number,
  needs: PolicyNeeds | undefined,
): Promise<Plan> {
  if (!base) {
    const data = hardCase(seed, index, needs);
    return planOfData(params ? { ...data, policy: { ...data.policy, params } } : data, `case ${index}`);
  }
  const { scenario } = base;
  return {
    ...base,
    scenario: { ...scenario, run: { ...scenario.run, seed: seed + index, replications: 1 } },
  };
}

async function shrunk(
  harness: StressHarness,
  plan: Plan,
  failure: Failure,
  patienceSeconds: number,
): Promise<Omit<FailedCase, 'index'>> {
  if (failure.invariant !== NO_HANG) return smallest(harness, plan, failure, patienceSeconds);
  // With less patience, a case that is only slow passes for one that hangs. With any, a step may hang by chance.
  for (const patience of new Set([Math.min(SHRINKING_PATIENCE_SECONDS, patienceSeconds), patienceSeconds])) {
    const { scenario } = await smallest(harness, plan, failure, patience);
    const confirmed = await harness.test(await planOfData(scenario), patienceSeconds, failure.onWorkers);
    if (confirmed?.invariant === NO_HANG) return { scenario, failure: confirmed };
  }
  return { scenario: withoutDefaults(plan), failure };
}

async function smallest(
  harness: StressHarness,
  plan: Plan,
  failure: Failure,
  patienceSeconds: number,
): Promise<Omit<FailedCase, 'index'>> {
  const { invariant, onWorkers } = failure;
  let latest = failure;

  async function stillFails(smaller: Plan): Promise<boolean> {
    let found: Failure | null = null;
    for (let repeats = invariant === SAME_RESULT ? REPEATS_OF_A_MISMATCH : 1; repeats > 0; repeats--) {
      found = await harness.test(smaller, patienceSeconds, onWorkers);
      if (!found || !isSameFault(found, failure)) return false;
    }
    latest = found ?? latest;
    return true;
  }

  const deadline = harness.clock() + SHRINKING_SECONDS;
  const scenario = await shrink(plan, stillFails, () => harness.clock() > deadline);
  return { scenario, failure: latest };
}

/** A smaller case can make a policy fail for a new reason, such as having no other pool to send to. */
function isSameFault(one: Failure, other: Failure): boolean {
  const wordsOf = ({ detail }: Failure): string => detail.replace(/\[.*\]|[\d.,]+/g, '');
  return (
    one.invariant === other.invariant && (one.invariant !== VALID_ANSWERS || wordsOf(one) === wordsOf(other))
  );
}
