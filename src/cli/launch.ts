import { existsSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { firstPlacements } from '../launch/dry-run.js';
import { JobCommands } from '../launch/job-command.js';
import { JobFile } from '../launch/job-file.js';
import { JobList } from '../launch/job-list.js';
import type { EndedJob } from '../launch/launched-job.js';
import { Launcher } from '../launch/launcher.js';
import { layoutOf, requireLinux } from '../launch/layout.js';
import { History } from '../launch/log/history.js';
import { checkLogFile, LaunchLog } from '../launch/log/launch-log.js';
import { Placer } from '../launch/placer.js';
import { JobRunner } from '../launch/processes/job-runner.js';
import { LaunchTotals } from '../launch/totals.js';
import { launchProgress, launchSummary, placementText, poolLoadLines } from '../report/launch-summary.js';
import { moduleFilesOf } from '../shell/files/module-files.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { loadPolicy } from '../study/load-policy.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { plural, quote } from '../support/words.js';
import { LaunchDisplay } from './launch-display.js';
import { examples, wholeNumber } from './options.js';
import { documentFrom } from './scenario-argument.js';
import { note, print, warn } from './terminal.js';

interface LaunchFlags {
  scenario?: string;
  threads: number;
  policy?: string;
  log?: string;
  resume?: boolean;
  dryRun?: boolean;
}

/** What a launch and a dry run have in common. */
interface Setup {
  list: JobList;
  placer: Placer;
  commands: JobCommands;
  display: LaunchDisplay;
}

const JOB_HELP = `
A line may begin with [threads=8 at=2.5]: the threads that it wants, and the
second at which it arrives. {threads} in the command, NUMAPOOL_THREADS and
OMP_NUM_THREADS give the threads that it got, and NUMAPOOL_POOLS its pools.`;

export function define(command: Command, signal: AbortSignal): void {
  command
    .argument('<jobs>', 'a file with a shell command on each line, or - for standard input')
    .option(
      '--scenario <file>',
      "the pools and policy, such as tune's tuned.yaml (default: a pool for each node)",
    )
    .option(
      '--threads <n>',
      'the threads that a job wants, unless its line says',
      wholeNumber(1, LIMITS.processors),
      1,
    )
    .option('--policy <file.mjs>', 'a module with your own placement policy')
    .option('--log <file.csv>', 'write a row for each job as it ends')
    .option('--resume', 'run only the jobs that have not succeeded in the log')
    .option('--dry-run', 'print the first placements and their commands, and run nothing')
    .addHelpText('after', JOB_HELP)
    .addHelpText(
      'after',
      examples('launch jobs.txt --threads 8 --dry-run', 'launch jobs.txt --log jobs.csv --resume'),
    )
    .action((jobs, flags) => run(jobs, flags, signal));
}

async function run(jobs: string, flags: LaunchFlags, signal: AbortSignal): Promise<void> {
  requireLinux('launch');
  if (flags.resume && flags.log === undefined) {
    throw new InputError('--resume needs --log, which says what has succeeded');
  }
  const setup = await setUp(jobs, flags, signal);
  await (flags.dryRun ? dryRun : launch)(setup, flags, signal);
}

async function setUp(jobs: string, flags: LaunchFlags, signal: AbortSignal): Promise<Setup> {
  const file = new JobFile(jobs);
  if (flags.log !== undefined) {
    protectFiles([jobs, flags.scenario, ...moduleFilesOf(flags.policy)], [flags.log]);
    checkLogFile(flags.log, flags.resume);
    if (flags.resume && !existsSync(flags.log)) note(`${flags.log} is new, so every job will run`);
  }
  const layout = await layoutOf(
    flags.scenario === undefined ? undefined : await documentFrom(flags.scenario),
  );
  for (const text of layout.notes) note(text);
  warn(layout.warnings);
  const placer = new Placer(layout, flags.policy === undefined ? undefined : await loadPolicy(flags.policy));
  const display = new LaunchDisplay(signal);
  const list = new JobList(file, flags.threads, layout.pools.flat().length, (text) => display.note(text));
  await list.check(signal);
  return { list, placer, commands: new JobCommands(layout, note), display };
}

async function dryRun(
  { list, placer, commands }: Setup,
  { log }: LaunchFlags,
  signal: AbortSignal,
): Promise<void> {
  if (log !== undefined) await list.resumeFrom(await History.read(log), signal);
  const placed = await firstPlacements(list, placer, signal);
  for (const job of placed) print(placementText(job, commands.wordsOf(job, job)));
  note(`nothing was run; ${plural(placed.length, 'job')} can start before any has ended`);
}

async function launch(setup: Setup, flags: LaunchFlags, signal: AbortSignal): Promise<void> {
  keepHeapSmall();
  const runner = new JobRunner();
  let log: LaunchLog | undefined;
  try {
    if (flags.log !== undefined) {
      log = await LaunchLog.open(flags.log, flags.resume, runner.watchdogId);
      await setup.list.resumeFrom(log.history, signal);
    }
    await runJobs(setup, runner, log, signal);
  } finally {
    await runner.close();
    log?.close();
  }
}

/** A launcher mostly waits, and the memory is better left to its jobs than to garbage. */
function keepHeapSmall(): void {
  setFlagsFromString('--optimize-for-size --semi-space-growth-factor=1 --heap-growing-percent=10');
}

async function runJobs(
  { list, placer, commands, display }: Setup,
  runner: JobRunner,
  log: LaunchLog | undefined,
  signal: AbortSignal,
): Promise<void> {
  if (signal.aborted) return;
  const totals = new LaunchTotals();
  const record = (job: EndedJob): void => {
    display.endOfJob();
    log?.append(job);
    totals.add(job);
    if (job.status === 0 || signal.aborted) return;
    display.note(
      `${list.file.name}:${job.line}: ${quote(job.command)} failed with exit status ${job.status}`,
    );
  };
  display.start(() => ({
    fraction: Math.min(1, (totals.ended + list.skipped) / (list.known || 1)),
    progress: launchProgress(totals, list),
    poolLines: (width) => poolLoadLines(placer.loads, width),
  }));
  const launcher = new Launcher(
    { list, placer, commands, runner, print: display.print.bind(display), record },
    signal,
  );
  await launcher.run().finally(() => display.stop());
  if (signal.aborted) return;
  process.stderr.write(`${launchSummary(totals, list)}\n`);
  if (totals.failed > 0) process.exitCode = 1;
}
