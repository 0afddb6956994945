/** Crosses a sweep's axes into points, and checks each as a whole scenario. */
import { relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type KeyUse, keyUses, unusedKeyWarnings } from '../../core/run/policy-warnings.js';
import { pathOf, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { type IgnoredKey, ignoredEverywhere } from '../../core/scenario/ignored-keys.js';
import { longRunNote } from '../../core/scenario/long-run.js';
import { type Plan, planOf } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { ChartSettings, Until } from '../../core/schema/sweep.js';
import { InputError } from '../../core/support/errors.js';
import type { Warning } from '../../core/support/warning.js';
import { formatNumber, quote } from '../../core/support/words.js';
import { type Choice, readAxes, refuse } from './axes.js';
import { comparedKey } from './compared-key.js';
import { FILE_KEYS, inputsOf, type RunInputs, taskDigest } from './identity.js';
import { type PolicyFile, policyChecker } from './policy-file.js';
import { type Reading, readingOf } from './reading.js';
import { untilPrecise } from './replicate.js';
import { resolvedFile } from './resolved-file.js';
import { REVISION, withDefaultsOf } from './revisions.js';
import { type AxisValue, BUILT_IN_POLICY, POLICY_KEY, type SweepAxis, VARIANT_KEY } from './types.js';

const MOST_RUNS = 100_000;

const WITH_REPORTS = { key: 'coordination.information', value: 'reports', origin: 'sweep', directory: '.' };
const REPORTS_NOTE = `"${BUILT_IN_POLICY}" has no handlers to tell it the loads, so it runs with coordination.information: reports, and not protocol`;

export interface GridOptions {
  /** Each becomes a value of the `policy` key, beside the scenario's own rules. */
  policies?: PolicyFile[];
  /** Places the jobs at every point. */
  policy?: PolicyFile;
  /** The revision whose defaults apply. */
  revision?: number;
  signal?: AbortSignal;
}

export interface GridPoint {
  values: Record<string, AxisValue>;
  scenario: Scenario;
  policy?: PolicyFile;
  until: Until | null;
  inputs: RunInputs;
  digest: string;
  reading: Reading;
  warnings: Warning[];
}

export interface Grid {
  name: string;
  resolved: Record<string, unknown>;
  axes: SweepAxis[];
  /** The scenario keys that the axes set. */
  sweptKeys: string[];
  compare: string | null;
  chart: ChartSettings;
  until: Until | null;
  points: GridPoint[];
  notes: string[];
  /** Why a point will take long, if one will. */
  whyLong?: string;
  /** Of keys that matter at no point. */
  warnings: Warning[];
  /** Of keys that only a policy module could use, and none of the sweep's does. */
  policyWarnings: Warning[];
}

export async function gridOf(document: ScenarioDocument, options: GridOptions = {}): Promise<Grid> {
  const { policies = [], revision = REVISION, signal } = options;
  const { axes, settings, warnings } = readAxes(document, policyChoices(policies));
  const { until = null, chart = {} } = settings;
  const compare = comparedKey(document, axes, settings.compare);
  const base = document.with([{ key: 'sweep', value: null, origin: 'sweep', directory: '.' }]);
  const combinations = axes.reduce<Choice[][]>(
    (earlier, { choices }) => earlier.flatMap((chosen) => choices.map((choice) => [...chosen, choice])),
    [[]],
  );

  const points: GridPoint[] = [];
  const notes = new Set<string>();
  const ignoredKeys: IgnoredKey[][] = [];
  const uses: KeyUse[][] = [];
  let whyLong: string | undefined;
  let runs = 0;
  const checkPolicy = policyChecker();
  for (const choices of combinations) {
    const written = withDefaultsOf(revision, base.with(choices.flatMap(({ settings }) => settings)));
    const policy = choices.at(-1)?.policy ?? options.policy;
    const asWritten = await planOf(written);
    const needsReports = !policy && policies.length > 0 && asWritten.parameters.information === 'protocol';
    const plan = needsReports ? await planOf(written.with([WITH_REPORTS])) : asWritten;
    if (needsReports) notes.add(REPORTS_NOTE);
    if (until) checkUntil(document, until, plan);
    const values = axes.map(({ key }, axis) => [key, axisValue(key, choices[axis], asWritten.scenario)]);
    const point = await pointOf(plan, Object.fromEntries(values), until, policy);
    uses.push(policy ? await checkPolicy(plan, policy) : keyUses(plan));
    runs += point.until?.maxReplications ?? plan.scenario.run.replications;
    if (runs > MOST_RUNS) {
      const limit = formatNumber(MOST_RUNS);
      refuse(document, ['sweep'], `points × replications is more than the limit of ${limit} runs`);
    }
    points.push(point);
    ignoredKeys.push(plan.ignoredKeys);
    whyLong ??= longRunNote(plan);
    for (const note of plan.notes) notes.add(note);
    // A large grid takes a while to check, and Ctrl-C is seen only between turns of the event loop.
    await setImmediate(undefined, { signal });
  }

  const scenarios = points.map(({ scenario }) => scenario);
  const resolved = resolvedFile(base, axes, settings, scenarios);
  return {
    name: String(resolved.name),
    resolved,
    axes: axes.map(({ key }, axis) => ({ key, values: distinctValues(key, axis, points, combinations) })),
    sweptKeys: axes.flatMap(({ choices }) =>
      choices.flatMap(({ settings }) => settings.map(({ key }) => key)),
    ),
    compare,
    chart,
    until,
    points,
    notes: [...notes],
    whyLong,
    warnings: [...warnings, ...ignoredEverywhere(ignoredKeys)],
    policyWarnings: unusedKeyWarnings(uses.flat()),
  };
}

async function pointOf(
  plan: Plan,
  values: GridPoint['values'],
  until: Until | null,
  policy: PolicyFile | undefined,
): Promise<GridPoint> {
  // Only a module reads params, so without one, points that differ in them alone share their runs.
  const { params: _params, ...rules } = plan.scenario.policy;
  const scenario = policy ? plan.scenario : { ...plan.scenario, policy: rules };
  const inputs = await inputsOf(scenario, policy?.digest);
  return {
    values,
    scenario,
    policy,
    until: until ?? untilPrecise(plan),
    inputs,
    digest: taskDigest(inputs),
    reading: readingOf(plan),
    warnings: plan.warnings.filter(({ code }) => code !== 'ignored-key'),
  };
}

function policyChoices(policies: PolicyFile[]): Choice[] {
  return policies.map((policy) => {
    const namesakes = policies.filter(({ name }) => name === policy.name);
    if (namesakes.some((other) => other !== policy && other.path === policy.path)) {
      throw new InputError(`${policy.path}: this policy is given twice`);
    }
    return { label: namesakes.length > 1 ? relative('', policy.path) : policy.name, settings: [], policy };
  });
}

function checkUntil(document: ScenarioDocument, until: Until, { scenario, jobs }: Plan): void {
  if (jobs) refuse(document, ['sweep', 'until'], 'needs generated jobs: a list or a log has no more to draw');
  if (until.maxReplications < scenario.run.replications) {
    refuse(document, ['sweep', 'until', 'maxReplications'], 'is less than run.replications');
  }
}

/** Numbers and words as the schema read them, so that `60%` is 0.6. File names stay as they were written. */
function axisValue(key: string, { label }: Choice, scenario: Scenario): AxisValue {
  if (label === null) return null;
  if (typeof label === 'object') return JSON.stringify(label);
  const isName = [VARIANT_KEY, POLICY_KEY, ...FILE_KEYS].includes(key);
  return (isName ? label : valueAt(scenario, pathOf(key))) as AxisValue;
}

function distinctValues(
  key: string,
  axis: number,
  points: GridPoint[],
  combinations: Choice[][],
): AxisValue[] {
  const choiceOf = new Map<AxisValue, Choice>();
  for (const [index, { values }] of points.entries()) {
    const choice = combinations[index][axis];
    if ((choiceOf.get(values[key]) ?? choice) !== choice) {
      throw new InputError(
        `${choice.settings[0].origin}: ${key}: ${quote(String(values[key]))} is in the list twice`,
      );
    }
    choiceOf.set(values[key], choice);
  }
  return [...choiceOf.keys()];
}
