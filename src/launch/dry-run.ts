import { ArrivalQueue } from './arrival-queue.js';
import type { Grant, WaitingJob } from './launched-job.js';
import type { PendingJobs } from './pending-jobs.js';
import type { Placer } from './placer.js';

/** The placements up to the first job that must wait for another to end, if none ends sooner. */
export async function firstPlacements(
  list: PendingJobs,
  placer: Placer,
  signal: AbortSignal,
): Promise<(WaitingJob & Grant)[]> {
  const reading = new AbortController();
  const queue = new ArrivalQueue(list.jobs(() => list.origin, AbortSignal.any([signal, reading.signal])));
  await queue.fill();
  reading.abort();
  if (queue.failure) throw queue.failure;

  const placed: (WaitingJob & Grant)[] = [];
  while (queue.length > 0 && placer.admits(placed.length, queue.next.memory)) {
    const job = queue.pop();
    placed.push({ ...job, ...placer.place(job.parallelism, job.arrival, job.memory) });
  }
  return placed;
}
