import { type JobOrigin, type MovedThread, NO_JOB, type Request, type SpawnCommand } from '../messages.js';
import type { Phase } from '../observations.js';
import { Timer } from './timer-queue.js';

/** A job's stay in one pool, or that of one of its threads which has moved here. */
export class LocalJob {
  state = 0;
  /** The threads that have not ended, in no order. */
  readonly threads: Thread[] = [];
  phase: Phase = 'init';
  /** PARA phases begun so far. */
  phasesBegun = 0;
  phaseBeganAt = 0;
  /** The parts of its threads' work that are overhead. */
  inPoolPart = 0;
  spanningPart = 0;
  /** Added to the cost of each dispatch. */
  alignTicks = 0;
  /** In a fluid pool, how many of its threads share the processors now. */
  load = 0;
  /** The threads that have moved to other pools, and whose ends it has not heard of. */
  threadsAway = 0;
  /** What it has to tell of the end of its threads, once all the ends of the instant are known. */
  news: Request['kind'] | 'threadDone' = 'forkRequest';
  /** Its place in one of the pool's lists of local jobs. */
  index = 0;

  constructor(
    readonly job: number,
    /** Seeds the draws of its threads. */
    readonly key: number,
    readonly origin: JobOrigin | null,
    /** The address that it came from, and reports to: the job's coordinator, or the pool of a guest's share. */
    readonly sender: number,
    /** Null for a master that was sent alone, and for a guest. */
    readonly spawn: SpawnCommand | null,
    /** Whether the sender waits to hear that its threads have ended. */
    readonly isAwaited: boolean,
    readonly guest: MovedThread | null = null,
  ) {}

  get spansPools(): boolean {
    return this.spawn !== null && this.spawn.poolCount > 1;
  }
}

/** Work is in ticks of one whole processor. How fast it gets done is up to the pool's `ProcessorSharing`. */
export class Thread {
  state = 0;
  /** Its number within the job. */
  number = 0;
  /** How many equal threads it stands for. More than 1 only in a fluid pool. */
  count = 1;
  /** Copied from its local job, which saves every dispatch a look at that. */
  job = NO_JOB;
  /** All its work. */
  work = 0;
  /** Work until it next stops, as of when it last began to be served. `remainingAt` gives the present value. */
  remaining = 0;
  /** Work that comes after its next wait for I/O. */
  later = 0;
  /** Random draws made for it so far. */
  draws = 0;
  /** Its place in `localJob.threads`. */
  index = 0;

  /** Under time slicing: its processor, or else the number of its run queue. */
  processor: Processor | null = null;
  queue = 0;
  /** The next thread in that queue, or among the spare threads. */
  behind: Thread | null = null;

  /** Tells which of two threads joined last, where there is no one queue to show that. */
  joined = 0;

  /** Made when a fluid pool first serves it, and kept for reuse. */
  tag: FinishTag | null = null;

  constructor(public localJob: LocalJob) {}

  /** Whether it may move while it waits. */
  get isMovable(): boolean {
    return this.localJob.phase === 'para' && this.localJob.guest === null;
  }
}

/** Of some threads in any order, the movable ones that joined last, in the order in which they joined. */
export function lastJoined(threads: readonly Thread[], most: number): Thread[] {
  const movable = threads.filter(({ isMovable }) => isMovable);
  return movable.sort((one, other) => one.joined - other.joined).slice(-most);
}

export function localJobsOf(threads: readonly Thread[]): LocalJob[] {
  return [...new Set(threads.map(({ localJob }) => localJob))];
}

/** Retired threads. The latest is used first, since it is still in the CPU's cache. */
export class SpareThreads {
  private first: Thread | null = null;

  takeFor(localJob: LocalJob): Thread {
    const { first } = this;
    if (first === null) return new Thread(localJob);
    this.first = first.behind;
    first.localJob = localJob;
    return first;
  }

  add(thread: Thread): void {
    thread.behind = this.first;
    this.first = thread;
  }
}

/** One processor of a time-sliced pool. It is due at the end of its slice or of its work, and ranks by number. */
export class Processor extends Timer {
  state = 0;
  thread: Thread | null = null;
  lastJob = NO_JOB;
  /** When the switch to its thread ends and the work begins. */
  workFrom = 0;
  busySince = 0;

  get number(): number {
    return this.rank;
  }
}

/** The virtual time at which a thread in a fluid pool will have had its work: whole ticks, and a part of one. */
export class FinishTag extends Timer {
  /** Whether the thread is being served. */
  isSet = false;

  constructor(readonly thread: Thread) {
    super(0);
  }

  get whole(): number {
    return this.dueAt;
  }

  get fraction(): number {
    return this.rank;
  }

  set(whole: number, fraction: number): void {
    this.dueAt = whole;
    this.rank = fraction;
    this.isSet = true;
  }
}

/** Removes an item in constant time, by moving the last one into its place. */
export function removeUnordered<Item extends { index: number }>(items: Item[], item: Item): void {
  const last = items.pop() as Item;
  if (last === item) return;
  items[item.index] = last;
  last.index = item.index;
}

/** Where a pool's processor time has gone since the start of the run, in processor-ticks. */
export class TimeTotals {
  capacity = 0;
  busy = 0;
  work = 0;
  inPool = 0;
  spanning = 0;
  memoryStall = 0;
  move = 0;
  runQueue = 0;
  cacheLoad = 0;
  alignment = 0;
  switches = 0;

  /** Adds all that a thread has done, given what is left of its present stretch. */
  addWork({ localJob, count, work, later }: Thread, remaining: number): void {
    const ticks = count * (work - remaining - later);
    this.work += ticks;
    this.inPool += ticks * localJob.inPoolPart;
    this.spanning += ticks * localJob.spanningPart;
    if (localJob.guest !== null) this.move += ticks * localJob.guest.movePart;
  }

  /** A copy that includes the work done so far by the threads that have not ended. */
  withWorkInProgress(localJobs: readonly LocalJob[], remainingOf: (thread: Thread) => number): TimeTotals {
    const totals = Object.assign(new TimeTotals(), this);
    for (const { threads } of localJobs) {
      for (const thread of threads) totals.addWork(thread, remainingOf(thread));
    }
    return totals;
  }
}
