import { type Binder, bindingOf, commandLine, withThreadCount } from './binding.js';
import type { Grant, WaitingJob } from './launched-job.js';
import type { LaunchLayout } from './layout.js';

/** Turns a placed job into the program that runs it. */
export class JobCommands {
  constructor(
    private readonly layout: LaunchLayout,
    private readonly binder: Binder,
    private readonly shell: string,
  ) {}

  lineOf(job: WaitingJob, grant: Grant): string {
    return commandLine(this.wordsOf(job, grant), grant.threads, grant.pools);
  }

  wordsOf({ command }: WaitingJob, { pools, threads, reservation }: Grant): string[] {
    const { layout } = this;
    const binding = bindingOf(
      pools.flatMap((pool) => layout.pools[pool]),
      layout.memoryNodes,
      reservation?.keys(),
    );
    return [...this.binder(binding), this.shell, '-c', withThreadCount(command, threads)];
  }
}
