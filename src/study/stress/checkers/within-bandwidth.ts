import { bandwidthLimitOf } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { sum } from '../../../core/support/sum.js';
import { at, type Checker, Violation } from './checker.js';

const INVARIANT = "no pool's memory traffic passes its limit";
const ROUNDING = 1e-12;

/** It takes the rates that the pools show, and `workConserved` holds those to the work that gets done. */
export function withinBandwidth({ scenario, machine, poolSizes, jobs }: Plan): Checker | null {
  const bandwidth = bandwidthLimitOf(scenario, jobs);
  if (bandwidth === Infinity) return null;
  const traffic = poolSizes.map(() => 0);
  return {
    see(seen) {
      if (seen.kind === 'rates')
        traffic[seen.pool] = sum(seen.jobs.map(({ threads, rate, demand }) => threads * rate * demand));
      // A pool shows its load and size after its new rates.
      if (seen.kind !== 'load') return;
      const limit = (bandwidth * seen.size) / machine.processors;
      if (traffic[seen.pool] <= limit * (1 + ROUNDING)) return;
      throw new Violation(INVARIANT, `threads draw ${traffic[seen.pool]} of ${limit} ${at(seen)}`);
    },
  };
}
