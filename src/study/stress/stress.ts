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
import type { Comparison } from './panel/findings.js';
import { compare, type Judgement, judge, panelPlan } from './panel/panel.js';
import { PANEL_NAMES } from './panel/scenarios.js';
import { shrink, withoutDefaults } from './shrink.js';

const CASES_FOR_EACH_ON_WORKERS = { any: 7, withSeveralCoordinators: 3 };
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
  onProgress?: (casesDone: number, stage: 'running' | 'shrinking' | 'judging') => void;
  /** A case seemed to hang, and then passed. */
  onUnconfirmed?: (index: number, failure: Failure) => void;
}

export interface FailedCase {
  /** The number of a case, from 0, or the name of one of the panel's scenarios. */
  case: number | string;
  /** The smallest scenario found that fails in the same way, and how it failed. */
  scenario: ScenarioInput;
  failure: Failure;
}

export interface StressResult {
  /** The first case that failed, after which no more are run. */
  failed: FailedCase | null;
  /** Of the cases that passed. */
  coverage: Coverage;
  /** Only of a policy that has broken no rule. */
  judgement?: Judgement;
}

export async function stress(options: StressOptions): Promise<StressResult> {
  const { policy, params, base } = options;
  const needs = policy && needsOf(instantiate(policy, params));
  const harness = new StressHarness({ ...options, hasOwnScenarios: base !== undefined });
  const coverage = new Coverage();
  try {
    const failed = await runCases(harness, coverage, options, needs);
    if (failed || !policy || !needs) return { coverage, failed };
    return { coverage, ...(await runPanel(harness, options, policy, needs)) };
  } finally {
    await harness.close();
  }
}

async function runCases(
  harness: StressHarness,
  coverage: Coverage,
  options: StressOptions,
  needs: PolicyNeeds | undefined,
): Promise<FailedCase | null> {
  for (let index = 0; index < options.cases; ) {
    options.onProgress?.(index, 'running');
    const plan = await caseOf(options, index, needs);
    const reach = coverage.follow(plan);
    const failure = await confirmedFailure(harness, plan, index, options, reach.see);
    if (!failure) {
      reach.count();
      index++;
    } else if (!canDrawAgain(failure, options, needs)) {
      options.onProgress?.(index, 'shrinking');
      return { case: index, ...(await shrunk(harness, plan, failure, options.patienceSeconds)) };
    }
  }
  return null;
}

async function runPanel(
  harness: StressHarness,
  options: StressOptions,
  policy: PolicySource,
  needs: PolicyNeeds,
): Promise<Omit<StressResult, 'coverage'>> {
  const { base, seed, params, patienceSeconds } = options;
  options.onProgress?.(options.cases, 'judging');
  const comparisons: Comparison[] = [];
  for (const name of base ? [base.scenario.name] : PANEL_NAMES) {
    const plan = await (base ? caseOf(options, 0, needs) : panelPlan(name, seed, needs, params));
    try {
      comparisons.push(await compare(harness, plan, policy, patienceSeconds));
    } catch (error) {
      const failure = harness.failureOf(error, 'sequentially');
      if (canDrawAgain(failure, options, needs)) return runPanel(harness, options, policy, needs);
      return { failed: { case: name, ...(await shrunk(harness, plan, failure, patienceSeconds)) } };
    }
  }
  return { failed: null, judgement: judge(comparisons) };
}

/** Whether the failure only showed what the policy needs, which a generated scenario can then give it. */
function canDrawAgain({ detail }: Failure, { base }: StressOptions, needs: PolicyNeeds | undefined): boolean {
  return !base && needs !== undefined && learnNeed(needs, detail);
}

/** Workers cost several times as much as the other engines together. Several coordinators can be laid out on them in more ways. */
function runsOnWorkers({ parameters }: Plan, index: number): boolean {
  const { any, withSeveralCoordinators } = CASES_FOR_EACH_ON_WORKERS;
  return index % any === 0 || (parameters.coordinators > 1 && index % withSeveralCoordinators === 0);
}

/** A very busy computer can make a run seem to hang, so such a case is run again. */
async function confirmedFailure(
  harness: StressHarness,
  plan: Plan,
  index: number,
  { base, patienceSeconds, onUnconfirmed }: StressOptions,
  observer: Observer,
): Promise<Failure | null> {
  const useWorkers = base !== undefined || runsOnWorkers(plan, index);
  const first = await harness.test(plan, patienceSeconds, useWorkers, observer);
  if (!first?.isTimed) return first;
  const second = await harness.test(plan, patienceSeconds, useWorkers);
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
): Promise<Omit<FailedCase, 'case'>> {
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
): Promise<Omit<FailedCase, 'case'>> {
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
