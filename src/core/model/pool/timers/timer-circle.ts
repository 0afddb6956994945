import type { Timer } from './timer.js';

/** Timers in a sorted circle. When the head is set again it is usually last, and nothing has to move. */
export class TimerCircle<Item extends Timer> {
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
