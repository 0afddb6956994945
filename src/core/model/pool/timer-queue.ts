import { IndexedHeap } from '../../structures/indexed-heap.js';

/** Every rank is below this, so that a whole tick outweighs any difference of rank. */
const RANKS = 0x1000_0000;

/** What a `TimerQueue` holds. Timers go off in order of time, then of rank. */
export class Timer {
  /** In whole ticks. */
  dueAt = 0;
  /** Its place in the queue's heap, or -1. */
  heapIndex = -1;
  /** Its neighbours in the queue's circle, while it is in that. */
  earlier: this = this;
  later: this = this;

  constructor(public rank: number) {}

  /** One comparison in place of three, whose outcomes the CPU could not predict. */
  precedes(other: Timer): boolean {
    return (this.dueAt - other.dueAt) * RANKS + (this.rank - other.rank) < 0;
  }
}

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

/** Timers in a sorted circle. When the head is set again it is usually last, and nothing has to move. */
class TimerCircle<Item extends Timer> {
  head: Item | null = null;
  length = 0;
  /** The head has gone off. It stays where it is in case it is set again. */
  private isHeadSpent = false;

  *[Symbol.iterator](): Iterator<Item> {
    let timer = this.head as Item;
    for (let left = this.length; left > 0; left--, timer = timer.later) yield timer;
  }

  spendHead(): void {
    this.isHeadSpent = true;
  }

  /** Removes a spent head that was not placed again. */
  dropSpent(): void {
    if (this.isHeadSpent === false) return;
    this.isHeadSpent = false;
    this.remove(this.head as Item);
  }

  /** Adds a timer, or moves the head, after it was set. */
  place(timer: Item): void {
    const { head } = this;
    if (timer === head) {
      this.resumeAt(this.passOn(timer));
      return;
    }
    this.length++;
    if (head === null) this.head = timer.earlier = timer.later = timer;
    else this.head = insert(timer, head.earlier, head);
  }

  /** Moves the first timer, which was set again, and gives the next. `resumeAt` must follow the last call. */
  passOn(first: Item): Item {
    const { earlier, later } = first;
    if (!first.precedes(earlier)) return later;
    join(earlier, later);
    return insert(first, earlier, later);
  }

  resumeAt(head: Item): void {
    this.head = head;
    this.isHeadSpent = false;
  }

  bringForward(timer: Item): void {
    const { earlier, later } = timer;
    if (timer === this.head) return;
    join(earlier, later);
    this.head = insert(timer, earlier, this.head as Item);
  }

  remove(timer: Item): void {
    const { earlier, later } = timer;
    join(earlier, later);
    if (--this.length === 0) this.head = null;
    else if (timer === this.head) this.head = later;
  }
}

function join<Item extends Timer>(earlier: Item, later: Item): void {
  earlier.later = later;
  later.earlier = earlier;
}

/** Puts a timer after `from`, or as far before that as it belongs. Returns the circle's head. */
function insert<Item extends Timer>(timer: Item, from: Item, head: Item): Item {
  const { dueAt, rank } = timer;
  const isFirst = dueAt <= head.dueAt && timer.precedes(head);
  let earlier = isFirst ? head.earlier : from;
  if (!isFirst) {
    while (dueAt < earlier.dueAt) earlier = earlier.earlier;
    while (dueAt === earlier.dueAt && rank < earlier.rank) earlier = earlier.earlier;
  }
  join(timer, earlier.later);
  join(earlier, timer);
  return isFirst ? timer : head;
}
