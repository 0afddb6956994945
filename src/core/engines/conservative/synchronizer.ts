/**
 * Conservative synchronisation. A partition runs only as far as no message can still reach it, so nothing is ever
 * undone. All that this needs is each partition's bounds, and the least latency between each two partitions.
 */
import type { Steps } from '../steps.js';
import type { LocalPartition, Partition, RemotePartition } from './partitions.js';

/** The events after which it lets its caller do other things: some milliseconds' worth. */
const ALLOWANCE = 20_000;
/** What a round with other threads takes from that allowance. */
const EVENTS_IN_A_ROUND = 1000;

/** The least latency of a link from one partition to another, or within one. Infinity if there is no such link. */
export type LeastLatency = (from: number, to: number) => number;

/** How the rounds go in which other threads run. */
export interface Rounds {
  /** Whether this thread waits while they run. Each side can then run twice as far, in half as many rounds. */
  readonly takesTurns: boolean;
  /** This thread has run its own partitions, and is about to wait for the others. */
  beforeWait(): void;
  /** All of them have answered. */
  afterRound(): void;
}

/** A partition, and how far it may run past the bounds of each partition. */
interface Member<Kind> {
  partition: Kind;
  place: number;
  /** Past an earliest output time, since a message from then takes longer than this to arrive. */
  outputLeads: Float64Array;
  /** Past an earliest request time, since whatever that request causes takes longer than this to arrive. */
  requestLeads: Float64Array;
}

export class Synchronizer {
  rounds = 0;
  private readonly locals: Member<LocalPartition<never>>[] = [];
  private readonly remotes: Member<RemotePartition<never>>[] = [];
  /** The remote partitions that have begun and have not answered. */
  private readonly running: RemotePartition<never>[] = [];
  /** How far past the first request of all a remote partition may run. See `beginRemotes`. */
  private readonly window: number;
  private readonly takesTurns: boolean;

  /**
   * The partitions are in the order in which they act within an instant. One that is neither local nor remote is
   * only listened to: on a worker, it stands for all the other threads.
   */
  constructor(
    private readonly partitions: readonly (
      | Partition<never>
      | LocalPartition<never>
      | RemotePartition<never>
    )[],
    leastLatency: LeastLatency,
    private readonly terms?: Rounds,
  ) {
    const latencies = partitions.map((_, from) => partitions.map((_, to) => leastLatency(from, to)));
    const paths = shortestPaths(latencies);
    for (const [place, partition] of partitions.entries()) {
      const leads = leadsOf(place, latencies, paths);
      if ('advance' in partition) this.locals.push({ partition, place, ...leads });
      else if ('begin' in partition) this.remotes.push({ partition, place, ...leads });
    }
    this.takesTurns = terms?.takesTurns ?? false;
    const betweenThreads = this.remotes.map(({ place }) => Math.min(...latencies[place].toSpliced(place, 1)));
    this.window = this.takesTurns ? Infinity : Math.max(0, Math.min(...betweenThreads) - 1);
  }

  /** Runs until no partition can send anything by the time, or until all wait for one that is only listened to. */
  *runThrough(time: number): Steps {
    while (!this.runSomeRounds(time)) yield;
  }

  /** True when nothing more can run. */
  private runSomeRounds(time: number): boolean {
    for (let allowance = ALLOWANCE; allowance > 0; ) {
      if (!this.collect()) return false;
      const before = allowance;
      if (this.takesTurns) allowance = this.runLocals(time, allowance);
      if (this.remotes.length > 0 && this.beginRemotes(time)) allowance -= EVENTS_IN_A_ROUND;
      if (!this.takesTurns) allowance = this.runLocals(time, allowance);
      if (allowance === before) return true;
      if (this.running.length > 0 || this.remotes.length === 0) this.rounds++;
    }
    return false;
  }

  private runLocals(time: number, allowance: number): number {
    let left = allowance;
    for (const local of this.locals) left = this.runLocal(local, time, left);
    return left;
  }

  /** Each step may send a message that lowers another partition's bounds, so the limit is worked out anew. */
  private runLocal(member: Member<LocalPartition<never>>, time: number, allowance: number): number {
    const { partition, place, outputLeads, requestLeads } = member;
    let left = allowance;
    while (left > 0) {
      const limit = this.limitOf(member, time);
      const { earliestOutputTime, earliestRequestTime } = partition;
      if (earliestOutputTime > limit) break;
      const ownLimit = Math.min(
        earliestOutputTime + outputLeads[place],
        earliestRequestTime + requestLeads[place],
      );
      left = partition.advance(Math.min(limit, ownLimit), left);
    }
    return left;
  }

  /**
   * Begins those that may have something to send, and says whether there were any. To run at the same time as this
   * thread, they keep to a window of one latency. If they ran further, they would have to wait for it to catch up.
   */
  private beginRemotes(time: number): boolean {
    let windowEnd = time;
    for (const { earliestRequestTime } of this.partitions) {
      windowEnd = Math.min(windowEnd, earliestRequestTime + this.window);
    }
    for (const member of this.remotes) {
      const { partition } = member;
      const limit = this.limitOf(member, windowEnd);
      if (partition.earliestOutputTime > limit) continue;
      this.running.push(partition);
      partition.begin(limit);
    }
    return this.running.length > 0;
  }

  /** The last tick, up to the time, that the other partitions allow. It gives up once that is too early to be of use. */
  private limitOf(
    { partition, place, outputLeads, requestLeads }: Member<Partition<never>>,
    time: number,
  ): number {
    const { partitions } = this;
    const { earliestOutputTime } = partition;
    let limit = time;
    for (let from = partitions.length - 1; from >= 0 && limit >= earliestOutputTime; from--) {
      if (from === place) continue;
      const other = partitions[from];
      limit = Math.min(
        limit,
        other.earliestOutputTime + outputLeads[from],
        other.earliestRequestTime + requestLeads[from],
      );
    }
    return limit;
  }

  private collect(): boolean {
    const { running } = this;
    if (running.length === 0) return true;
    this.terms?.beforeWait();
    for (; running.length > 0; running.pop()) if (!running[running.length - 1].collect()) return false;
    this.terms?.afterRound();
    return true;
  }
}

/** The least time that a chain of one or more messages takes between each two partitions, by Floyd and Warshall. */
function shortestPaths(latencies: readonly number[][]): number[][] {
  const paths = latencies.map((row) => [...row]);
  for (const [via, onward] of paths.entries()) {
    for (const row of paths) {
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to], row[via] + onward[to]);
    }
  }
  return paths;
}

function leadsOf(
  to: number,
  latencies: readonly number[][],
  paths: readonly number[][],
): Pick<Member<unknown>, 'outputLeads' | 'requestLeads'> {
  // This is all that a link with no latency needs. What a later partition sends over it arrives after the
  // receiver's turn in that instant, so the receiver may run through the instant, and gets another turn.
  const outputLeads = Float64Array.from(latencies, (row, from) =>
    row[to] === 0 && from > to ? 0 : row[to] - 1,
  );
  const requestLeads = Float64Array.from(paths, (row) =>
    row.reduce((least, ticks, via) => Math.min(least, ticks + outputLeads[via]), Infinity),
  );
  return { outputLeads, requestLeads };
}
