import type { Command } from 'commander';
import { stringify } from 'yaml';
import { ScenarioDocument } from '../core/scenario/document.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { parseSetting } from '../core/scenario/read.js';
import { InputError, RunError } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { plural } from '../core/support/words.js';
import { coverageSummary } from '../report/stress-summary.js';
import { writeAtomically } from '../shell/files/output-file.js';
import { loadPolicy } from '../shell/load-policy.js';
import { nodePlatform } from '../shell/node-platform.js';
import { DEFAULT_GENERATED_CASES } from '../study/stress/hard-cases.js';
import { type FailedCase, stress } from '../study/stress/stress.js';
import { examples, setOption, wholeNumber } from './options.js';
import { planFrom } from './scenario-argument.js';
import { note, ProgressBar, print, warn } from './terminal.js';
import { unusedName } from './unused-name.js';

const DEFAULT_CASES = { generated: DEFAULT_GENERATED_CASES, fromFile: 5 };
const PARAMS_SETTING = /^\s*policy\.params\s*[.=]/;

interface StressFlags {
  set?: string[];
  cases?: number;
  seed?: number;
  policy?: string;
  timeout: number;
}

export function define(command: Command, signal: AbortSignal): void {
  const { generated, fromFile } = DEFAULT_CASES;
  command
    .argument('[file]', 'a scenario whose seed is varied (default: generate hard scenarios)')
    .addOption(setOption())
    .option(
      '--cases <n>',
      `how many cases to run (default: ${generated}, or ${fromFile} of a file)`,
      wholeNumber(1, 1e6),
    )
    .option('--seed <n>', "decides every case (default: 1, or the file's)", wholeNumber(0, 2 ** 48))
    .option('--policy <file.mjs>', 'test your own policy module')
    .option(
      '--timeout <seconds>',
      'a run that ends no job in this much processor time has hung',
      wholeNumber(1, 86_400),
      10,
    )
    .addHelpText('after', '\nA failure is shrunk and saved in the working folder, and exits 1.')
    .addHelpText(
      'after',
      examples('stress --cases 1000 --seed 7', 'stress two-pools.yaml --policy my-policy.mjs'),
    )
    .action((file, flags) => {
      if (file === undefined && flags.set?.some((setting: string) => !PARAMS_SETTING.test(setting))) {
        command.error('error: --set needs a scenario file, unless it sets policy.params');
      }
      return run(file, flags, signal);
    });
}

async function run(file: string | undefined, flags: StressFlags, signal: AbortSignal): Promise<void> {
  const base = file === undefined ? undefined : await planFrom(file, flags.set);
  const policy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const { params } = (base ?? (await planOfSettings(flags.set))).scenario.policy;
  if (!base && !policy && flags.set)
    throw new InputError('--set policy.params needs --policy, whose module receives them');
  if (policy) warn(policy(params).warnings());
  const { cases = DEFAULT_CASES[base ? 'fromFile' : 'generated'], seed = base?.scenario.run.seed ?? 1 } =
    flags;
  const bar = new ProgressBar();
  const onProgress = (done: number, isShrinking: boolean): void =>
    bar.show(done / cases, isShrinking ? `shrinking case ${done}` : `case ${done} of ${cases}`);
  const { failed, coverage } = await stress({
    base,
    cases,
    seed,
    policy,
    params,
    patienceSeconds: flags.timeout,
    signal,
    onProgress,
    onUnconfirmed(index, { run: how, detail }) {
      bar.clear();
      note(`case ${index} seemed to hang when run ${how}, but passed when it was repeated: ${detail}`);
    },
  }).finally(() => bar.clear());
  if (!failed) {
    print(`${plural(cases, 'case')} from seed ${seed} passed every check on every engine.`);
    print(`\n${coverageSummary(coverage)}`);
    return;
  }
  const { invariant, run: how, detail } = failed.failure;
  print(`Case ${failed.index} from seed ${seed} broke this rule: ${invariant}.\nRun ${how}: ${detail}\n`);
  print(save(failed, `stress-failure-${seed}-${failed.index}`, flags.policy));
  throw new RunError('the stress test failed');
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

/** Returns what to tell the user. */
function save({ scenario, failure }: FailedCase, stem: string, policyFile: string | undefined): string {
  const file = unusedName(stem, '.yaml');
  const replay = `numapool stress ${file} --cases 1${policyFile ? ` --policy ${shellWord(policyFile)}` : ''}`;
  const comment = `Breaks this rule: ${failure.invariant}.\nReplay: ${replay}`.replace(/^/gm, '# ');
  const sections = Object.entries(scenario).filter(([, section]) => Object.keys(section).length > 0);
  writeAtomically(file, `${comment}\n${stringify(Object.fromEntries(sections))}`);
  const jobs = scenario.workload?.jobs;
  return `Shrunk${jobs ? ` to ${plural(jobs.length, 'job')}` : ''} and saved as ${file}. Replay it with:\n  ${replay}`;
}
