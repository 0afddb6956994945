import type { Dispatched } from '../../../core/model/observations.js';
import { at, type Checker, Violation } from './checker.js';
import { Occupancy } from './tracking.js';

const INVARIANT = 'no processor runs two threads';

const threadOf = ({ pool, job, thread }: Dispatched): string => `${pool}/${job}/${thread}`;

/** Nor does a thread run on two processors. */
export function oneThreadAProcessor(): Checker {
  const running = new Occupancy<Dispatched>();
  const runningThreads = new Set<string>();
  return {
    see(seen) {
      if (seen.kind === 'vacated') {
        const stint = running.take(seen);
        if (!stint) {
          throw new Violation(
            INVARIANT,
            `processor ${seen.processor} stopped a thread that it did not have, ${at(seen)}`,
          );
        }
        runningThreads.delete(threadOf(stint));
      }
      if (seen.kind !== 'dispatched') return;
      const other = running.get(seen);
      if (other) {
        throw new Violation(
          INVARIANT,
          `processor ${seen.processor} took job ${seen.job} while running job ${other.job}, ${at(seen)}`,
        );
      }
      if (runningThreads.has(threadOf(seen))) {
        throw new Violation(
          INVARIANT,
          `a thread of job ${seen.job} was given a second processor, ${at(seen)}`,
        );
      }
      running.set(seen, seen);
      runningThreads.add(threadOf(seen));
    },
  };
}
