import type { Ring } from '../../../structures/ring.js';
import type { PoolContext } from '../context.js';
import type { Processor, Thread } from '../entities.js';
import type { TimeAccount } from './time-account.js';
import type { TimerQueue } from './timer-queue.js';

/** Keeps one transition short, so that a pool's allowance of events still bounds its real time. */
const MOST_IN_A_STRETCH = 128;

/**
 * The short cut through most of a round-robin pool's events. In a plain rotation, a processor swaps its thread for
 * the head of the queue, which needs more than a slice. That changes no load, and the state of no chart.
 */
export class PlainRotations {
  constructor(
    private readonly context: PoolContext,
    private readonly processors: readonly Processor[],
    private readonly timers: TimerQueue,
    private readonly queue: Ring<Thread>,
    private readonly account: TimeAccount,
  ) {}

  /** Whether the slice that ends now is followed by a plain rotation, which nobody watches. */
  get areNext(): boolean {
    const { queue, context } = this;
    return (
      queue.length > 0 && queue.at(0).remaining > context.parameters.sliceTicks && context.observer === null
    );
  }

  /** Plays that rotation, and then the pool's next events for as long as they are plain rotations too. */
  play(first: Processor, limit: number): void {
    const { context, processors, timers, queue, account } = this;
    const { sliceTicks } = context.parameters;
    const { otherJob, sameJob } = account.costs;
    let { now } = context;
    let processor = first;
    let incoming = queue.at(0);
    let switches = 0;
    let sameJobSwitches = 0;
    for (;;) {
      const outgoing = processor.thread as Thread;
      outgoing.remaining -= now - processor.workFrom;
      outgoing.processor = null;
      queue.rotate(outgoing);

      // Arithmetic in place of a branch, which the CPU could not predict.
      const isSameJob = +(incoming.job === processor.lastJob);
      sameJobSwitches += isSameJob;
      processor.workFrom = now + (otherJob + isSameJob * (sameJob - otherJob));
      processor.dueAt = processor.workFrom + sliceTicks;
      processor.lastJob = incoming.job;
      processor.thread = incoming;
      incoming.processor = processor;
      timers.add(processor.dueAt, processor.number);

      incoming = queue.at(0);
      processor = processors[timers.firstProcessor];
      if (++switches === MOST_IN_A_STRETCH || processor.dueAt > limit || incoming.remaining <= sliceTicks)
        break;
      const endsWork = processor.dueAt === processor.workFrom + (processor.thread as Thread).remaining;
      if (endsWork) break;
      now = processor.dueAt;
      timers.removeFirst();
    }
    account.countSwitches(switches, sameJobSwitches);
    context.now = now;
  }
}
