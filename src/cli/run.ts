import { type Command, InvalidArgumentError, Option } from 'commander';
import { ENGINE_NAMES } from '../core/engines/host-cost.js';
import { MAX_TIME } from '../core/kernel/ticks.js';
import type { Progress, RunOptions } from '../core/run/options.js';
import { LAYOUT_KEYS, type ScenarioDocument, valueAt } from '../core/scenario/document.js';
import { longRunNote } from '../core/scenario/long-run.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { parseSetting } from '../core/scenario/read.js';
import { InputError } from '../core/support/errors.js';
import { LIMITS } from '../core/support/limits.js';
import { shellWord } from '../core/support/shell-word.js';
import { plural, quote } from '../core/support/words.js';
import { INLINE_ADVICE } from '../report/host-summary.js';
import type { TimeWindow } from '../report/recorder.js';
import { runInFull } from '../report/run-in-full.js';
import { runSummary } from '../report/run-summary.js';
import { loadPolicy } from '../shell/load-policy.js';
import { readScenarioFile } from '../shell/scenarios.js';
import { tuneV8ForRun } from '../shell/tune-v8.js';
import { Watchdog } from '../shell/watchdog.js';
import { examples, fileArgument, jsonOption, setOption } from './options.js';
import { type OutputFlags, RunOutputs } from './run-outputs.js';
import { printNotes } from './scenario-argument.js';
import { note, ProgressBar, print, printJson, warn } from './terminal.js';

interface RunFlags extends OutputFlags {
  set?: string[];
  engine?: RunOptions['engine'];
  workers?: RunOptions['workers'];
  liveActors?: boolean;
  json?: boolean;
  cost?: boolean;
  explain?: string;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .addArgument(fileArgument())
    .addOption(setOption())
    .addOption(
      new Option(
        '--engine <name>',
        'how to run the simulation; all give the same result (default: threads, or inline with --cost)',
      ).choices(ENGINE_NAMES),
    )
    .option(
      '--workers <n|pools>',
      'how many worker threads to use, or "pools" for one for each pool; with --cost, how many runs to do at once (default: one for each pool, or for each core if there are over 8 pools)',
      parseWorkers,
    )
    .option('--live-actors', 'run the statecharts as xstate actors, which is slow and gives the same result')
    .option('--policy <file.mjs>', 'use your own module to place jobs, order threads or balance load')
    .option(
      '--cost',
      'measure what each cause of coordination adds to the response time; this takes one more run for each cause',
    )
    .option('--explain <job>', 'tell what happened to one job; give its number, or "slowest"')
    .addOption(jsonOption())
    .option('--jobs-csv <file>', 'write a row for each measured job')
    .option('--pools-csv <file>', 'write a row for each pool')
    .option('--report <file.html>', 'write a page with a timeline and charts, and the charts as SVG')
    .option('--trace <file.json>', 'write a Chrome/Perfetto trace')
    .option(
      '--window <from:to>',
      'the simulated time that the report and the trace show (default: as much as fits, from the start)',
      parseWindow,
    )
    .addHelpText(
      'after',
      examples(
        'init',
        'run scenario.yaml',
        'run scenario.yaml --set system.poolSize=10 --engine inline --json',
        'run scenario.yaml --report run.html',
        'run scenario.yaml --set coordination.loadInterval=200 --cost',
        'run scenario.yaml --explain slowest',
        'run scenario.yaml --trace trace.json --window 5000:6000',
      ),
    )
    .action((file, flags) => run(file, flags, signal));
}

function parseWorkers(text: string): RunOptions['workers'] {
  if (text === 'pools') return text;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LIMITS.workers) return Number(text);
  throw new InvalidArgumentError(
    `Expected a whole number from 1 to ${LIMITS.workers}, or "pools" for one each.`,
  );
}

function parseWindow(text: string): TimeWindow {
  const parts = text.split(':');
  const window = { from: Number(parts[0]), to: parts[1] ? Number(parts[1]) : MAX_TIME };
  if (parts.length === 2 && window.from >= 0 && window.from < window.to && window.from < MAX_TIME) {
    return window;
  }
  throw new InvalidArgumentError('Expected two rising times, such as 5000:6000. Either may be left out.');
}

async function planToRun(file: string, { set = [], policy }: RunFlags): Promise<Plan> {
  const { document, savedPolicy } = await readScenarioFile(file, note);
  if (savedPolicy !== undefined && policy === undefined) {
    throw new InputError(
      `${file}: this result was made with the policy ${quote(savedPolicy)}; give its file with --policy`,
    );
  }
  const changed = document.with(set.map(parseSetting));
  return planOf(changed).catch((error) => {
    if (
      error instanceof InputError &&
      sweepsLayout(changed) &&
      error.message.includes('poolSize: is required')
    ) {
      error.message += `\nOnly the sweep block names the pools. Use "numapool sweep ${shellWord(file)}", or run one point with --set system.poolSize=N.`;
    }
    throw error;
  });
}

function sweepsLayout({ data }: ScenarioDocument): boolean {
  const block = JSON.stringify(valueAt(data, ['sweep']) ?? {});
  return LAYOUT_KEYS.some((key) => block.includes(key));
}

async function run(file: string, flags: RunFlags, signal: AbortSignal): Promise<void> {
  const plan = await planToRun(file, flags);
  printNotes(plan);
  // Warnings follow the result, where they are seen, but nobody should wait long to learn of them.
  if (longRunNote(plan)) warn(plan.warnings);
  if (plan.scenario.sweep) note('`run` leaves the sweep block aside; `numapool sweep` runs its points');
  if (flags.window && !flags.trace && !flags.report)
    note('--window has no effect without --trace or --report');
  const policy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const outputs = new RunOutputs(plan, flags);
  if (!plan.scenario.run.precision)
    tuneV8ForRun(plan.parameters.endMeasured * plan.scenario.run.replications, plan.machine.processors);
  const bar = new ProgressBar();
  let hasAdvised = false;
  try {
    outputs.open();
    const result = await runInFull(plan, {
      cost: flags.cost,
      explain: flags.explain,
      engine: flags.engine,
      workers: flags.workers,
      liveActors: flags.liveActors,
      policy,
      policyFile: flags.policy,
      signal,
      // A policy may never answer, and a pipe may never be read.
      watchdog: policy || outputs.hasStream ? new Watchdog() : undefined,
      onProgress: ({ fraction, jobsEnded }: Progress) => bar.show(fraction, plural(jobsEnded, 'job')),
      onIdleWorkers() {
        bar.clear();
        if (!hasAdvised) note(INLINE_ADVICE);
        hasAdvised = true;
      },
      listenersFor: outputs.isEmpty ? undefined : (final) => outputs.listenTo(final),
    });
    bar.clear();
    await outputs.commit(result);
    if (flags.json) printJson(result);
    else print(runSummary({ ...plan, scenario: result.scenario }, result, hasAdvised));
    warn(result.warnings);
  } finally {
    bar.clear();
    outputs.discard();
  }
}
