import { NO_JOB } from '../protocol.js';
import type { Desk } from './desk.js';
import type { Job } from './job.js';
import type { LoadBoard } from './load-board.js';
import type { Supervisor } from './supervisor.js';

/** Moving the cutoff visits every pool, so it is lowered no more often than this. */
const DECISIONS_PER_POOL_BETWEEN_REVIEWS = 16;

/**
 * Spares busy pools their load reports, where decisions read only the least loaded pools. A pool whose load is
 * above the cutoff may keep quiet until it falls to that, so the board is exact up to the cutoff and too high
 * above it. This changes no result: a decision that would read above it waits until it has been raised.
 */
export class Cutoff implements Supervisor {
  readonly dueAt = Infinity;
  private level = Infinity;
  private highestRead = 0;
  private decisionsUntilReview = 0;

  /** `poolsRead` says how many of the least loaded pools a job's decisions may read. */
  constructor(
    private readonly desk: Desk,
    private readonly board: LoadBoard,
    private readonly poolsRead: (job: Job) => number,
  ) {}

  postpones(job: Job): boolean {
    const { open } = this.board;
    const count = this.poolsRead(job);
    const load = open.load(open.leastLoaded(count)[count - 1]);
    if (load > this.level) {
      this.announce(withMargin(load));
      return true;
    }
    this.highestRead = Math.max(this.highestRead, load);
    if (--this.decisionsUntilReview < 0) this.review();
    return false;
  }

  private review(): void {
    const level = withMargin(this.highestRead);
    if (level < this.level) this.announce(level);
    this.highestRead = 0;
    this.decisionsUntilReview = DECISIONS_PER_POOL_BETWEEN_REVIEWS * this.board.open.pools.length;
  }

  /** Each pool answers with its load, if that has changed. */
  private announce(level: number): void {
    const { desk } = this;
    this.level = level;
    for (const pool of this.board.open.pools) {
      desk.advise({ kind: 'cutoff', time: desk.now, pool, job: NO_JOB, load: level });
    }
  }
}

function withMargin(load: number): number {
  return load + 1 + (load >> 3);
}
