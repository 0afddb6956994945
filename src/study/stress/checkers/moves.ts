import { toUnits } from '../../../core/kernel/ticks.js';
import type { Dispatched, GuestSeen, Observation, ThreadMoved } from '../../../core/model/observations.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';
import { Occupancy, RunningThreads } from './tracking.js';

const ENDS_ONCE = 'every moved thread ends exactly once';
const MOVABLE = 'only movable threads move';
const STEPS: Observation['kind'][] = ['threadMoved', 'guestArrived', 'guestEnded', 'finished'];

/** A number names one of a job's threads at a time. The next phase uses it again. */
const nameOf = ({ job, thread }: { job: number; thread: number }): string => `thread ${thread} of job ${job}`;

/** A thread arrives where and when it was sent, and ends there. Its job goes on only when its share has heard of that. */
export function movedThreadsEndOnce(): Checker {
  /** The threads that have left and not ended, by name. */
  const away = new Map<string, { move: ThreadMoved; hasArrived: boolean }>();
  /** By job: how many ends its shares have yet to hear of, and when they heard of the latest. */
  const jobs = new Map<number, { unheard: number; heardAt: number }>();

  function follow(seen: GuestSeen): void {
    const isEnd = seen.kind === 'guestEnded';
    const what = `${nameOf(seen)} ${isEnd ? 'ended' : 'arrived'} ${at(seen)}`;
    const thread = away.get(nameOf(seen));
    if (!thread || thread.hasArrived !== isEnd) {
      throw new Violation(ENDS_ONCE, `${what}, but was not ${isEnd ? 'there' : 'on its way'}`);
    }
    const { pool, to, arrivesAt, workTicks } = thread.move;
    const isOnTime = isEnd || seen.time === arrivesAt;
    if (seen.pool !== to || seen.from !== pool || seen.workTicks !== workTicks || !isOnTime) {
      throw new Violation(
        ENDS_ONCE,
        `${what}, from pool ${seen.from} with ${toUnits(seen.workTicks)} of work, but pool ${pool} sent it with ${toUnits(workTicks)}, to arrive ${at({ pool: to, time: arrivesAt })}`,
      );
    }
    thread.hasArrived = true;
    if (isEnd) away.delete(nameOf(seen));
  }

  function take(seen: Observation): void {
    if (seen.kind === 'threadMoved') {
      away.set(nameOf(seen), { move: seen, hasArrived: false });
      const job = jobs.get(seen.job) ?? { unheard: 0, heardAt: 0 };
      jobs.set(seen.job, job);
      job.unheard++;
    } else if (seen.kind === 'guestArrived' || seen.kind === 'guestEnded') {
      follow(seen);
    } else if (seen.kind === 'peerMessage') {
      const job = jobs.get(seen.job);
      if (!job || --job.unheard < 0) {
        throw new Violation(
          ENDS_ONCE,
          `more of job ${seen.job}'s threads were said to end than had moved, ${at(seen)}`,
        );
      }
      job.heardAt = Math.max(job.heardAt, seen.arrivesAt);
    } else if (seen.kind === 'finished') {
      const { unheard = 0, heardAt = 0 } = jobs.get(seen.job) ?? {};
      jobs.delete(seen.job);
      if (unheard === 0 && heardAt <= seen.time) return;
      throw new Violation(
        ENDS_ONCE,
        `job ${seen.job} ended before it had heard from every moved thread, ${at(seen)}`,
      );
    }
  }

  // A thread's way leads through two pools, whose observations come in no common order.
  const held: Observation[] = [];
  return {
    see(seen) {
      if (seen.kind === 'peerMessage' ? seen.message === 'threadDone' : STEPS.includes(seen.kind))
        held.push(seen);
    },
    caughtUp() {
      for (const seen of held.splice(0).sort((one, other) => one.time - other.time)) take(seen);
    },
  };
}

/** Those are PARA threads that wait, and have not moved before. A fluid pool must keep a thread for each processor. */
export function onlyMovableMove({ parameters, poolSizes }: Plan): Checker {
  const { inPool, io } = parameters;
  const dispatches = new Occupancy<Dispatched>();
  /** By job, and then by pool and thread: the earliest time at which one that was dispatched is in the queue again. */
  const returns = new Map<number, Map<number, number[]>>();
  const ended: number[] = [];
  const guests = poolSizes.map(() => new Set<string>());
  const threads = new RunningThreads();
  const running = poolSizes.map(() => 0);
  /** Without I/O, a thread whose work has run out has ended. */
  const leastWait = io ? (io.isFixed ? io.durationTicks : 1) : Infinity;

  function noteReturn({ job, pool, thread }: Dispatched, time: number): void {
    const pools = returns.get(job) ?? new Map<number, number[]>();
    const times = pools.get(pool) ?? [];
    if (thread >= 0) times[thread] = time;
    returns.set(job, pools.set(pool, times));
  }

  function faultIn(move: ThreadMoved): string | undefined {
    const { pool, to, thread, time } = move;
    if (to === pool) return 'to its own pool';
    if (thread < 0) return 'though it is a master';
    if (guests[pool].has(nameOf(move))) return 'a second time';
    if (inPool === 'fluid') return running[pool] < poolSizes[pool] ? 'and left a processor idle' : undefined;
    const from = returns.get(move.job)?.get(pool)?.[thread] ?? 0;
    return from > time ? 'though it was not in the run queue' : undefined;
  }

  return {
    see(seen) {
      const change = threads.see(seen)?.change;
      if (change) running[seen.pool] += change;
      if (seen.kind === 'dispatched') {
        dispatches.set(seen, seen);
        noteReturn(seen, Infinity);
      } else if (seen.kind === 'vacated') {
        const stint = dispatches.take(seen);
        if (stint) noteReturn(stint, seen.ranOut ? seen.time + leastWait : seen.time);
      } else if (seen.kind === 'threadMade') {
        returns.get(seen.job)?.delete(seen.pool);
      } else if (seen.kind === 'finished') {
        ended.push(seen.job);
      } else if (seen.kind === 'guestEnded') {
        guests[seen.pool].delete(nameOf(seen));
      } else if (seen.kind === 'guestArrived') {
        guests[seen.pool].add(nameOf(seen));
      } else if (seen.kind === 'threadMoved') {
        const fault = faultIn(seen);
        if (fault) throw new Violation(MOVABLE, `${nameOf(seen)} moved ${fault}, ${at(seen)}`);
      }
    },
    caughtUp() {
      for (const job of ended.splice(0)) returns.delete(job);
    },
  };
}
