import { EventQueue } from '../../../kernel/event-queue.js';
import type { PoolContext } from '../../../model/pool/context.js';
import { BandwidthSharing } from '../../../model/pool/fluid/bandwidth-sharing.js';
import { FluidPool, FluidSharing } from '../../../model/pool/fluid/fluid-pool.js';
import { Io } from '../../../model/pool/mechanisms/io.js';
import { Lending } from '../../../model/pool/mechanisms/lending.js';
import { ProcessControl } from '../../../model/pool/mechanisms/process-control.js';
import type { Mechanism } from '../../../model/pool/parts.js';
import type { PoolParts } from '../../../model/pool/pool.js';
import { Processors } from '../../../model/pool/time-slicing/processors.js';
import type { RunQueue } from '../../../model/pool/time-slicing/run-queue.js';
import { GangScheduler } from '../../../model/pool/time-slicing/schedulers/gang.js';
import { PerProcessor } from '../../../model/pool/time-slicing/schedulers/per-processor.js';
import { PriorityScheduler } from '../../../model/pool/time-slicing/schedulers/priority.js';
import { RoundRobin } from '../../../model/pool/time-slicing/schedulers/round-robin.js';
import { FluidLookahead, type Lookahead, type MechanismBound, NoLookahead } from './lookahead.js';
import { TimeSlicingLookahead, type WaitingBound } from './time-slicing.js';

/**
 * A pool gets lookahead only if a bound is known for each of its parts.
 * `areVisitsCostly` says that a visit to the pool costs enough to be worth a search for a later bound.
 */
export function lookaheadOf(context: PoolContext, parts: PoolParts, areVisitsCostly: boolean): Lookahead {
  const { sharing, localJobs, protocol } = parts;
  const mechanisms = parts.mechanisms.map(mechanismBoundOf);
  if (mechanisms.every((bound) => bound !== undefined)) {
    const pool = { context, localJobs, mechanisms, protocol };
    if (sharing instanceof FluidPool) return new FluidLookahead(pool, sharing);
    if (sharing instanceof Processors) {
      const waiting = waitingBoundOf(sharing, context);
      if (waiting) return new TimeSlicingLookahead(pool, sharing, waiting, areVisitsCostly);
    }
  }
  return new NoLookahead();
}

const never = (): number => Infinity;

/** Undefined for a mechanism of which nothing is known. */
function mechanismBoundOf(mechanism: Mechanism): MechanismBound | undefined {
  if (isExactly(mechanism, ProcessControl)) return { mechanism, earliestEffect: () => mechanism.dueAt };
  // While a pool shrinks, any event may free a processor.
  if (isExactly(mechanism, Lending))
    return { mechanism, earliestEffect: () => (mechanism.isShrinking ? 0 : Infinity) };
  const neverOutpacesWork = [Io, GangScheduler, FluidSharing, BandwidthSharing].some((Class) =>
    isExactly<unknown>(mechanism, Class),
  );
  return neverOutpacesWork ? { mechanism, earliestEffect: never } : undefined;
}

/** Undefined for a scheduler of which nothing is known. */
function waitingBoundOf(processors: Processors, context: PoolContext): WaitingBound | undefined {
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

/** Unlike `instanceof`, false for a subclass, which may break what was proved of the class itself. */
function isExactly<Instance>(value: unknown, Class: new (...parts: never[]) => Instance): value is Instance {
  return Object.getPrototypeOf(value) === Class.prototype;
}
