import { EventQueue } from '../core/kernel/event-queue.js';
import type { WaitingJob } from './launched-job.js';

/** How far reading runs ahead of starting, which bounds the memory that a list of any length takes. */
const READ_AHEAD = { jobs: 10_000, characters: 1 << 23 };

/** The next jobs of a list, in order of arrival and then of line. */
export class ArrivalQueue {
  length = 0;
  /** What ended the reading early. */
  failure?: unknown;
  private readonly jobs = new EventQueue<WaitingJob>();
  private characters = 0;
  private hasReadAll = false;
  private isReading = false;

  constructor(
    private readonly source: AsyncIterator<WaitingJob>,
    private readonly onChange: () => void = () => {},
  ) {}

  /** Infinity when no job waits. */
  get nextArrival(): number {
    return this.jobs.nextTime;
  }

  /** Some job must wait. */
  get next(): WaitingJob {
    return this.jobs.peek();
  }

  get isExhausted(): boolean {
    return this.hasReadAll && this.length === 0;
  }

  /** Reads until the queue is full or the list ends, unless that is under way already. */
  async fill(): Promise<void> {
    if (this.isReading) return;
    this.isReading = true;
    while (!this.hasReadAll && this.length < READ_AHEAD.jobs && this.characters < READ_AHEAD.characters) {
      await this.readJob();
      this.onChange();
    }
    this.isReading = false;
  }

  push(job: WaitingJob): void {
    this.jobs.push(job.arrival, job.line, job);
    this.length++;
    this.characters += job.text.length;
  }

  pop(): WaitingJob {
    const job = this.jobs.pop();
    this.length--;
    this.characters -= job.text.length;
    return job;
  }

  private async readJob(): Promise<void> {
    try {
      const { done, value: job } = await this.source.next();
      this.hasReadAll = done === true;
      if (!done) this.push(job);
    } catch (error) {
      this.failure = error;
      this.hasReadAll = true;
    }
  }
}
