import type { Command } from 'commander';
import { writeSweepFiles } from '../report/sweep-files.js';
import { sweepFailures, sweepSummary } from '../report/sweep-summary.js';
import type { ScenarioDocument } from '../scenario/document.js';
import { parseSetting, readDocument } from '../scenario/read.js';
import { withPinned } from '../study/sweep/axes.js';
import { runSweep } from '../study/sweep/run-sweep.js';
import type { Runner } from '../study/sweep/runner.js';
import { InputError, RunError } from '../support/errors.js';
import { formatNumber, plural, quote } from '../support/words.js';
import { examples, fileArgument, jsonOption, setOption, wholeNumber, workersOption } from './options.js';
import { note, ProgressBar, print, printJson } from './terminal.js';

/** The largest MaxArraySize that Slurm accepts. */
const LARGEST_ARRAY = 4_000_001;

interface SweepFlags {
  out: string;
  set?: string[];
  workers?: number;
  slurm?: boolean;
  arraySize?: number;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .addArgument(fileArgument())
    .argument('[sbatch-options...]', 'with --slurm, and after "--": options to pass on to sbatch')
    .requiredOption('--out <dir>', 'the folder for the results; a sweep that was stopped resumes from it')
    .addOption(setOption())
    .addOption(workersOption('runs at a time (default: one a core; with --slurm, as Slurm decides)'))
    .option('--slurm', 'run as a Slurm job array; the nodes must share the folder')
    .option('--array-size <n>', 'with --slurm, the most tasks to submit', wholeNumber(1, LARGEST_ARRAY))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'sweep sweep-pool-size.yaml --out pool-size',
        "sweep two-pools.yaml --out slices --set 'sweep.policy.timeSlice=[5, 10, 50]'",
        'sweep sweep-pool-size.yaml --out pool-size --slurm -- --partition=short --time=10',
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
  const runner = await slurmRunner(flags, sbatchOptions, bar);
  const outcome = await runSweep(await sweepDocument(file, flags.set), {
    out,
    workers,
    runner,
    signal,
    onProgress: ({ done, total }) =>
      bar.show(done / total, `${formatNumber(done)} of ${plural(total, 'run')}`),
  }).finally(() => bar.clear());
  for (const text of outcome.notes) note(text);

  writeSweepFiles(outcome, out);
  await (await import('../report/sweep-report.js')).writeSweepReport(outcome, out);
  if (flags.json) printJson(outcome);
  else
    print(`${sweepSummary(outcome)}\n\nIn ${out}: report.html, results.csv, summary.csv and scenario.yaml`);
  const failures = sweepFailures(outcome);
  if (failures) throw new RunError(failures);
}

async function sweepDocument(file: string, set: string[] = []): Promise<ScenarioDocument> {
  return withPinned(await readDocument(file), set.map(parseSetting));
}

async function slurmRunner(
  flags: SweepFlags,
  sbatchOptions: string[],
  bar: ProgressBar,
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
  const onNote = (text: string): void => {
    bar.clear();
    note(text);
  };
  return new SlurmRunner({ sbatchOptions, arraySize, atOnce: workers, onNote });
}
