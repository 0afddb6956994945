import { toUnits } from '../../../../kernel/ticks.js';
import type { PriorityDecision } from '../../../../placement/policy.js';
import { IndexedHeap } from '../../../../structures/indexed-heap.js';
import type { JobOrigin } from '../../../messages.js';
import type { PoolContext } from '../../context.js';
import type { Thread } from '../../entities.js';
import type { Dispatcher, Scheduler } from '../scheduler.js';

/** A user's `priority` as one pool has it. */
export interface PriorityRule {
  priority: PriorityDecision;
  classNames: readonly string[];
}

class QueueEntry {
  heapIndex = -1;

  constructor(
    readonly thread: Thread,
    readonly priority: number,
    /** Its place in the order of joining. */
    readonly serial: number,
  ) {}

  precedes(other: QueueEntry): boolean {
    return this.priority < other.priority || (this.priority === other.priority && this.serial < other.serial);
  }
}

/** One queue for the whole pool, in the order of a user's priorities. The least goes first. */
export class PriorityScheduler implements Scheduler {
  readonly queue = new IndexedHeap<QueueEntry>();
  private readonly entries = new Map<Thread, QueueEntry>();
  private joined = 0;

  constructor(
    private readonly processors: Dispatcher,
    private readonly context: PoolContext,
    private readonly rule: PriorityRule,
  ) {}

  admit(thread: Thread): void {
    if (this.processors.idleCount > 0) {
      this.processors.dispatch(thread);
      return;
    }
    this.enqueue(thread);
    if (this.entries.size === 1) this.processors.contendAll();
  }

  next(): Thread | null {
    return this.queue.top?.thread ?? null;
  }

  remove(thread: Thread): void {
    this.queue.remove(this.entries.get(thread) as QueueEntry);
    this.entries.delete(thread);
  }

  /** A map keeps its entries in the order in which they were added. */
  lastMovable(most: number): Thread[] {
    const entries = [...this.entries.values()].filter(({ thread }) => thread.isMovable).slice(-most);
    return entries.sort((one, other) => (one.precedes(other) ? -1 : 1)).map(({ thread }) => thread);
  }

  compete(running: Thread): void {
    this.enqueue(running);
  }

  private enqueue(thread: Thread): void {
    const entry = new QueueEntry(thread, this.priorityOf(thread), this.joined++);
    this.entries.set(thread, entry);
    this.queue.add(entry);
  }

  private priorityOf(thread: Thread): number {
    const { phase, origin, guest } = thread.localJob;
    const { arrival, jobClass } = origin as JobOrigin;
    const ticksLeft = this.processors.remainingAt(thread, this.context.now) + thread.later;
    return this.rule.priority({
      remaining: toUnits(ticksLeft),
      served: toUnits((guest?.served ?? 0) + thread.work - ticksLeft),
      job: thread.job,
      arrival: toUnits(arrival),
      className: this.rule.classNames[jobClass],
      phase,
    });
  }
}
