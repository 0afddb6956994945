/** Items in order of time, then of rank: a binary heap that keeps its keys apart from its items. */
export class EventQueue<Item> {
  private readonly times: number[] = [];
  private readonly ranks: number[] = [];
  private readonly items: Item[] = [];
  /** Infinity when the queue is empty. */
  nextTime = Infinity;

  push(time: number, rank: number, item: Item): void {
    let hole = this.items.length;
    while (hole > 0 && this.follows((hole - 1) >> 1, time, rank)) {
      this.move((hole - 1) >> 1, hole);
      hole = (hole - 1) >> 1;
    }
    this.place(hole, time, rank, item);
  }

  peek(): Item {
    return this.items[0];
  }

  pop(): Item {
    const first = this.items[0];
    const time = this.times.pop() as number;
    const rank = this.ranks.pop() as number;
    const item = this.items.pop() as Item;
    const count = this.items.length;
    this.nextTime = Infinity;
    if (count === 0) return first;

    let hole = 0;
    for (let child = 1; child < count; child = 2 * hole + 1) {
      if (child + 1 < count) child = this.earlierOfPair(child);
      if (this.times[child] > time || (this.times[child] === time && this.ranks[child] >= rank)) break;
      this.move(child, hole);
      hole = child;
    }
    this.place(hole, time, rank, item);
    return first;
  }

  /** Arithmetic in place of a branch, which the CPU could not predict. */
  private earlierOfPair(left: number): number {
    const keys = this.times[left] === this.times[left + 1] ? this.ranks : this.times;
    return left + +(keys[left] > keys[left + 1]);
  }

  private follows(index: number, time: number, rank: number): boolean {
    return this.times[index] > time || (this.times[index] === time && this.ranks[index] > rank);
  }

  private move(from: number, to: number): void {
    this.times[to] = this.times[from];
    this.ranks[to] = this.ranks[from];
    this.items[to] = this.items[from];
  }

  private place(index: number, time: number, rank: number, item: Item): void {
    this.times[index] = time;
    this.ranks[index] = rank;
    this.items[index] = item;
    this.nextTime = this.times[0];
  }
}
