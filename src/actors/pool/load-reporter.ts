import { nextMultiple } from '../../support/ticks.js';
import type { LoadReport } from '../protocol.js';
import type { Shares } from './shares.js';
import type { Site } from './site.js';

/**
 * Tells the coordinator the pool's load. A report that could change no decision is not really sent, though
 * the model counts it: a periodic one that repeats the last, or an instant one that the next overtakes.
 */
export class LoadReporter {
  /** The next periodic report that has news. */
  dueAt = Infinity;
  /** Reports of single changes. Periodic ones are counted from the clock. */
  changesReported = 0;
  private threadsReceived = 0;
  private jobsReceived = 0;
  private isHeldBack = false;
  /** Without latency a report is read as it is sent, so one object serves for all. */
  private readonly instantReport: LoadReport;

  constructor(
    private readonly site: Site,
    private readonly shares: Shares,
  ) {
    this.instantReport = blankReport(site.number);
  }

  countReceived(threads: number): void {
    this.threadsReceived += threads;
    this.jobsReceived++;
  }

  /** `from` is the first tick whose report can still include the change. */
  noteChange(from: number): void {
    const { reportTicks, latencyTicks } = this.site.rules;
    if (reportTicks > 0) {
      this.dueAt = nextMultiple(from, reportTicks);
      return;
    }
    this.changesReported++;
    if (latencyTicks > 0) this.send();
    else this.isHeldBack = true;
  }

  reportIfDue(): void {
    if (this.dueAt !== this.site.now) return;
    this.dueAt = Infinity;
    this.send();
  }

  /** Without latency the coordinator never acts before a pool has reached its limit, so one report is enough. */
  flush(): void {
    if (this.isHeldBack) this.send();
    this.isHeldBack = false;
  }

  /** The earliest report with news, if the load next changes at a given time. */
  earliestReport(changeAt: number): number {
    if (this.isHeldBack) return this.site.now;
    const { reportTicks } = this.site.rules;
    return reportTicks > 0 ? Math.min(this.dueAt, nextMultiple(changeAt, reportTicks)) : changeAt;
  }

  private send(): void {
    const { site } = this;
    const report = site.rules.latencyTicks === 0 ? this.instantReport : blankReport(site.number);
    report.time = site.now;
    report.load = site.load;
    report.jobs = this.shares.count;
    report.threadsReceived = this.threadsReceived;
    report.jobsReceived = this.jobsReceived;
    site.outbox.send(report);
  }
}

function blankReport(pool: number): LoadReport {
  return { kind: 'loadReport', time: 0, pool, load: 0, jobs: 0, threadsReceived: 0, jobsReceived: 0 };
}
