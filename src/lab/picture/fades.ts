/** How a processor's thread is drawn. */
export interface Look {
  colour: string;
  opacity: number;
  isRound: boolean;
}

const FADE_MILLISECONDS = 100;

/** Lets each processor's last thread fade into its next, so that threads which take turns do not flicker. */
export class Fades {
  private readonly cells = new Map<
    object,
    { job: number | null; look?: Look; before?: Look; since: number }
  >();

  clear(): void {
    this.cells.clear();
  }

  /** Notes what a cell holds now. Returns what it held before, and how far the fade from that has come. */
  follow(cell: object, job: number | null, look?: Look): { before?: Look; progress: number } {
    const now = performance.now();
    const last = this.cells.get(cell) ?? { job, look, since: -Infinity };
    const next = last.job === job ? { ...last, look } : { job, look, before: last.look, since: now };
    this.cells.set(cell, next);
    return { before: next.before, progress: Math.min(1, (now - next.since) / FADE_MILLISECONDS) };
  }
}
