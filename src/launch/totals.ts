import type { EndedAttempt } from './launched-job.js';

/** Totals over the jobs that have ended in this launch. A job counts once, with its last attempt. */
export class LaunchTotals {
  ended = 0;
  failed = 0;
  /** Attempts that another followed. */
  retries = 0;
  responseSeconds = 0;
  waitSeconds = 0;
  threads = 0;
  private firstArrival = Infinity;
  private lastEnd = 0;

  /** Seconds from the first arrival to the last end. */
  get makespan(): number {
    return Math.max(0, this.lastEnd - this.firstArrival);
  }

  get meanResponseTime(): number {
    return this.responseSeconds / this.ended;
  }

  add({ status, arrival, start, end, threads, willRetry }: EndedAttempt): void {
    if (willRetry) {
      this.retries++;
      return;
    }
    this.ended++;
    if (status !== 0) this.failed++;
    this.responseSeconds += end - arrival;
    this.waitSeconds += start - arrival;
    this.threads += threads;
    this.firstArrival = Math.min(this.firstArrival, arrival);
    this.lastEnd = Math.max(this.lastEnd, end);
  }
}
