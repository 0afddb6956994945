/** A job such as `make` works only the first time, and a trial would then time its empty reruns. */
import type { Warning } from '../../core/support/warning.js';
import { formatEstimate, formatNumber, plural } from '../../core/support/words.js';
import type { EndedAttempt } from '../launched-job.js';

/** A job is suspected if its first run took this many times as long as every counted one. */
const SUSPECT_RATIO = 2;
/** The suspected jobs must together have saved this much, since loading a program also slows its first run. */
const LEAST_SAVED = { seconds: 0.5, part: 0.1 };

/** Compares each job's run time in the round that is not counted with its longest in those that are. */
export class SkippedWork {
  private readonly secondsByLine = new Map<number, { first: number; longestLater?: number }>();

  constructor(private readonly listName: string) {}

  /** All the runs must be of one arm, and that the first to run. */
  add({ line, start, end }: Pick<EndedAttempt, 'line' | 'start' | 'end'>): void {
    const seconds = this.secondsByLine.get(line);
    if (seconds) seconds.longestLater = Math.max(seconds.longestLater ?? 0, end - start);
    else this.secondsByLine.set(line, { first: end - start });
  }

  get warnings(): Warning[] {
    let total = 0;
    let saved = 0;
    const suspects: { line: number; first: number; later: number }[] = [];
    for (const [line, { first, longestLater: later = first }] of this.secondsByLine) {
      total += first;
      if (first <= SUSPECT_RATIO * later) continue;
      saved += first - later;
      suspects.push({ line, first, later });
    }
    if (saved < Math.max(LEAST_SAVED.seconds, LEAST_SAVED.part * total)) return [];
    const [{ line, first, later }] = suspects.sort((one, other) => other.first - one.first);
    const message =
      `${formatNumber(suspects.length)} of ${plural(this.secondsByLine.size, 'job')} ran far longer in the uncounted ` +
      `round than in any other: ${this.listName}:${line} took ${formatEstimate(first)} s, and then at most ` +
      `${formatEstimate(later)} s. If a job skips work that is already done, as make does, have its line remove its output first`;
    return [{ code: 'skipped-work', message }];
  }
}
