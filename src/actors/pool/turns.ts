import type { Agenda } from './agenda.js';
import type { Processor, Thread } from './entities.js';
import type { RunQueue } from './run-queue.js';
import type { Site } from './site.js';
import type { TimeAccount } from './time-account.js';

/** Keeps one event short, so that a pool's allowance of events still bounds its real time. */
const MOST_AT_ONCE = 64;

/**
 * Fast-forwards through slice ends at which one thread only makes way for the next. They are most of a run's
 * events, and change the state of no machine. It does what `Processors.rotate` and `timeSlice` do, with the queue's
 * ends and the counts held in local variables.
 */
export class Turns {
  /** Only round-robin pools use the queue given here. */
  constructor(
    private readonly site: Site,
    private readonly agenda: Agenda,
    private readonly queue: RunQueue,
    private readonly account: TimeAccount,
  ) {}

  /** Whether the end of this processor's slice is such a turn, and nobody is watching it. */
  beginWith(processor: Processor): boolean {
    const { site, queue } = this;
    return (
      queue.head !== null &&
      queue.head.remaining > site.rules.sliceTicks &&
      processor === this.agenda.circle.head &&
      site.probe === null
    );
  }

  /** Takes the first processor's turn, and then those that follow it without a break up to the limit. */
  takeUntil(first: Processor, limit: number): void {
    const { site, agenda, queue, account } = this;
    const { circle } = agenda;
    const { sliceTicks } = site.rules;
    const { otherJob, sameJob } = account.costs;
    const until = Math.min(limit, agenda.nextInHeap - 1);
    let head = queue.head as Thread;
    let tail = queue.tail as Thread;
    let processor = first;
    let now = first.dueAt;
    let turns = 0;
    let sameJobTurns = 0;
    do {
      now = processor.dueAt;
      const leaving = processor.thread as Thread;
      leaving.remaining -= now - processor.workFrom;
      leaving.processor = null;
      tail.behind = leaving;
      tail = leaving;

      const isSameJob = +(head.job === processor.lastJob);
      sameJobTurns += isSameJob;
      processor.workFrom = now + (otherJob - isSameJob * (otherJob - sameJob));
      processor.dueAt = processor.workFrom + sliceTicks;
      processor.lastJob = head.job;
      processor.thread = head;
      head.processor = processor;
      head = head.behind as Thread;
      processor = circle.passOn(processor);
    } while (
      ++turns < MOST_AT_ONCE &&
      processor.dueAt <= until &&
      processor.isSlicing &&
      head.remaining > sliceTicks
    );
    circle.resumeAt(processor);
    queue.relink(head, tail);
    account.countSwitches(turns, sameJobTurns);
    site.now = now;
  }
}
