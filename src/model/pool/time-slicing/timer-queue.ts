import { IndexedHeap } from '../../../structures/indexed-heap.js';
import type { Processor } from '../entities.js';
import { TimerCircle } from './timer-circle.js';

/** In a pool up to this size, a walk round the circle costs less than a heap does. */
const LARGEST_WITHOUT_HEAP = 64;

/**
 * The busy processors of a pool, by the time that their timers go off, then by number.
 * Most timers are a whole slice away and so come after all the others: those keep their order in a circle, at
 * almost no cost. In a large pool, the rest go in a heap.
 */
export class TimerQueue {
  readonly circle = new TimerCircle();
  private readonly heap = new IndexedHeap<Processor>();
  private readonly usesHeap: boolean;

  constructor(poolSize: number) {
    this.usesHeap = poolSize > LARGEST_WITHOUT_HEAP;
  }

  /** Null when no timer is set. */
  first(): Processor | null {
    const { head } = this.circle;
    const { top } = this.heap;
    if (top === null || head === null) return top ?? head;
    return head.precedes(top) ? head : top;
  }

  get firstInHeapAt(): number {
    return this.heap.top?.dueAt ?? Infinity;
  }

  /** Adds a processor whose timer may be at any time. */
  add(processor: Processor): void {
    if (this.usesHeap === true) this.heap.add(processor);
    else this.circle.place(processor);
  }

  /** Restores the order after the timer of a processor that came through `add` was set earlier. */
  bringForward(processor: Processor): void {
    if (this.usesHeap === true) this.heap.bringForward(processor);
    else this.circle.bringForward(processor);
  }

  /** Takes the first processor off, to be followed by `circle.dropSpent` once it has acted. */
  spend(first: Processor): void {
    if (first.heapIndex < 0) this.circle.spendHead();
    else this.heap.remove(first);
  }

  remove(processor: Processor): void {
    if (processor.heapIndex < 0) this.circle.remove(processor);
    else this.heap.remove(processor);
  }
}
