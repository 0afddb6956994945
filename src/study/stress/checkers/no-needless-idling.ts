import type { Plan } from '../../../core/scenario/plan.js';
import { plural } from '../../../core/support/words.js';
import { at, type Checker, Violation } from './checker.js';
import { InstantEnds, RunningThreads } from './tracking.js';

const INVARIANT = 'no processor idles while its queue holds a thread';

export function noNeedlessIdling({ parameters, poolSizes }: Plan): Checker | null {
  // Gangs have a checker of their own, and a higher threshold for stealing leaves threads waiting on purpose.
  if (parameters.inPool === 'gang' || (parameters.inPool === 'per-processor' && parameters.stealFrom > 1))
    return null;

  const pools = poolSizes.map((size) => ({ size, load: 0, running: 0 }));
  const threads = new RunningThreads();
  const instants = new InstantEnds((last) => {
    const { size, load, running } = pools[last.pool];
    if (running === (parameters.inPool === 'fluid' ? load : Math.min(size, load))) return;
    throw new Violation(
      INVARIANT,
      `${plural(running, 'thread')} ran on ${plural(size, 'processor')} under a load of ${load}, ${at(last)}`,
    );
  });
  return {
    see(seen) {
      const change = threads.see(seen)?.change;
      if (seen.kind !== 'load' && change === undefined) return;
      instants.pass(seen);
      if (seen.kind === 'load') Object.assign(pools[seen.pool], { size: seen.size, load: seen.load });
      pools[seen.pool].running += change ?? 0;
    },
    caughtUp: () => instants.flush(),
  };
}
