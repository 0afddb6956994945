import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { stringify } from 'yaml';
import { paramUses, unusedKeyWarnings } from '../core/run/policy-warnings.js';
import { ScenarioDocument } from '../core/scenario/document.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { parseSetting } from '../core/scenario/read.js';
import type { ScenarioInput } from '../core/schema/scenario.js';
import { InputError, RunError } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { plural, printable } from '../core/support/words.js';
import {
  coverageSummary,
  failureSummary,
  judgementSummary,
  type SavedFailure,
  type SavedFinding,
} from '../report/stress-summary.js';
import { wrapped } from '../report/text-table.js';
import { writeAtomically } from '../shell/files/output-file.js';
import { loadPolicy } from '../shell/load-policy.js';
import { nodePlatform } from '../shell/node-platform.js';
import { DEFAULT_GENERATED_CASES } from '../study/stress/hard-cases.js';
import type { Finding } from '../study/stress/panel/panel.js';
import { withoutDefaults } from '../study/stress/shrink.js';
import { type FailedCase, type StressResult, stress } from '../study/stress/stress.js';
import { examples, jsonOption, setOption, wholeNumber } from './options.js';
import { planFrom } from './scenario-argument.js';
import { note, ProgressBar, print, printJson, warn } from './terminal.js';
import { unusedName } from './unused-name.js';

const DEFAULT_CASES = { generated: DEFAULT_GENERATED_CASES, withPolicy: 100, fromFile: 5 };
const PARAMS_SETTING = /^\s*policy\.params\s*[.=]/;

interface StressFlags {
  set?: string[];
  cases?: number;
  seed?: number;
  policy?: string;
  timeout: number;
  strict?: boolean;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  const { generated, withPolicy, fromFile } = DEFAULT_CASES;
  command
    .argument('[file]', 'a scenario whose seed is varied (default: generate hard scenarios)')
    .addOption(setOption())
    .option(
      '--cases <n>',
      `how many cases to run (default: ${generated}; ${withPolicy} with --policy; ${fromFile} with a file)`,
      wholeNumber(1, 1e6),
    )
    .option('--seed <n>', "decides every case (default: 1, or the file's)", wholeNumber(0, 2 ** 48))
    .option('--policy <file.mjs>', 'test your own policy module, and compare it with the built-in rule')
    .option('--strict', 'exit with 1 if that comparison has a finding')
    .addOption(jsonOption())
    .option(
      '--timeout <seconds>',
      'a run that ends no job in this much processor time has hung',
      wholeNumber(1, 86_400),
      10,
    )
    .addHelpText(
      'after',
      '\nA broken rule exits with 1. Each broken rule and each finding is saved as a\nscenario in the working folder.',
    )
    .addHelpText(
      'after',
      examples(
        'stress --cases 1000 --seed 7',
        'stress --policy my-policy.mjs --strict',
        'stress two-pools.yaml --policy my-policy.mjs',
      ),
    )
    .action((file, flags) => {
      if (file === undefined && flags.set?.some((setting: string) => !PARAMS_SETTING.test(setting))) {
        command.error('error: --set needs a scenario file, unless it sets policy.params');
      }
      if (flags.strict && flags.policy === undefined) command.error('error: --strict needs --policy');
      return run(file, flags, signal);
    });
}

async function run(file: string | undefined, flags: StressFlags, signal: AbortSignal): Promise<void> {
  const base = file === undefined ? undefined : await planFrom(file, flags.set);
  const policy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const { params } = (base ?? (await planOfSettings(flags.set))).scenario.policy;
  if (!base && !policy && flags.set)
    throw new InputError('--set policy.params needs --policy, whose module receives them');
  const made = policy?.(params);
  warn([...(made?.warnings() ?? []), ...unusedKeyWarnings(paramUses(params, made))]);
  const {
    cases = DEFAULT_CASES[base ? 'fromFile' : policy ? 'withPolicy' : 'generated'],
    seed = base?.scenario.run.seed ?? 1,
  } = flags;
  const bar = new ProgressBar();
  const result = await stress({
    base,
    cases,
    seed,
    policy,
    params,
    patienceSeconds: flags.timeout,
    signal,
    onProgress(done, stage) {
      const labels = {
        running: `case ${done} of ${cases}`,
        shrinking: `shrinking case ${done}`,
        judging: 'comparing the policy with the built-in rule',
      };
      bar.show(done / cases, labels[stage]);
    },
    onUnconfirmed(index, { run: how, detail }) {
      bar.clear();
      note(`case ${index} seemed to hang when run ${how}, but passed when it was repeated: ${detail}`);
    },
  }).finally(() => bar.clear());
  const isAsGiven = base && !flags.set && isDeepStrictEqual(result.failed?.scenario, withoutDefaults(base));
  report(result, { ...flags, cases, seed }, isAsGiven ? file : undefined);
}

/** The flags, with the defaults that depend on the others. */
type SettledFlags = StressFlags & { cases: number; seed: number };

/** `failingFile` already holds the smallest case that fails, as it does when a saved one is replayed. */
function report(
  { failed, coverage, judgement }: StressResult,
  flags: SettledFlags,
  failingFile?: string,
): void {
  const { cases, seed } = flags;
  const failure = failed && saveFailure(failed, flags, failingFile);
  const findings = judgement?.findings.map((finding) => saveFinding(finding, flags)) ?? [];
  if (flags.json) printJson({ seed, cases, failure, findings, panel: judgement?.rows ?? [], coverage });
  else if (failure) print(failureSummary(failure, seed, failingFile === undefined));
  else {
    print(
      `${plural(cases, 'case')} from seed ${seed} ${judgement ? 'broke no rule' : 'passed every check'}.`,
    );
    print(`\n${coverageSummary(coverage)}`);
    if (judgement) print(`\n${judgementSummary(findings, judgement.rows)}`);
  }
  if (failure) throw new RunError('the stress test failed');
  if (flags.strict && findings.length > 0)
    throw new RunError(`the policy has ${plural(findings.length, 'finding')}, and --strict allows none`);
}

/** Any scenario with the settings, so that they are read and checked as for a file. */
function planOfSettings(set: string[] = []): Promise<Plan> {
  const source = {
    origin: 'generated cases',
    defaultName: 'scenario',
    directory: '.',
    platform: nodePlatform,
  };
  return planOf(ScenarioDocument.of({ system: { poolSize: 10 } }, source).with(set.map(parseSetting)));
}

function saveFailure(
  { case: name, scenario, failure }: FailedCase,
  { seed, policy }: SettledFlags,
  failingFile?: string,
): SavedFailure {
  const file =
    failingFile ?? unusedName(`stress-failure-${seed}-${typeof name === 'number' ? name : 'panel'}`, '.yaml');
  const command = `numapool stress ${shellWord(file)} --cases 1${policy ? ` --policy ${shellWord(policy)}` : ''}`;
  const { invariant: rule, run: how, detail } = failure;
  if (failingFile === undefined) save(file, `Breaks this rule: ${rule}.\nReplay: ${command}`, scenario);
  return {
    case: name,
    rule,
    run: how,
    detail,
    jobs: scenario.workload?.jobs?.length,
    scenario: file,
    command,
  };
}

function saveFinding(finding: Finding, { seed, policy = '' }: SettledFlags): SavedFinding {
  const file = unusedName(`stress-${finding.code}-${seed}`, '.yaml');
  const command = `numapool run ${file} --policy ${shellWord(policy)}`;
  save(file, [...wrapped(finding.message), `See it with: ${command}`].join('\n'), finding.scenario);
  return { ...finding, scenario: file, command };
}

function save(file: string, comment: string, scenario: ScenarioInput): void {
  const sections = Object.entries(scenario).filter(([, section]) => Object.keys(section).length > 0);
  writeAtomically(
    file,
    `${printable(comment).replace(/^/gm, '# ')}\n${stringify(Object.fromEntries(sections))}`,
  );
}
