import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';
import { InstantEnds, RunningThreads } from './tracking.js';

const INVARIANT = 'process control holds every review';

/** After a review, threads outnumber processors only if every job is down to one. */
export function reviewsHeld({ parameters, poolSizes }: Plan): Checker | null {
  const { processControlTicks, latencyTicks, growsTo } = parameters;
  // Without latency threads can arrive after an instant's review, and with resizing processors can leave after it.
  if (processControlTicks === 0 || latencyTicks === 0 || growsTo > 0) return null;

  const threads = new RunningThreads();
  const loads = poolSizes.map(() => 0);
  const instants = new InstantEnds((last) => {
    if (last.time % processControlTicks !== 0 || loads[last.pool] <= poolSizes[last.pool]) return;
    for (const [job, running] of threads.in(last.pool)) {
      if (running > 1) {
        throw new Violation(
          INVARIANT,
          `job ${job} kept ${running} threads running in a crowded pool, ${at(last)}`,
        );
      }
    }
  });
  return {
    see(seen) {
      if (!['load', 'jobLoad', 'dispatched', 'vacated'].includes(seen.kind)) return;
      instants.pass(seen);
      threads.see(seen);
      if (seen.kind === 'load') loads[seen.pool] = seen.load;
    },
    caughtUp: () => instants.flush(),
  };
}
