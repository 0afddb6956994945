import { toTicks } from '../../../kernel/ticks.js';
import { FreeProcessors } from '../../../placement/free-processors.js';
import type { Allocation, PlacedJob } from '../../../placement/policy.js';
import { assert } from '../../../structures/assert.js';
import { Ring } from '../../../structures/ring.js';
import { Treap, type TreapEntry } from '../../../structures/treap.js';
import type { ModelParameters } from '../../parameters.js';
import type { Job } from '../job.js';
import type { Admission } from '../parts.js';

interface Entry extends Candidate {
  /** Null once it has started. A backfilled job's entry stays in the queue until it comes to the head. */
  job: Job | null;
}

interface Holding {
  shares: Allocation[];
  processors: number;
  estimatedEnd: number;
}

interface Reservation {
  time: number;
  spare: number;
}

/**
 * A batch scheduler. A job waits until it can have a processor for each thread, and holds them to its end.
 * As a policy, it only names the processors that the job was granted.
 */
export class BatchQueue implements Admission {
  readonly awaitsUpdates = false;
  waiting = 0;
  private readonly queue = new Ring<Entry>();
  private arrivals = 0;
  private readonly free: FreeProcessors;
  /** By job number. */
  private readonly running = new Map<number, Holding>();
  /** Under EASY, how many processors come free at each estimated end. */
  private readonly releases: Treap<null> | null;
  /** The waiting jobs whose place is below `indexedUntil`. Most jobs start at once, and never need to be there. */
  private readonly candidates: BackfillIndex<Entry>;
  private indexedUntil = 0;
  private hasNews = false;

  constructor(
    sizes: readonly number[],
    private readonly parameters: ModelParameters,
  ) {
    this.free = new FreeProcessors(sizes);
    this.releases = parameters.admission === 'easy' ? new Treap() : null;
    this.candidates = new BackfillIndex(this.free.count);
  }

  readonly home = (job: PlacedJob): number => this.fork(job)[0].pool;
  readonly fork = (job: PlacedJob): Allocation[] => (this.running.get(job.number) as Holding).shares;

  arrived(job: Job): void {
    const place = this.arrivals++;
    this.queue.push({ job, place, processors: job.parallelism, estimateTicks: this.estimateTicks(job) });
    this.waiting++;
    this.hasNews = true;
  }

  ended(job: Job): void {
    const { estimatedEnd, processors } = this.running.get(job.number) as Holding;
    this.changeRelease(estimatedEnd, -processors);
    this.free.giveBack(job.shares);
    this.running.delete(job.number);
    this.hasNews = true;
  }

  admit(now: number): readonly Job[] {
    const { queue, free, releases } = this;
    const started: Job[] = [];
    if (!this.hasNews) return started;
    this.hasNews = false;
    for (; queue.length > 0; queue.shift()) {
      const head = queue.at(0);
      if (head.job === null) continue;
      if (head.processors > free.count) break;
      started.push(this.start(head, now));
    }
    if (releases !== null && this.waiting > 1 && free.count > 0)
      this.backfill(this.reserve(releases, now), now, started);
    return started;
  }

  /** The earliest time at which the head fits, and the processors that it leaves over then. */
  private reserve(releases: Treap<null>, now: number): Reservation {
    const missing = this.queue.at(0).processors - this.free.count;
    const release = releases.firstReaching(missing);
    assert(release !== null, 'no job needs more than the whole machine');
    const time = Math.max(now, release.key);
    return { time, spare: releases.sumThrough(time) - missing };
  }

  /** EASY backfilling starts any job that cannot delay the head of the queue, going by the estimates. */
  private backfill({ time, spare }: Reservation, now: number, started: Job[]): void {
    const { candidates, free } = this;
    this.indexArrivals();
    for (let spareLeft = spare; ; ) {
      const short = candidates.first(free.count, time - now);
      const narrow = candidates.first(Math.min(free.count, spareLeft), Infinity);
      const next = narrow === null || (short !== null && short.place < narrow.place) ? short : narrow;
      if (next === null) return;
      if (next !== short) spareLeft -= next.processors;
      started.push(this.start(next, now));
    }
  }

  private indexArrivals(): void {
    const { queue } = this;
    const first = Math.max(0, this.indexedUntil - queue.at(0).place);
    for (let index = first; index < queue.length; index++) this.candidates.add(queue.at(index));
    this.indexedUntil = this.arrivals;
  }

  private start(entry: Entry, now: number): Job {
    const { job, processors } = entry;
    assert(job !== null, 'a job starts once');
    entry.job = null;
    this.waiting--;
    if (entry.place < this.indexedUntil) this.candidates.delete(entry);
    const estimatedEnd = now + entry.estimateTicks;
    this.changeRelease(estimatedEnd, processors);
    this.running.set(job.number, { shares: this.free.take(processors), processors, estimatedEnd });
    return job;
  }

  private changeRelease(time: number, processors: number): void {
    const { releases } = this;
    if (releases === null) return;
    const before = releases.get(time)?.value ?? 0;
    if (before > 0) releases.delete(time);
    if (before + processors > 0) releases.add(time, before + processors, null);
  }

  private estimateTicks({ estimate, work, parallelism }: Job): number {
    const { initTicks, finalTicks } = this.parameters;
    return estimate > 0 ? toTicks(estimate) : initTicks + toTicks(work / parallelism) + finalTicks;
  }
}

/** A larger base files a job in fewer groups, and makes a search read more of them. */
const BASE = 16;

export interface Candidate {
  /** Its place in the order of arrival. */
  readonly place: number;
  readonly processors: number;
  readonly estimateTicks: number;
}

/** Waiting jobs, among which the first that is narrow and short enough is found without a look at the others. */
class BackfillIndex<Item extends Candidate> {
  /** Each level groups the jobs by their processors, in ranges of 1, then of BASE, then of its square, and so on. */
  private readonly levels: { range: number; groups: Map<number, Treap<Item>> }[] = [];

  constructor(mostProcessors: number) {
    for (let range = 1; range <= mostProcessors + 1; range *= BASE)
      this.levels.push({ range, groups: new Map() });
  }

  add(item: Item): void {
    for (const group of this.groupsOf(item)) group.add(item.place, item.estimateTicks, item);
  }

  delete(item: Item): void {
    for (const group of this.groupsOf(item)) group.delete(item.place);
  }

  /** The first job to arrive of those within both limits. */
  first(processors: number, estimateTicks: number): Item | null {
    let first: TreapEntry<Item> | null = null;
    // Each digit of `processors + 1` says how many of its level's groups it takes to cover the numbers below that.
    for (const { range, groups } of this.levels) {
      const end = Math.floor((processors + 1) / range);
      for (let number = end - (end % BASE); number < end; number++) {
        const found = groups.get(number)?.firstAtMost(estimateTicks);
        if (found && (first === null || found.key < first.key)) first = found;
      }
    }
    return first?.item ?? null;
  }

  private groupsOf({ processors }: Item): Treap<Item>[] {
    return this.levels.map(({ range, groups }) => {
      const number = Math.floor(processors / range);
      const group = groups.get(number) ?? new Treap<Item>();
      groups.set(number, group);
      return group;
    });
  }
}
