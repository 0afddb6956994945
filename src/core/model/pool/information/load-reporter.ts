import type { Address } from '../../../kernel/logical-process.js';
import { nextMultiple } from '../../../kernel/ticks.js';
import type { Range } from '../../address-map.js';
import { type Command, NO_JOB } from '../../messages.js';
import type { PoolContext } from '../context.js';
import type { LoadPublisher } from '../parts.js';

/**
 * Reports the pool's load to each of its coordinators. A report that could change no decision is not really sent,
 * though it is counted: a periodic one that repeats the last, or an instant one that the next overtakes.
 */
export class LoadReporter implements LoadPublisher {
  /** The next periodic report that has news. */
  dueAt = Infinity;
  isHoldingBack = false;
  /** Reports of single changes, and the periodic reports from before the pool was last dormant. */
  protected counted = 0;
  /** The number of the first periodic report since then; Infinity while the pool has no processors. */
  private firstPeriod: number;
  private readonly coordinators: Range;
  /** For each coordinator in turn, the threads and then the jobs that have come from it. */
  private readonly received: number[];

  constructor(
    protected readonly context: PoolContext,
    size: number,
  ) {
    this.coordinators = context.addresses.coordinatorsOf(context.number);
    this.received = new Array(2 * this.coordinators.count).fill(0);
    this.firstPeriod = size > 0 ? 0 : Infinity;
  }

  get reportCount(): number {
    const { now, parameters } = this.context;
    return this.counted + (parameters.reportTicks > 0 ? this.periodicReportsBefore(now + 1) : 0);
  }

  noteReceived(_command: Command, from: Address, threads: number, jobs: number): void {
    const index = 2 * (from - this.coordinators.first);
    this.received[index] += threads;
    this.received[index + 1] += jobs;
  }

  noteChange(from: number, size: number): void {
    const { reportTicks } = this.context.parameters;
    if (reportTicks > 0) {
      this.dueAt = nextMultiple(from, reportTicks);
      if ((size === 0) !== (this.firstPeriod === Infinity)) this.toggleDormancy(from, size);
      return;
    }
    if (this.context.loadChanged === false) return;
    this.counted++;
    if (this.context.addresses.isInstant) this.isHoldingBack = true;
    else this.send();
  }

  publishIfDue(_size: number): void {
    if (this.dueAt !== this.context.now) return;
    this.dueAt = Infinity;
    this.send();
  }

  /** Without latency no coordinator acts before the pool has stopped, so one report is enough. */
  flush(): void {
    if (this.isHoldingBack) this.send();
    this.isHoldingBack = false;
  }

  private periodicReportsBefore(time: number): number {
    return Math.max(0, Math.ceil(time / this.context.parameters.reportTicks) - this.firstPeriod);
  }

  private toggleDormancy(from: number, size: number): void {
    this.counted += this.periodicReportsBefore(from);
    this.firstPeriod = size === 0 ? Infinity : Math.ceil(from / this.context.parameters.reportTicks);
  }

  protected send(): void {
    const { context, coordinators, received } = this;
    for (let index = 0; index < coordinators.count; index++) {
      context.sendDatagram(coordinators.first + index, {
        kind: 'loadReport',
        job: NO_JOB,
        load: context.load,
        jobs: context.jobs,
        placements: context.placements,
        threadsReceived: received[2 * index],
        jobsReceived: received[2 * index + 1],
      });
    }
  }
}

/** Really sends every periodic report, for a network on which one may be lost, or a coordinator that must read each. */
export class RepeatingReporter extends LoadReporter {
  override dueAt = 0;

  override get reportCount(): number {
    return this.counted;
  }

  override noteChange(): void {}

  /** A pool that has no processors is dormant, and says nothing. */
  override publishIfDue(size: number): void {
    if (this.dueAt !== this.context.time) return;
    this.dueAt += this.context.parameters.reportTicks;
    if (size === 0) return;
    this.counted++;
    this.send();
  }

  skipUntil(time: number): void {
    this.dueAt = nextMultiple(time, this.context.parameters.reportTicks);
  }
}
