import { toTicks } from '../../../kernel/ticks.js';
import { FreeProcessors } from '../../../placement/free-processors.js';
import type { Allocation, PlacedJob, Policy } from '../../../placement/policy.js';
import { Ring } from '../../../structures/ring.js';
import type { ModelParameters } from '../../parameters.js';
import type { Job } from '../job.js';
import type { Admission } from './admission.js';

interface Holding {
  shares: Allocation[];
  processors: number;
  estimatedEnd: number;
}

/**
 * A batch scheduler. A job waits until it can have a processor for each thread, and holds them to its end.
 * As a policy, it only names the processors that the job was granted.
 */
export class BatchQueue implements Admission, Policy {
  readonly awaitsUpdates = false;
  private readonly queue = new Ring<Job>();
  private readonly free: FreeProcessors;
  /** By job number. */
  private readonly running = new Map<number, Holding>();
  private hasNews = false;

  constructor(
    sizes: readonly number[],
    private readonly parameters: ModelParameters,
  ) {
    this.free = new FreeProcessors(sizes);
  }

  readonly home = (job: PlacedJob): number => this.fork(job)[0].pool;
  readonly fork = (job: PlacedJob): Allocation[] => (this.running.get(job.number) as Holding).shares;

  get waiting(): number {
    return this.queue.length;
  }

  arrived(job: Job): void {
    this.queue.push(job);
    this.hasNews = true;
  }

  ended(job: Job): void {
    this.free.giveBack(job.shares);
    this.running.delete(job.number);
    this.hasNews = true;
  }

  admit(now: number): readonly Job[] {
    const { queue, free } = this;
    const started: Job[] = [];
    if (!this.hasNews) return started;
    this.hasNews = false;
    while (queue.length > 0 && queue.at(0).parallelism <= free.count)
      started.push(this.start(queue.shift(), now));
    if (this.parameters.admission === 'easy' && queue.length > 1 && free.count > 0)
      this.backfill(now, started);
    return started;
  }

  /** EASY backfilling starts any job that cannot delay the head of the queue, going by the estimates. */
  private backfill(now: number, started: Job[]): void {
    const { queue, free } = this;
    const reservation = this.reserve(queue.at(0), now);
    let kept = 1;
    for (let index = 1; index < queue.length; index++) {
      const job = queue.at(index);
      const fits = job.parallelism <= free.count;
      const endsInTime = fits && now + this.estimateTicks(job) <= reservation.time;
      if (endsInTime || (fits && job.parallelism <= reservation.spare)) {
        if (!endsInTime) reservation.spare -= job.parallelism;
        started.push(this.start(job, now));
      } else queue.set(kept++, job);
    }
    queue.length = kept;
  }

  /** The earliest time at which the head fits, and the processors that it leaves over then. */
  private reserve(head: Job, now: number): { time: number; spare: number } {
    let time = now;
    let spare = this.free.count - head.parallelism;
    const byEnd = [...this.running.values()].sort((one, other) => one.estimatedEnd - other.estimatedEnd);
    for (const { estimatedEnd, processors } of byEnd) {
      if (spare >= 0 && estimatedEnd > time) break;
      time = Math.max(time, estimatedEnd);
      spare += processors;
    }
    return { time, spare };
  }

  private start(job: Job, now: number): Job {
    const processors = job.parallelism;
    const estimatedEnd = now + this.estimateTicks(job);
    this.running.set(job.number, { shares: this.free.take(processors), processors, estimatedEnd });
    return job;
  }

  private estimateTicks({ estimate, work, parallelism }: Job): number {
    const { initTicks, finalTicks } = this.parameters;
    return estimate > 0 ? toTicks(estimate) : initTicks + toTicks(work / parallelism) + finalTicks;
  }
}
