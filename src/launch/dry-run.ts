import { ArrivalQueue } from './arrival-queue.js';
import type { JobList } from './job-list.js';
import type { Placement, WaitingJob } from './launched-job.js';
import type { Placer } from './placer.js';

/** The placements up to the first job that must wait for another to end, if none ends sooner. */
export async function firstPlacements(
  list: JobList,
  placer: Placer,
  signal: AbortSignal,
): Promise<(WaitingJob & Placement)[]> {
  const reading = new AbortController();
  const queue = new ArrivalQueue(list.jobs(() => list.origin, AbortSignal.any([signal, reading.signal])));
  await queue.fill();
  reading.abort();
  if (queue.failure) throw queue.failure;

  const placed: (WaitingJob & Placement)[] = [];
  while (queue.length > 0 && placer.admits(placed.length, queue.next.memory)) {
    const job = queue.pop();
    placed.push({ ...job, ...placer.place(job.parallelism, job.arrival, job.memory) });
  }
  return placed;
}
