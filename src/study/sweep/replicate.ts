/** How many replications a point gets. It depends on results alone, never on the order in which they came. */

import type { Plan } from '../../core/scenario/plan.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { type Until, untilSchema } from '../../core/schema/sweep.js';
import { measureAt } from './compare.js';
import type { Measure, ReplicationOutcome } from './types.js';

/** Fewer can agree by chance, and stop a point with an interval that is far too narrow. */
const FEWEST_TO_JUDGE = 5;

/** A sweep meets `run.precision` with more replications, not longer ones, so that its points keep the same jobs. */
export function untilPrecise({ scenario: { run }, jobs }: Plan): Until | null {
  if (run.precision === undefined || jobs) return null;
  const until = untilSchema.parse({ halfWidth: run.precision });
  return { ...until, maxReplications: Math.max(until.maxReplications, run.replications) };
}

export function isNarrowEnough({ mean, interval }: Measure, until: Until): boolean {
  return interval !== null && interval.halfWidth <= until.halfWidth * mean;
}

/** The count that a point should have next. When that is the count it has, the point is done. */
export function replicationsWanted(
  scenario: Scenario,
  replications: ReplicationOutcome[],
  until: Until | null,
): number {
  const count = replications.length;
  if (!until) return scenario.run.replications;
  if (count === 0) {
    return Math.min(until.maxReplications, Math.max(FEWEST_TO_JUDGE, scenario.run.replications));
  }
  if (replications.some(({ status }) => status !== 'ok')) return count;

  const time = measureAt({ scenario, replications }, 'mean');
  if (!time.interval || isNarrowEnough(time, until)) return count;
  // An interval narrows with the root of the count. Early guesses are rough, so the count at most doubles.
  const needed = Math.ceil(count * (time.interval.halfWidth / (until.halfWidth * time.mean)) ** 2);
  return Math.min(needed, 2 * count, until.maxReplications);
}
