import { IndexedHeap } from '../../../structures/indexed-heap.js';
import type { Timer } from './timer.js';
import { TimerCircle } from './timer-circle.js';

/** A walk past this many timers in the circle costs about what a heap does. */
const LONGEST_WALK = 64;

/**
 * The timers that are set in a pool, earliest first. A new one mostly comes after nearly all the others, so they keep
 * their order in a circle, at almost no cost. Once that is long, a timer that may belong anywhere goes in a heap.
 */
export class TimerQueue<Item extends Timer> {
  readonly circle = new TimerCircle<Item>();
  private readonly heap = new IndexedHeap<Item>();

  /** Null when no timer is set. */
  first(): Item | null {
    const { head } = this.circle;
    const { top } = this.heap;
    if (top === null) return head;
    return head?.precedes(top) ? head : top;
  }

  get firstInHeapAt(): number {
    const { top } = this.heap;
    return top === null ? Infinity : top.dueAt;
  }

  /** Whether a timer that may belong anywhere is best put in the circle. */
  get isCircleShort(): boolean {
    return this.circle.length <= LONGEST_WALK;
  }

  /** In no order. */
  all(): Item[] {
    return [...this.circle, ...this.heap.items];
  }

  add(timer: Item): void {
    if (this.isCircleShort) this.circle.place(timer);
    else this.heap.add(timer);
  }

  /** Adds a timer that probably comes after nearly all the others. */
  addLate(timer: Item): void {
    const { circle } = this;
    if (!this.isCircleShort && this.isFarBefore(timer, (circle.head as Item).earlier)) this.heap.add(timer);
    else circle.place(timer);
  }

  /** Whether a timer belongs too far before the last of a long circle to be walked there. */
  isFarBefore(timer: Item, last: Item): boolean {
    let other = last;
    for (let left = LONGEST_WALK; left > 0; left--, other = other.earlier) {
      if (!timer.precedes(other)) return false;
    }
    return true;
  }

  /** Restores the order after a timer was set earlier. */
  bringForward(timer: Item): void {
    if (timer.heapIndex < 0) this.circle.bringForward(timer);
    else this.heap.bringForward(timer);
  }

  /** Takes the first timer off, to be followed by `circle.dropSpent` once its owner has acted. */
  spend(first: Item): void {
    if (first.heapIndex < 0) this.circle.spendHead();
    else this.heap.remove(first);
  }

  remove(timer: Item): void {
    if (timer.heapIndex < 0) this.circle.remove(timer);
    else this.heap.remove(timer);
  }
}
