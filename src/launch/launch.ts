/** One launch of a job list, with no terminal: what it prints and tells goes to the caller. */
import type { PolicySource } from '../core/placement/policy.js';
import type { Warning } from '../core/support/warning.js';
import { plural } from '../core/support/words.js';
import { chooseBinder } from './binding.js';
import { firstPlacements } from './dry-run.js';
import { jobEnvironment, noteOnLostVariables } from './environment.js';
import { OomKills } from './host/oom-kills.js';
import { JobCommands } from './job-command.js';
import type { JobLines } from './job-file.js';
import type { Grant, WaitingJob } from './launched-job.js';
import { Launcher, type LaunchListener } from './launcher.js';
import type { LaunchLayout } from './layout.js';
import { History } from './log/history.js';
import { LaunchLog } from './log/launch-log.js';
import { OutputFolder } from './output/output-folder.js';
import { SpooledOutput } from './output/spooled-output.js';
import { type JobDefaults, PendingJobs } from './pending-jobs.js';
import { Placer } from './placer.js';
import { JobRunner } from './processes/job-runner.js';
import { SHELL_PATH } from './processes/shell.js';
import { LineChecker } from './shell-syntax/line-checker.js';
import { LaunchTotals } from './totals.js';

export interface LaunchSettings extends JobDefaults {
  layout: LaunchLayout;
  policy?: PolicySource;
  shell?: string;
  /** The most attempts that a job gets after its first. */
  retries?: number;
  outputDir?: string;
  log?: string;
  resume?: boolean;
}

export interface LaunchReporter extends LaunchListener {
  note(text: string): void;
  warn(warning: Warning): void;
}

export class Launch {
  readonly totals = new LaunchTotals();
  readonly placer: Placer;
  readonly list: PendingJobs;
  readonly commands: JobCommands;
  private readonly environment: NodeJS.ProcessEnv;

  private constructor(
    file: JobLines,
    private readonly settings: LaunchSettings,
    private readonly reporter: LaunchReporter,
  ) {
    const { layout, policy, shell = SHELL_PATH } = settings;
    const note = (text: string): void => reporter.note(text);
    const processors = layout.pools.flat();
    this.placer = new Placer(layout, policy);
    const { mostThreads, warnings } = this.placer;
    for (const warning of warnings) reporter.warn(warning);
    if (mostThreads < Infinity) {
      note(
        `the cgroup's CPU quota allows ${plural(mostThreads, 'thread')}, so no more are given out at once`,
      );
    }
    const room = { processors: processors.length, memory: this.placer.memory.capacity };
    const checker = new LineChecker(shell, (warning) => reporter.warn(warning));
    this.list = new PendingJobs(file, settings, room, checker, note);
    const binder = layout.binder ?? chooseBinder(processors, layout.memoryNodes, note);
    this.commands = new JobCommands(layout, binder, shell, (line, text) =>
      note(`${file.name}:${line}: ${text}`),
    );
    this.environment = jobEnvironment(note);
    noteOnLostVariables(shell, this.environment, note);
  }

  /** Refuses what is wrong with the settings, or with any line of a regular file. */
  static async prepare(
    file: JobLines,
    settings: LaunchSettings,
    reporter: LaunchReporter,
    signal: AbortSignal,
  ): Promise<Launch> {
    const launch = new Launch(file, settings, reporter);
    await launch.list.check(signal);
    return launch;
  }

  /** The jobs that can start before any has ended. Call this or `run`, once. */
  async dryRun(signal: AbortSignal): Promise<(WaitingJob & Grant)[]> {
    const { log } = this.settings;
    if (log !== undefined) await this.list.resumeFrom(await History.read(log), signal);
    return firstPlacements(this.list, this.placer, signal);
  }

  async run(signal: AbortSignal): Promise<LaunchTotals> {
    const { log: file, resume, outputDir } = this.settings;
    const note = (text: string): void => this.reporter.note(text);
    const folder = outputDir === undefined ? undefined : new OutputFolder(outputDir, note);
    if (!folder) SpooledOutput.checkFolder();
    const log = file === undefined ? undefined : await LaunchLog.open(file, resume);
    try {
      if (log) await this.list.resumeFrom(log.history, signal);
      if (!signal.aborted) await this.runJobs(log, folder, signal);
      return this.totals;
    } finally {
      log?.close();
    }
  }

  private async runJobs(
    log: LaunchLog | undefined,
    folder: OutputFolder | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const { list, placer, commands, totals, reporter } = this;
    const { layout, retries = 0 } = this.settings;
    const runner = new JobRunner(this.environment, log?.lock.descriptors);
    const launcher = new Launcher(
      {
        list,
        placer,
        commands,
        runner,
        retries,
        listener: reporter,
        oomKills: new OomKills(layout.cgroup.oomCounterFile),
        openOutput: ({ line }) => folder?.open(line) ?? new SpooledOutput(),
        record(job) {
          log?.append(job);
          totals.add(job);
        },
      },
      signal,
    );
    await launcher.run().finally(() => runner.close());
  }
}
