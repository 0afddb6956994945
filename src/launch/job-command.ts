import { plural } from '../core/support/words.js';
import { type Binder, bindingOf, commandLine, usesThreadCount, withThreadCount } from './binding.js';
import type { Grant, WaitingJob } from './launched-job.js';
import type { LaunchLayout } from './layout.js';

/** Turns a placed job into the program that runs it. */
export class JobCommands {
  private hasNotedThreads = false;

  constructor(
    private readonly layout: LaunchLayout,
    private readonly binder: Binder,
    private readonly shell: string,
    private readonly noteOnLine: (line: number, text: string) => void,
  ) {}

  lineOf(job: WaitingJob, grant: Grant): string {
    return commandLine(this.wordsOf(job, grant), grant.threads, grant.pools);
  }

  wordsOf(job: WaitingJob, { pools, threads, reservation }: Grant): string[] {
    this.noteUntoldThreads(job, threads);
    const { layout } = this;
    const binding = bindingOf(
      pools.flatMap((pool) => layout.pools[pool]),
      layout.memoryNodes,
      reservation?.keys(),
    );
    return [...this.binder(binding), this.shell, '-c', withThreadCount(job.command, threads)];
  }

  /** A program that is told a fixed number starts that many threads, on the fewer processors that it was given. */
  private noteUntoldThreads({ line, command, wanted }: WaitingJob, threads: number): void {
    if (this.hasNotedThreads || !(threads < wanted) || usesThreadCount(command)) return;
    this.hasNotedThreads = true;
    this.noteOnLine(
      line,
      `the job wants ${plural(wanted, 'thread')} and gets ${threads}, but its line has no {threads}. Unless the program ` +
        'reads a variable such as OMP_NUM_THREADS, write {threads} for its number of threads, here and on similar lines',
    );
  }
}
