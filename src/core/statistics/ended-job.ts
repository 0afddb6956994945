import type { Job } from '../model/coordinator/job.js';
import type { Allocation } from '../placement/policy.js';
import type { NumberQueue } from '../structures/number-queue.js';

/** What the statistics need of a job. */
export type EndedJob = Pick<
  Job,
  | 'number'
  | 'arrival'
  | 'finish'
  | 'parallelism'
  | 'threads'
  | 'work'
  | 'jobClass'
  | 'home'
  | 'messages'
  | 'admissionTicks'
  | 'coordinationTicks'
  | 'initTicks'
  | 'finalTicks'
  | 'shares'
>;

export function packJob(job: EndedJob, packed: NumberQueue): void {
  packed.push(job.number);
  packed.push(job.arrival);
  packed.push(job.finish);
  packed.push(job.parallelism);
  packed.push(job.threads);
  packed.push(job.work);
  packed.push(job.jobClass);
  packed.push(job.home);
  packed.push(job.messages);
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

export function unpackJob(packed: NumberQueue): EndedJob {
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
    admissionTicks: packed.shift(),
    coordinationTicks: packed.shift(),
    initTicks: packed.shift(),
    finalTicks: packed.shift(),
    shares: unpackShares(packed),
  };
}

function unpackShares(packed: NumberQueue): Allocation[] {
  const shares = new Array<Allocation>(packed.shift());
  for (let index = 0; index < shares.length; index++)
    shares[index] = { pool: packed.shift(), threads: packed.shift() };
  return shares;
}
