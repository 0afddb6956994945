import { EventQueue } from '../../../kernel/event-queue.js';
import type { PoolContext } from '../../../model/pool/context.js';
import type { Processors } from '../../../model/pool/time-slicing/processors.js';
import type { RunQueue } from '../../../model/pool/time-slicing/run-queue.js';
import { GangScheduler } from '../../../model/pool/time-slicing/schedulers/gang.js';
import { PerProcessor } from '../../../model/pool/time-slicing/schedulers/per-processor.js';
import { PriorityScheduler } from '../../../model/pool/time-slicing/schedulers/priority.js';
import { RoundRobin } from '../../../model/pool/time-slicing/schedulers/round-robin.js';
import { isExactly } from './is-exactly.js';

/** No waiting thread that gets a processor within this many slices can stop in fewer ticks than the answer. */
export type WaitingBound = (slices: number) => number;

/** Undefined for a scheduler of which nothing is known. */
export function waitingBoundOf(processors: Processors, context: PoolContext): WaitingBound | undefined {
  const { scheduler } = processors;
  if (isExactly(scheduler, RoundRobin)) {
    return (slices) => leastRemaining(scheduler.sharedQueue, slices * processors.size);
  }
  if (isExactly(scheduler, PerProcessor)) {
    return (slices) =>
      scheduler.queues.reduce((least, queue) => Math.min(least, leastRemaining(queue, slices)), Infinity);
  }
  if (isExactly(scheduler, PriorityScheduler)) {
    return (slices) => leastRemainingByPriority(scheduler, slices * processors.size);
  }
  // Any waiting gang may be next, but only once a running thread has ended or the slot has.
  if (isExactly(scheduler, GangScheduler)) return () => scheduler.dueAt - context.now;
  return undefined;
}

/** The least remaining work among a queue's first threads. */
function leastRemaining({ head }: RunQueue, count: number): number {
  let least = Infinity;
  for (let thread = head, left = count; thread !== null && left > 0; thread = thread.behind, left--) {
    least = Math.min(least, thread.remaining);
  }
  return least;
}

/** The same for a heap, which is walked in order from its top. A waiting thread's priority does not change. */
function leastRemainingByPriority({ queue: { items } }: PriorityScheduler, count: number): number {
  const frontier = new EventQueue<number>();
  const reach = (index: number): void => {
    if (index < items.length) frontier.push(items[index].priority, items[index].serial, index);
  };
  let least = Infinity;
  reach(0);
  for (let left = Math.min(count, items.length); left > 0; left--) {
    const index = frontier.pop();
    least = Math.min(least, items[index].thread.remaining);
    reach(2 * index + 1);
    reach(2 * index + 2);
  }
  return least;
}
