import { isMeasured } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';

const INVARIANT = 'every job ends exactly once';

export function jobsEndOnce({ parameters }: Plan): Checker {
  const unfinished = new Set<number>();
  return {
    see(seen) {
      if (seen.kind === 'arrived') unfinished.add(seen.job);
      if (seen.kind === 'finished' && !unfinished.delete(seen.job)) {
        throw new Violation(INVARIANT, `job ${seen.job} ended a second time, ${at(seen)}`);
      }
    },
    finish({ status }) {
      const lost = [...unfinished].find((job) => isMeasured(job, parameters));
      if (lost !== undefined && status === 'ok') throw new Violation(INVARIANT, `job ${lost} never ended`);
    },
  };
}
