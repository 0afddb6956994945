/** How a processor's thread is drawn. */
export interface Look {
  colour: string;
  opacity: number;
  isRound: boolean;
  isGuest: boolean;
}

/** A fade ends after the first of these, so that the squares keep up with the run at any speed. */
const FADE = { milliseconds: 100, jobTimes: 0.02 };

/**
 * Lets each processor's last thread fade into its next, so that threads which take turns do not flicker. A processor
 * that falls idle or gets work changes at once, so the squares always agree with the pool's load.
 */
export class Fades {
  private readonly cells = new Map<
    object,
    { job: number | null; look?: Look; before?: Look; progress: number }
  >();
  private last = { milliseconds: 0, jobTimes: 0 };
  /** The part of a fade that lies between the last picture and this one. */
  private stride = 1;

  clear(): void {
    this.cells.clear();
  }

  /** Begins a picture, at a time on the screen's clock and on the run's. */
  advanceTo(now: typeof FADE): void {
    const partOf = (clock: keyof typeof FADE): number =>
      Math.abs(now[clock] - this.last[clock]) / FADE[clock];
    this.stride = Math.max(partOf('milliseconds'), partOf('jobTimes'));
    this.last = now;
  }

  /** Notes what a cell holds now. Returns what it held before, and how far the fade from that has come. */
  follow(cell: object, job: number | null, look?: Look): { before?: Look; progress: number } {
    const last = this.cells.get(cell);
    const goesOn = last?.job === job;
    const before = look && (goesOn ? last.before : last?.look);
    const progress = before ? Math.min(1, (goesOn ? last.progress : 0) + this.stride) : 1;
    this.cells.set(cell, { job, look, before, progress });
    return { before, progress };
  }
}
