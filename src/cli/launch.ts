import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { InputError } from '../core/support/errors.js';
import { plural } from '../core/support/words.js';
import { JobFile } from '../launch/job-file.js';
import { Launch, type LaunchSettings } from '../launch/launch.js';
import { launchLayoutOf, previewLayoutOf, requireLinux } from '../launch/layout.js';
import { checkLogFile } from '../launch/log/launch-log.js';
import { launchProgress, launchSummary, placementText, poolLoadLines } from '../report/launch-summary.js';
import { moduleFilesOf } from '../shell/files/module-files.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { loadPolicy } from '../shell/load-policy.js';
import { LaunchDisplay } from './launch-display.js';
import { withJobList } from './launch-options.js';
import { examples, wholeNumber } from './options.js';
import { documentFrom } from './scenario-argument.js';
import { note, print, warn } from './terminal.js';

interface LaunchFlags extends Omit<LaunchSettings, 'layout' | 'policy'> {
  scenario?: string;
  policy?: string;
  dryRun?: boolean;
}

const MOST_RETRIES = 1000;

const JOB_HELP = `
A line may begin with options, such as [threads=8 memory=4G timeout=2h at=2.5].
The option "at" makes the job arrive that many seconds after the launch begins.
The number of threads that a job gets replaces {threads} in its command, and is
also in NUMAPOOL_THREADS and OMP_NUM_THREADS. NUMAPOOL_POOLS lists its pools.`;

export function define(command: Command, signal: AbortSignal): void {
  withJobList(command)
    .option(
      '--scenario <file>',
      "the pools and policy, such as tune's tuned.yaml (default: a pool for each node)",
    )
    .option('--retries <n>', 'how many more attempts a failed job gets', wholeNumber(0, MOST_RETRIES))
    .option('--output-dir <dir>', "write each job's output to LINE.out and LINE.err as it runs")
    .option('--policy <file.mjs>', 'a module with your own placement policy')
    .option('--log <file.csv>', 'write a row for each job as it ends')
    .option('--resume', 'run only the jobs that have not succeeded in the log')
    .option(
      '--dry-run',
      'show where the first jobs would go, and run nothing; this also works for a scenario of another machine',
    )
    .addHelpText('after', JOB_HELP)
    .addHelpText(
      'after',
      examples('launch jobs.txt --threads 8 --dry-run', 'launch jobs.txt --log jobs.csv --resume'),
    )
    .action((jobs, flags) => run(jobs, flags, signal));
}

async function run(jobs: string, flags: LaunchFlags, signal: AbortSignal): Promise<void> {
  if (!flags.dryRun || flags.scenario === undefined) requireLinux('launch');
  if (flags.resume && flags.log === undefined) {
    throw new InputError('--resume needs --log, which says what has succeeded');
  }
  const file = new JobFile(jobs);
  if (flags.log !== undefined) {
    protectFiles([jobs, flags.scenario, ...moduleFilesOf(flags.policy)], [flags.log]);
    checkLogFile(flags.log, flags.resume);
    if (flags.resume && !existsSync(flags.log)) note(`${flags.log} is new, so every job will run`);
  }
  const layout = await (flags.dryRun ? previewLayoutOf : launchLayoutOf)(
    flags.scenario === undefined ? undefined : await documentFrom(flags.scenario),
  );
  for (const text of layout.notes) note(text);
  warn(layout.warnings);
  const policy = flags.policy === undefined ? undefined : await loadPolicy(flags.policy);
  const display = new LaunchDisplay(file.name, signal);
  const launch = await Launch.prepare(file, { ...flags, layout, policy }, display, signal);
  await (flags.dryRun ? dryRun(launch, signal) : runJobs(launch, display, signal));
  if (file.hasChanged) {
    note(`${file.name} has changed since the launch began, and its jobs ran as they were listed then`);
  }
}

async function dryRun(launch: Launch, signal: AbortSignal): Promise<void> {
  const placed = await launch.dryRun(signal);
  for (const job of placed) print(placementText(job, launch.commands.wordsOf(job, job)));
  note(`nothing was run; ${plural(placed.length, 'job')} can start before any has ended`);
}

async function runJobs(launch: Launch, display: LaunchDisplay, signal: AbortSignal): Promise<void> {
  keepHeapSmall();
  const { totals, list, placer } = launch;
  display.start(() => ({
    fraction: Math.min(1, (totals.ended + list.skipped) / (list.known || 1)),
    progress: launchProgress(totals, list),
    poolLines: (width) => poolLoadLines(placer.loads, width),
  }));
  await launch.run(signal).finally(() => display.stop());
  if (signal.aborted) return;
  process.stderr.write(`${launchSummary(totals, list)}\n`);
  if (totals.failed > 0) process.exitCode = 1;
}

/** A launcher mostly waits, and the memory is better left to its jobs than to garbage. */
function keepHeapSmall(): void {
  setFlagsFromString('--optimize-for-size --semi-space-growth-factor=1 --heap-growing-percent=10');
}
