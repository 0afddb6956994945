/** Up to this many timers are moved one by one. More are moved as a block. */
const MOST_MOVED_SINGLY = 48;

/**
 * The timers of a pool's busy processors, sorted by time and then by processor number, in a ring of flat arrays.
 * Most are set a whole slice ahead, and so simply join the end.
 */
export class TimerQueue {
  length = 0;
  private times: Float64Array;
  private processors: Int32Array;
  private start = 0;
  private mask: number;

  constructor(poolSize: number) {
    const capacity = 1 << (32 - Math.clz32(Math.max(1, poolSize) - 1));
    this.times = new Float64Array(capacity);
    this.processors = new Int32Array(capacity);
    this.mask = capacity - 1;
  }

  /** Infinity when no timer is set. */
  get firstTime(): number {
    return this.length === 0 ? Infinity : this.times[this.start];
  }

  get firstProcessor(): number {
    return this.processors[this.start];
  }

  removeFirst(): void {
    this.start = (this.start + 1) & this.mask;
    this.length--;
  }

  add(time: number, processor: number): void {
    if (this.length > this.mask) this.grow();
    this.insertUpTo(this.length++, time, processor);
  }

  bringForward(oldTime: number, time: number, processor: number): void {
    this.insertUpTo(this.rankOf(oldTime, processor), time, processor);
  }

  remove(time: number, processor: number): void {
    this.bringForward(time, -1, processor);
    this.removeFirst();
  }

  /** Moves later timers back into the free place at a rank, until the new one fits. */
  private insertUpTo(freeRank: number, time: number, processor: number): void {
    const { times, processors, start, mask } = this;
    let rank = freeRank;
    if (rank > MOST_MOVED_SINGLY && time < times[(start + rank - MOST_MOVED_SINGLY) & mask]) {
      rank = this.rankOf(time, processor, rank);
      this.moveBack(rank, freeRank);
    }
    for (; rank > 0; rank--) {
      const before = (start + rank - 1) & mask;
      if (times[before] < time || (times[before] === time && processors[before] < processor)) break;
      times[(before + 1) & mask] = times[before];
      processors[(before + 1) & mask] = processors[before];
    }
    times[(start + rank) & mask] = time;
    processors[(start + rank) & mask] = processor;
  }

  /** How many of the first timers come before this one. */
  private rankOf(time: number, processor: number, count = this.length): number {
    const { times, processors, start, mask } = this;
    let low = 0;
    for (let left = count; left > 0; left >>= 1) {
      const middle = (start + low + (left >> 1)) & mask;
      // Arithmetic in place of a branch, which the CPU could not predict.
      const isBefore =
        +(times[middle] < time) | (+(times[middle] === time) & +(processors[middle] < processor));
      low += -isBefore & ((left + 1) >> 1);
    }
    return low;
  }

  private moveBack(fromRank: number, toRank: number): void {
    const { start, mask } = this;
    const from = (start + fromRank) & mask;
    const to = (start + toRank) & mask;
    for (const column of [this.times, this.processors]) {
      if (to < from) column.copyWithin(1, 0, to)[0] = column[mask];
      column.copyWithin(from + 1, from, to < from ? mask : to);
    }
  }

  /** Each half of the new ring is a copy of the old, so the timers stand in a row from where they did. */
  private grow(): void {
    this.times = Float64Array.from([...this.times, ...this.times]);
    this.processors = Int32Array.from([...this.processors, ...this.processors]);
    this.mask = this.times.length - 1;
  }
}
