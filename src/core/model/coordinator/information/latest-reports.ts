import { EventQueue } from '../../../kernel/event-queue.js';
import type { Message } from '../../../kernel/logical-process.js';
import type { ClaimableLoads } from '../../../placement/claims.js';
import type { LoadTable } from '../../../placement/load-table.js';
import { type LoadReport, NO_TOKEN } from '../../messages.js';
import type { Job } from '../job.js';
import type { LoadInformation } from '../parts.js';
import { type LoadSource, OnDemandLoads } from './on-demand-loads.js';

/** Keeps a table of every pool's last report. */
export class LatestReports implements LoadInformation {
  readonly token = NO_TOKEN;
  /** Periodic reports arrive together, so they wait in batches. */
  private readonly underWay = new EventQueue<Message<LoadReport>[]>();
  private lastBatch: Message<LoadReport>[] = [];
  private lastBatchAt = -1;
  private batches = 0;
  private readonly placements: number[];
  private views: readonly ClaimableLoads[];

  /** Loads may be fetched on demand if reports take no time, only decisions read them, and reading draws nothing. */
  constructor(
    private readonly table: LoadTable,
    private readonly allowsLoadsOnDemand = false,
  ) {
    this.placements = table.loads.map(() => 0);
    this.views = table.classViews;
  }

  get nextUpdateAt(): number {
    return this.underWay.nextTime;
  }

  receive(report: Message<LoadReport>): void {
    const { arrivesAt } = report;
    // Without latency no pool runs past the coordinator's next instant, so the report is already due.
    if (arrivesAt === report.sentAt) this.takeIn(report);
    else if (arrivesAt === this.lastBatchAt) this.addToBatch(report);
    else {
      this.lastBatch = [report];
      this.lastBatchAt = arrivesAt;
      this.underWay.push(arrivesAt, this.batches++, this.lastBatch);
    }
  }

  useSource(source: LoadSource, clock: { readonly now: number }): boolean {
    if (!this.allowsLoadsOnDemand) return false;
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

  /** All that is sent to a paused coordinator arrives together, however long the pause. Only a pool's last report counts. */
  private addToBatch(report: Message<LoadReport>): void {
    const { lastBatch } = this;
    if (lastBatch.push(report) <= 2 * this.placements.length) return;
    const latest = new Map(lastBatch.map((each) => [each.from, each]));
    lastBatch.length = 0;
    for (const each of latest.values()) lastBatch.push(each);
  }

  private takeIn({ from, sentAt, body }: Message<LoadReport>): void {
    this.table.takeIn(from, body, sentAt);
    this.placements[from - this.table.firstPool] = body.placements;
  }
}
