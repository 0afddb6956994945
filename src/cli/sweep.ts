import type { Command } from 'commander';
import type { ScenarioDocument } from '../core/scenario/document.js';
import { parseSetting } from '../core/scenario/read.js';
import { InputError, RunError } from '../core/support/errors.js';
import { eitherOf, formatNumber, plural, quote } from '../core/support/words.js';
import { sweepAndReport } from '../report/sweep-and-report.js';
import { sweepFailures, sweepSummary } from '../report/sweep-summary.js';
import { readDocument } from '../shell/scenarios.js';
import { withPinned } from '../study/sweep/axes.js';
import { METRIC_NAMES, metricNamed } from '../study/sweep/metrics.js';
import type { Runner } from '../study/sweep/runner.js';
import {
  collect,
  examples,
  fileArgument,
  jsonOption,
  setOption,
  wholeNumber,
  workersOption,
} from './options.js';
import { note, ProgressBar, print, printJson, warn } from './terminal.js';

/** The largest MaxArraySize that Slurm accepts. */
const LARGEST_ARRAY = 4_000_001;

interface SweepFlags {
  out: string;
  set?: string[];
  policy?: string[];
  metric: string;
  workers?: number;
  slurm?: boolean;
  arraySize?: number;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .addArgument(fileArgument())
    .argument('[sbatch-options...]', 'options for sbatch, written after "--"; they need --slurm')
    .requiredOption('--out <dir>', 'the folder for the results; runs that are already in it are not repeated')
    .addOption(setOption())
    .option('--policy <file.mjs>', "compare your own policy with the scenario's (repeatable)", collect)
    .option('--metric <name>', `what to rank and draw: ${eitherOf(METRIC_NAMES)}`, 'mean')
    .addOption(
      workersOption('how many runs to do at once (default: one for each core, or as many as Slurm allows)'),
    )
    .option('--slurm', 'run as a Slurm job array; the nodes must share the folder')
    .option('--array-size <n>', 'the most tasks that --slurm may submit', wholeNumber(1, LARGEST_ARRAY))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'init',
        "sweep scenario.yaml --out study --set 'sweep.workload.load=[0.3,0.6]'",
        "sweep scenario.yaml --out study --set 'sweep.workload.load=[0.3,0.6]' --metric p99",
      ),
    )
    .action((file, sbatchOptions, flags) => sweep(file, sbatchOptions, flags, signal));
}

async function sweep(
  file: string,
  sbatchOptions: string[],
  flags: SweepFlags,
  signal: AbortSignal,
): Promise<void> {
  const { out, workers } = flags;
  const bar = new ProgressBar();
  const onNote = (text: string): void => {
    bar.clear();
    note(text);
  };
  const metric = metricNamed(flags.metric);
  const runner = await slurmRunner(flags, sbatchOptions, onNote);
  const outcome = await sweepAndReport(await sweepDocument(file, flags.set), {
    out,
    file,
    policyFiles: flags.policy,
    metric,
    workers,
    runner,
    signal,
    onNote,
    onProgress: ({ done, total }) =>
      bar.show(done / total, `${formatNumber(done)} of ${plural(total, 'run')}`),
  }).finally(() => bar.clear());
  for (const text of outcome.notes) note(text);
  warn(outcome.warnings);

  if (flags.json) printJson(outcome);
  else print(`${sweepSummary(outcome)}\n\nIn ${out}: report.html, its charts, results.csv and summary.csv`);
  const failures = sweepFailures(outcome);
  if (failures) throw new RunError(failures);
}

async function sweepDocument(file: string, set: string[] = []): Promise<ScenarioDocument> {
  return withPinned(await readDocument(file), set.map(parseSetting));
}

async function slurmRunner(
  flags: SweepFlags,
  sbatchOptions: string[],
  onNote: (text: string) => void,
): Promise<Runner | undefined> {
  const { slurm, arraySize, workers } = flags;
  if (!slurm) {
    if (arraySize) throw new InputError('--array-size needs --slurm');
    if (sbatchOptions.length === 0) return undefined;
    throw new InputError(
      `unexpected ${quote(sbatchOptions[0])}: sweep takes one file, and sbatch options need --slurm`,
    );
  }
  const { SlurmRunner } = await import('../study/slurm/slurm-runner.js');
  return new SlurmRunner({ sbatchOptions, arraySize, atOnce: workers, onNote });
}
