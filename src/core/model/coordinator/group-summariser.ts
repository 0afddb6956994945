import { nextMultiple } from '../../kernel/ticks.js';
import type { LoadTable } from '../../placement/load-table.js';
import { NO_JOB } from '../messages.js';
import type { CoordinatorContext } from './context.js';
import type { Job } from './job.js';
import type { CoordinatorExtension } from './parts.js';

/** Tells the root of a tree how loaded the coordinator's group is, at fixed times from its first job on. */
export class GroupSummariser implements CoordinatorExtension {
  dueAt = Infinity;
  private threadsAssigned = 0;
  /** What the jobs that have not forked will ask for. No pool's load shows it yet. */
  private threadsToCome = 0;

  constructor(
    private readonly context: CoordinatorContext,
    private readonly table: LoadTable,
    private readonly intervalTicks: number,
  ) {}

  arrived({ parallelism }: Job): void {
    this.threadsAssigned += parallelism;
    this.threadsToCome += parallelism;
    this.dueAt = Math.min(this.dueAt, nextMultiple(this.context.now, this.intervalTicks));
  }

  forked({ parallelism }: Job): void {
    this.threadsToCome -= parallelism;
  }

  skipUntil(time: number): void {
    this.dueAt = Math.max(this.dueAt, nextMultiple(time, this.intervalTicks));
  }

  act(): void {
    const { context, threadsAssigned } = this;
    const load = this.table.totalLoad + this.threadsToCome;
    context.count('summary', null);
    context.sendDatagram(context.addresses.root, { kind: 'summary', job: NO_JOB, load, threadsAssigned });
    this.dueAt += this.intervalTicks;
  }
}
