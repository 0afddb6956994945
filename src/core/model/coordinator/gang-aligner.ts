import { nextMultiple } from '../../kernel/ticks.js';
import type { Loads } from '../../placement/policy.js';
import type { CoordinatorContext } from './context.js';
import type { Job } from './job.js';
import type { CoordinatorExtension } from './parts.js';

interface Turn {
  readonly job: Job;
  slotsMissed: number;
}

/** Gives gang slots to the jobs that span pools, which no pool could do alone. */
export class GangAligner implements CoordinatorExtension {
  dueAt = Infinity;
  /** The job that has waited longest comes first. */
  private line: Turn[] = [];

  constructor(
    private readonly context: CoordinatorContext,
    private readonly loads: Loads,
  ) {}

  /** Threads can only run together if each has a processor. */
  forked(job: Job): void {
    for (const share of job.shares) share.threads = Math.min(share.threads, this.loads.size(share.pool));
    if (job.shares.length === 1) return;
    this.line.push({ job, slotsMissed: 0 });
    this.dueAt = this.sendingTime(this.context.now);
  }

  skipUntil(time: number): void {
    this.dueAt = Math.max(this.dueAt, this.sendingTime(time));
  }

  act(): void {
    const turns = this.line.filter(({ job }) => job.awaitedReplies > 0);
    const spanning = new Map<number, number>();
    for (const { job } of turns) addShares(spanning, job);

    const promised = new Map<number, number>();
    for (const turn of turns) {
      if (!this.deservesSlot(turn, promised, spanning)) {
        turn.slotsMissed++;
        continue;
      }
      turn.slotsMissed = 0;
      addShares(promised, turn.job);
      for (const { pool } of turn.job.shares) this.context.signal('align', pool, turn.job);
    }
    this.line = turns.sort((one, other) => Math.sign(other.slotsMissed) - Math.sign(one.slotsMissed));
    this.dueAt = turns.length > 0 ? this.sendingTime(this.context.now + 1) : Infinity;
  }

  /** It must fit in every pool, and may push out a pool's own jobs only as often as its fair share allows. */
  private deservesSlot(
    { job, slotsMissed }: Turn,
    promised: Map<number, number>,
    spanning: Map<number, number>,
  ): boolean {
    const { loads } = this;
    return job.shares.every(({ pool, threads }) => {
      const room = loads.size(pool) - (promised.get(pool) ?? 0) - threads;
      const ownThreads = loads.load(pool) - (spanning.get(pool) ?? 0);
      return room >= 0 && (ownThreads <= room || slotsMissed + 1 >= loads.load(pool) / loads.size(pool));
    });
  }

  /** The first time from which a message can arrive one tick before a slot begins. */
  private sendingTime(from: number): number {
    const { addresses, parameters } = this.context;
    const lead = addresses.leastCommandLatency + 1;
    return nextMultiple(from + lead, parameters.sliceTicks) - lead;
  }
}

function addShares(threadsByPool: Map<number, number>, { shares }: Job): void {
  for (const { pool, threads } of shares) threadsByPool.set(pool, (threadsByPool.get(pool) ?? 0) + threads);
}
