import type { PoolContext } from '../context.js';
import type { Processor, Thread } from '../entities.js';
import type { TimerQueue } from '../timer-queue.js';
import type { RunQueue } from './run-queue.js';
import type { TimeAccount } from './time-account.js';

/** Keeps one transition short, so that a pool's allowance of events still bounds its real time. */
const MOST_IN_A_STRETCH = 128;

/**
 * The short cut through most of a round-robin pool's events. In a plain rotation, a processor swaps its thread for
 * the head of the queue and starts another slice. That changes no load, and the state of no chart.
 */
export class PlainRotations {
  constructor(
    private readonly context: PoolContext,
    private readonly timers: TimerQueue<Processor>,
    private readonly queue: RunQueue,
    private readonly account: TimeAccount,
  ) {}

  /** Whether the slice that ends now is followed by a plain rotation, which nobody watches. */
  beginWith(processor: Processor): boolean {
    const { head } = this.queue;
    return (
      head !== null &&
      head.remaining > this.shortestWork &&
      this.context.observer === null &&
      processor === this.timers.circle.head
    );
  }

  /** A thread with less than a slice of work is due out of turn, which is cheap only in a short circle. */
  private get shortestWork(): number {
    return this.timers.isCircleShort ? 0 : this.context.parameters.sliceTicks;
  }

  /** Plays that rotation, and then the pool's next events for as long as they are plain rotations too. */
  play(first: Processor, horizon: number): void {
    const { context, queue, account, timers, shortestWork } = this;
    const { circle, isCircleShort } = timers;
    const { sliceTicks } = context.parameters;
    const { otherJob, sameJob } = account.costs;
    const limit = Math.min(horizon, timers.firstInHeapAt - 1);
    let processor = first;
    let head = queue.head as Thread;
    let tail = queue.tail as Thread;
    let now = first.dueAt;
    let switches = 0;
    let sameJobSwitches = 0;
    let isOutOfTurn = false;
    for (;;) {
      const outgoing = processor.thread as Thread;
      const remaining = outgoing.remaining - (processor.dueAt - processor.workFrom);
      if (remaining === 0) break;
      now = processor.dueAt;
      outgoing.remaining = remaining;
      outgoing.processor = null;
      tail.behind = outgoing;
      tail = outgoing;

      // Arithmetic in place of a branch, which the CPU could not predict.
      const isSameJob = +(head.job === processor.lastJob);
      sameJobSwitches += isSameJob;
      processor.workFrom = now + (otherJob + isSameJob * (sameJob - otherJob));
      processor.dueAt = processor.workFrom + Math.min(head.remaining, sliceTicks);
      processor.lastJob = head.job;
      processor.thread = head;
      head.processor = processor;
      head = head.behind as Thread;

      switches++;
      isOutOfTurn = isCircleShort === false && timers.isFarBefore(processor, processor.earlier);
      if (isOutOfTurn) break;
      processor = circle.passOn(processor);
      if (switches === MOST_IN_A_STRETCH || processor.dueAt > limit || head.remaining <= shortestWork) break;
    }
    circle.resumeAt(processor);
    if (isOutOfTurn) {
      circle.remove(processor);
      timers.add(processor);
    }
    queue.relink(head, tail);
    account.countSwitches(switches, sameJobSwitches);
    context.now = now;
  }
}
