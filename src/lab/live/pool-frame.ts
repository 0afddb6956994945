/** Reads a pool actor's present state. */
import type { LocalJob } from '../../core/model/pool/entities.js';
import type { Pool } from '../../core/model/pool/pool.js';
import { Processors } from '../../core/model/pool/time-slicing/processors.js';
import type { Stateful } from '../../core/statechart/chart.js';
import { groupBy } from '../../core/structures/group-by.js';
import { sum } from '../../core/support/sum.js';
import type { PoolFrame, Share } from './frame.js';

/** No pile has room for more. */
const MOST_QUEUED = 2048;

export type PoolContents = Pick<PoolFrame, 'processors' | 'queue' | 'queuedGuests' | 'shares' | 'state'>;

export const NO_CONTENTS: PoolContents = { processors: [], queue: [], queuedGuests: 0, shares: [] };

const isGuest = ({ guest }: LocalJob): boolean => guest !== null;

/** `stalls` gives, by job, the part of its time in which it waits for memory. */
export function contentsOf({ parts }: Pool, stalls?: ReadonlyMap<number, number>): PoolContents {
  const { sharing } = parts;
  const localJobs = parts.localJobs
    .all()
    .sort((one, other) => one.job - other.job || Number(isGuest(one)) - Number(isGuest(other)));
  if (!(sharing instanceof Processors)) {
    // Each thread that has moved here is a local job of its own.
    const shares = groupBy(localJobs, (own) => `${own.job} ${isGuest(own)}`).map((own): Share => {
      const [{ job }] = own;
      const threads = sum(own.map(({ load }) => load));
      return { job, threads, isGuest: isGuest(own[0]), stall: stalls?.get(job) ?? 0 };
    });
    const { state } = sharing as Partial<Stateful>;
    return { ...NO_CONTENTS, shares: shares.filter(({ threads }) => threads > 0), state };
  }
  // A thread that has left its first state is blocked for I/O, and in no queue.
  const waiting = [...localJobs.filter(isGuest), ...localJobs.filter((own) => !isGuest(own))]
    .flatMap(({ threads }) => threads.filter(({ processor, state }) => !processor && state === 0))
    .slice(0, MOST_QUEUED);
  return {
    processors: sharing.all.map(({ thread, state }) => ({
      job: thread?.job ?? null,
      phase: thread?.localJob.phase,
      isGuest: thread !== null && isGuest(thread.localJob),
      state,
    })),
    queue: waiting.map(({ job }) => job),
    queuedGuests: waiting.filter(({ localJob }) => isGuest(localJob)).length,
    shares: [],
  };
}
