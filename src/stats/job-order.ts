import type { Job } from '../model/coordinator/job.js';
import type { ModelParameters } from '../model/parameters.js';
import type { Allocation } from '../placement/policy.js';
import { NumberQueue } from '../structures/number-queue.js';
import { Ring } from '../structures/ring.js';

const PACKED = [
  'arrival',
  'finish',
  'parallelism',
  'threads',
  'work',
  'jobClass',
  'home',
  'messages',
  'admissionTicks',
  'coordinationTicks',
  'initTicks',
  'finalTicks',
] as const;

/** What the statistics need of a job. */
export type EndedJob = Pick<Job, (typeof PACKED)[number] | 'number' | 'shares'>;

/**
 * Passes jobs on in number order, each once it has ended. One long job holds back all that come after it,
 * so those wait in packed form.
 */
export class JobOrder {
  /** The jobs from `first` up to, but without, `end` are held: whole if they could still change, and else packed. */
  private first = 0;
  private end = 0;
  private readonly whole = new Ring<Job>();
  private readonly packed = new NumberQueue();

  constructor(
    private readonly parameters: ModelParameters,
    private readonly onEnded: (job: EndedJob) => void,
  ) {}

  /** Takes the next jobs, ended or not, at a tick that every actor has reached. */
  take(jobs: Iterable<Job>, time: number): void {
    const { endMeasured, latencyTicks } = this.parameters;
    this.passOn(false);
    for (const job of jobs) {
      if (job.number >= endMeasured) continue;
      if (this.first === this.end++ && job.hasEnded) {
        this.first++;
        this.onEnded(job);
        // A job is charged for messages until its coordinator has heard of its end.
      } else if (job.hasEnded && job.finish + latencyTicks < time) this.pack(job);
      else this.whole.push(job);
    }
  }

  /** At the end of a run, leaves out the jobs that have not ended. */
  flush(): void {
    this.passOn(true);
  }

  private passOn(skipsUnended: boolean): void {
    const { whole } = this;
    for (; this.first < this.end; this.first++) {
      if (whole.length === 0 || whole.at(0).number > this.first) this.onEnded(this.unpack(this.first));
      else if (whole.at(0).hasEnded) this.onEnded(whole.shift());
      else if (skipsUnended) whole.shift();
      else return;
    }
  }

  private pack(job: Job): void {
    const { packed } = this;
    for (const key of PACKED) packed.push(job[key]);
    packed.push(job.shares.length);
    for (const { pool, threads } of job.shares) {
      packed.push(pool);
      packed.push(threads);
    }
  }

  private unpack(number: number): EndedJob {
    const { packed } = this;
    const shares: Allocation[] = [];
    const job: Record<string, unknown> = { number, shares };
    for (const key of PACKED) job[key] = packed.shift();
    for (let left = packed.shift(); left > 0; left--)
      shares.push({ pool: packed.shift(), threads: packed.shift() });
    return job as EndedJob;
  }
}
