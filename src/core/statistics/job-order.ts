import type { EndedJob } from '../model/ledger.js';
import type { Allocation } from '../placement/policy.js';
import { NumberQueue } from '../structures/number-queue.js';

const JOBS_IN_A_BLOCK = 256;

/**
 * Passes ended jobs on in number order, so that sums round the same way on every engine. One long job holds back all
 * that come after it, so those beyond its own block of numbers wait in packed form.
 */
export class JobOrder {
  /** The number of the job that is to be passed on next. */
  private next = 0;
  private readonly presentBlock: (EndedJob | null)[] = Array.from({ length: JOBS_IN_A_BLOCK }, () => null);
  private readonly laterBlocks = new Map<number, NumberQueue>();

  /** Jobs from the number `end` on are ignored. */
  constructor(
    private readonly end: number,
    private readonly onEnded: (job: EndedJob) => void,
  ) {}

  add(job: EndedJob): void {
    if (job.number >= this.end) return;
    const block = blockOf(job.number);
    if (block > blockOf(this.next)) {
      packJob(job, this.laterBlocks.get(block) ?? this.addBlock(block));
      return;
    }
    this.presentBlock[job.number % JOBS_IN_A_BLOCK] = job;
    while (this.presentBlock[this.next % JOBS_IN_A_BLOCK] !== null) this.passOnNext();
  }

  /** At the end of a run, leaves out those of the jobs that arrived which have not ended. */
  flush(arrived: number): void {
    while (this.next < arrived) this.passOnNext();
  }

  private passOnNext(): void {
    const index = this.next++ % JOBS_IN_A_BLOCK;
    const job = this.presentBlock[index];
    this.presentBlock[index] = null;
    if (job !== null) this.onEnded(job);
    if (index === JOBS_IN_A_BLOCK - 1) this.unpackBlock(blockOf(this.next));
  }

  private addBlock(block: number): NumberQueue {
    const packed = new NumberQueue();
    this.laterBlocks.set(block, packed);
    return packed;
  }

  private unpackBlock(block: number): void {
    const packed = this.laterBlocks.get(block);
    this.laterBlocks.delete(block);
    while (packed !== undefined && packed.length > 0) {
      const job = unpackJob(packed);
      this.presentBlock[job.number % JOBS_IN_A_BLOCK] = job;
    }
  }
}

function blockOf(job: number): number {
  return Math.floor(job / JOBS_IN_A_BLOCK);
}

/** Writes a job as a row of numbers, in which form it also travels between threads. */
export function packJob(job: EndedJob, packed: Pick<NumberQueue, 'push'>): void {
  packed.push(job.number);
  packed.push(job.arrival);
  packed.push(job.finish);
  packed.push(job.parallelism);
  packed.push(job.threads);
  packed.push(job.work);
  packed.push(job.jobClass);
  packed.push(job.home);
  packed.push(job.messages);
  packed.push(job.moved);
  packed.push(job.admissionTicks);
  packed.push(job.coordinationTicks);
  packed.push(job.initTicks);
  packed.push(job.finalTicks);
  packed.push(job.shares.length);
  for (const { pool, threads } of job.shares) {
    packed.push(pool);
    packed.push(threads);
  }
}

export function unpackJob(packed: Pick<NumberQueue, 'shift'>): EndedJob {
  return {
    number: packed.shift(),
    arrival: packed.shift(),
    finish: packed.shift(),
    parallelism: packed.shift(),
    threads: packed.shift(),
    work: packed.shift(),
    jobClass: packed.shift(),
    home: packed.shift(),
    messages: packed.shift(),
    moved: packed.shift(),
    admissionTicks: packed.shift(),
    coordinationTicks: packed.shift(),
    initTicks: packed.shift(),
    finalTicks: packed.shift(),
    shares: unpackShares(packed),
  };
}

function unpackShares(packed: Pick<NumberQueue, 'shift'>): Allocation[] {
  const shares = new Array<Allocation>(packed.shift());
  for (let index = 0; index < shares.length; index++)
    shares[index] = { pool: packed.shift(), threads: packed.shift() };
  return shares;
}
