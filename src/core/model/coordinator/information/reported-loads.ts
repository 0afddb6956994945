import { EventQueue } from '../../../kernel/event-queue.js';
import type { ClaimableLoads } from '../../../placement/claims.js';
import type { LoadTable } from '../../../placement/load-table.js';
import { type LoadReport, NO_TOKEN } from '../../messages.js';
import type { Job } from '../job.js';
import type { LoadInformation } from './load-information.js';
import { type LoadSource, OnDemandLoads } from './on-demand-loads.js';

/** Keeps a table of every pool's last report. */
export class ReportedLoads implements LoadInformation {
  readonly token = NO_TOKEN;
  /** Periodic reports arrive together, so they wait in batches. */
  private readonly underWay = new EventQueue<LoadReport[]>();
  private lastBatch: LoadReport[] = [];
  private lastBatchAt = -1;
  private readonly placements: number[];
  private views: readonly ClaimableLoads[];

  /** `mayAsk` says that reports take no time, and that reading a load draws nothing and happens only in decisions. */
  constructor(
    private readonly table: LoadTable,
    private readonly mayAsk = false,
  ) {
    this.placements = table.loads.map(() => 0);
    this.views = table.classViews;
  }

  get nextUpdateAt(): number {
    return this.underWay.nextTime;
  }

  receive(report: LoadReport, arrivesAt: number): void {
    // Without latency no pool runs past the coordinator's next instant, so the report is already due.
    if (arrivesAt === report.time) this.takeIn(report);
    else if (arrivesAt === this.lastBatchAt) this.lastBatch.push(report);
    else {
      this.lastBatch = [report];
      this.lastBatchAt = arrivesAt;
      this.underWay.push(arrivesAt, 0, this.lastBatch);
    }
  }

  useSource(source: LoadSource, clock: { readonly now: number }): boolean {
    if (!this.mayAsk) return false;
    // Classes that share a view must go on sharing one, since the round-robin rule takes turns by view.
    const wrapped = new Map(this.views.map((view) => [view, new OnDemandLoads(view, source, clock)]));
    this.views = this.views.map((view) => wrapped.get(view) as ClaimableLoads);
    return true;
  }

  catchUp(now: number): void {
    while (this.underWay.nextTime <= now) {
      for (const report of this.underWay.pop()) this.takeIn(report);
    }
  }

  loadsFor(job: Job): ClaimableLoads {
    return this.views[job.jobClass];
  }

  believedLoad(pool: number): number {
    return this.table.open.load(pool);
  }

  placementsSeen(pool: number): number {
    return this.placements[pool - this.table.firstPool];
  }

  noteSent(pool: number, threads: number, jobs: number): void {
    this.table.noteSent(pool, threads, jobs);
  }

  private takeIn(report: LoadReport): void {
    this.table.takeIn(report.from, report);
    this.placements[report.from - this.table.firstPool] = report.placements;
  }
}
