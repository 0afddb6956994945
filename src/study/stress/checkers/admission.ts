import { holdsProcessors } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { plural } from '../../../core/support/words.js';
import { at, type Checker, Violation } from './checker.js';

const NO_WAITING = 'under a batch queue, no thread waits';
const IN_ORDER = 'jobs are admitted in order of arrival';

export function noThreadWaits({ parameters }: Plan): Checker | null {
  if (!holdsProcessors(parameters)) return null;
  return {
    see(seen) {
      if (seen.kind !== 'load' || seen.load <= seen.size) return;
      throw new Violation(
        NO_WAITING,
        `${seen.load} threads shared ${plural(seen.size, 'processor')}, ${at(seen)}`,
      );
    },
  };
}

/** Each coordinator has its own queue. Backfilling lets jobs overtake on purpose. */
export function admittedInOrder({ parameters: { admission } }: Plan): Checker | null {
  if (admission !== 'fcfs' && admission !== 'when-idle') return null;
  const latest = new Map<number, number>();
  return {
    see(seen) {
      if (seen.kind !== 'decided' || !seen.decision.startsWith('home')) return;
      const before = latest.get(seen.coordinator) ?? -1;
      if (before > seen.job) throw new Violation(IN_ORDER, `job ${before} started before job ${seen.job}`);
      latest.set(seen.coordinator, seen.job);
    },
  };
}
