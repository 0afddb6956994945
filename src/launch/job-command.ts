import { type Binder, bindingOf, commandLine, withThreadCount } from './binding.js';
import type { Placement, WaitingJob } from './launched-job.js';
import type { Layout } from './layout.js';

/** Turns a placed job into the program that runs it. */
export class JobCommands {
  constructor(
    private readonly layout: Layout,
    private readonly binder: Binder,
    private readonly shell: string,
  ) {}

  lineOf(job: WaitingJob, placement: Placement): string {
    return commandLine(this.wordsOf(job, placement), placement.threads, placement.pools);
  }

  wordsOf({ command }: WaitingJob, { pools, threads, reservation }: Placement): string[] {
    const { layout } = this;
    const binding = bindingOf(
      pools.flatMap((pool) => layout.pools[pool]),
      layout.memoryNodes,
      reservation?.keys(),
    );
    return [...this.binder(binding), this.shell, '-c', withThreadCount(command, threads)];
  }
}
