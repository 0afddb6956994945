/** What a time-sliced pool shows to a watcher. */
import type { PoolContext } from '../context.js';
import type { Processor, Thread } from '../entities.js';

export function showDispatch(
  context: PoolContext,
  { number: processor, workFrom }: Processor,
  thread: Thread,
): void {
  const { observer, now: time, number: pool } = context;
  const { job, phase } = thread.localJob;
  observer?.({ kind: 'dispatched', time, pool, processor, job, thread: thread.number, phase, workFrom });
}

export function showVacated(context: PoolContext, { number: processor }: Processor, thread: Thread): void {
  const { observer, now: time, number: pool } = context;
  observer?.({ kind: 'vacated', time, pool, processor, ranOut: thread.remaining === 0 });
}
