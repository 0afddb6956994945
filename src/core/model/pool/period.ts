import { nextMultiple } from '../../kernel/ticks.js';

/** The multiples of an interval, at which gang slots begin and process control reviews its jobs. */
export class Period {
  private lastBegan = -1;

  constructor(private readonly ticks: number) {}

  /**
   * True once for each multiple, whether or not a timer was set for it: the threads that make it matter may
   * have come in that very instant.
   */
  beginsAt(now: number): boolean {
    if (now === this.lastBegan || now % this.ticks !== 0) return false;
    this.lastBegan = now;
    return true;
  }

  /** The first multiple that has not begun. */
  upcoming(now: number): number {
    return now === this.lastBegan ? this.nextAfter(now) : nextMultiple(now, this.ticks);
  }

  nextAfter(now: number): number {
    return nextMultiple(now + 1, this.ticks);
  }
}
