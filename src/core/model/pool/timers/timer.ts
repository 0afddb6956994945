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
