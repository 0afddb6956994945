/** Judges how well a policy places jobs, by running it and the built-in rule on the same ones. */
import type { PolicyParams, PolicySource } from '../../../core/placement/policy.js';
import { RunSampler, type SampledRun } from '../../../core/run/cost.js';
import { type Plan, replan } from '../../../core/scenario/plan.js';
import type { ScenarioInput } from '../../../core/schema/scenario.js';
import { differenceOf, hasFreshJobs } from '../../../core/statistics/estimator.js';
import { planOfData } from '../../../shell/scenarios.js';
import type { PolicyNeeds } from '../cases/needs.js';
import type { StressHarness } from '../harness.js';
import { withoutDefaults } from '../shrink.js';
import { type Comparison, type FindingCode, type SeenRun, type Symptom, symptomsOf } from './findings.js';
import { RunRecord } from './run-record.js';
import { panelScenario } from './scenarios.js';

export interface Finding {
  code: FindingCode;
  message: string;
  /** The one that shows it best. */
  scenario: ScenarioInput;
  /** The names of all that show it, that one first. */
  seenIn: string[];
}

/** Mean response times in one scenario. Each is null if its run saturates. */
export interface PanelRow {
  name: string;
  builtIn: number | null;
  policy: number | null;
  /** Of the paired 90% interval for the difference. */
  halfWidth: number | null;
  verdict: 'wins' | 'loses' | 'no clear difference';
}

export interface Judgement {
  findings: Finding[];
  rows: PanelRow[];
}

export function panelPlan(
  name: string,
  seed: number,
  needs: PolicyNeeds,
  params?: PolicyParams,
): Promise<Plan> {
  const data = panelScenario(name, seed, needs);
  return planOfData({ ...data, policy: { ...data.policy, params } }, name);
}

export async function compare(
  harness: StressHarness,
  plan: Plan,
  policy: PolicySource,
  patienceSeconds: number,
): Promise<Comparison> {
  async function run(each: Plan, source?: PolicySource): Promise<SeenRun & SampledRun> {
    let record!: RunRecord;
    let sampler!: RunSampler;
    const result = await harness.run(each, patienceSeconds, () => {
      record = new RunRecord(each);
      sampler = new RunSampler(each);
      return { engine: 'sequential', policy: source, watcher: record, onJob: (job) => sampler.add(job) };
    });
    return { result, record, ...sampler.finish(result) };
  }

  const own = await run(plan, policy);
  const builtIn = await run(await withoutPolicy(plan));
  const hasMeans = own.status === 'ok' && builtIn.status === 'ok';
  const difference = hasMeans
    ? differenceOf(own.samples, builtIn.samples, hasFreshJobs(plan.scenario))
    : null;
  return { plan, own, builtIn, difference };
}

/** Without the policy's handlers, the coordinator needs reports to know any load. */
async function withoutPolicy(plan: Plan): Promise<Plan> {
  const { scenario } = plan;
  if (scenario.coordination.information !== 'protocol') return plan;
  return replan(plan, { ...scenario, coordination: { ...scenario.coordination, information: 'reports' } });
}

/** Each kind of finding is given once. */
export function judge(comparisons: readonly Comparison[]): Judgement {
  const byScenario = comparisons.map((comparison) =>
    symptomsOf(comparison).map((symptom) => ({ ...symptom, plan: comparison.plan })),
  );
  // Herds can leave a pool unused, and an unused pool can cause herds. The cause is the one that more scenarios show.
  const spreadOf = ({ code }: Symptom): number =>
    byScenario.flat().filter((each) => each.code === code).length;
  const symptoms = byScenario.flatMap((own) =>
    own.filter((symptom) => spreadOf(symptom) === Math.max(...own.map(spreadOf))),
  );
  const findings = [...new Set(symptoms.map(({ code }) => code))].map((code) => {
    const shown = symptoms
      .filter((symptom) => symptom.code === code)
      .sort((one, other) => other.strength - one.strength || 0);
    const [{ message, plan }] = shown;
    return { code, message, scenario: withoutDefaults(plan), seenIn: shown.map((each) => nameOf(each.plan)) };
  });
  return { findings, rows: comparisons.map(rowOf) };
}

function nameOf({ scenario }: Plan): string {
  return scenario.name;
}

function rowOf({ plan, own, builtIn, difference }: Comparison): PanelRow {
  const [policy, usual] = [own, builtIn].map(({ result }) => result.metrics.meanResponseTime);
  const halfWidth = difference?.interval?.halfWidth ?? null;
  const [added, margin] = [(policy ?? Infinity) - (usual ?? Infinity), halfWidth ?? 0];
  const verdict = added > margin ? 'loses' : added < -margin ? 'wins' : 'no clear difference';
  return { name: nameOf(plan), builtIn: usual, policy, halfWidth, verdict };
}
