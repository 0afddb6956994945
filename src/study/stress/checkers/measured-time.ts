import { toUnits } from '../../../core/kernel/ticks.js';
import { isMeasured } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { type Checker, Violation } from './checker.js';

const INVARIANT = 'the measured time ends with the last measured job';

/** A bound on the run's end that is too late changes no job, so nothing else would show it. */
export function measuredTime({ parameters }: Plan): Checker {
  let first = Infinity;
  let last = 0;
  return {
    see(seen) {
      if (seen.kind === 'arrived' && isMeasured(seen.job, parameters)) first = Math.min(first, seen.time);
      if (seen.kind === 'finished' && isMeasured(seen.job, parameters)) last = Math.max(last, seen.time);
    },
    finish({ status, metrics }) {
      const expected = toUnits(last - first);
      if (status !== 'ok' || metrics.measuredTime === expected) return;
      throw new Violation(
        INVARIANT,
        `the measured jobs took ${expected}, and the result says ${metrics.measuredTime}`,
      );
    },
  };
}
