import { toUnits } from '../../../core/kernel/ticks.js';
import { COORDINATOR } from '../../../core/model/observations.js';
import { holdsProcessors } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';
import { isPassed } from './network.js';

const INVARIANT = "no message arrives in an actor's past";

export function causality(): Checker {
  return {
    see(seen) {
      if (!isPassed(seen)) return;
      const { message, time, arrivesAt, receiverAt } = seen;
      // Only a message that takes no time can belong to the instant that its receiver has just run.
      if (arrivesAt > receiverAt || (arrivesAt === receiverAt && arrivesAt === time)) return;
      const isToPool = seen.kind === 'peerMessage' || seen.toPool;
      const receiver = isToPool && seen.pool !== COORDINATOR ? `pool ${seen.pool}` : 'a coordinator';
      throw new Violation(
        INVARIANT,
        `a ${message} message for time ${toUnits(arrivesAt)} reached ${receiver} at ${toUnits(receiverAt)}`,
      );
    },
  };
}

/** Whether every change of load is reported, and the report takes no time. */
export function hasInstantReports({ parameters }: Plan): boolean {
  const { latencyTicks, reportTicks, information } = parameters;
  return latencyTicks === 0 && reportTicks === 0 && information === 'reports' && !holdsProcessors(parameters);
}

/**
 * An instant report is stamped when the pool stops running, so one that is late does not look it, and seldom changes a
 * decision. It shows in the order of observations: a load falls at a time before that of a decision already made.
 */
export function noLateNews(plan: Plan): Checker | null {
  const { structure } = plan.parameters;
  if (!hasInstantReports(plan) || structure !== 'shared') return null;
  const loads = plan.poolSizes.map(() => 0);
  let decidedAt = 0;
  return {
    see(seen) {
      if (seen.kind === 'decided') decidedAt = Math.max(decidedAt, seen.time);
      if (seen.kind !== 'load') return;
      if (seen.load < loads[seen.pool] && seen.time < decidedAt) {
        throw new Violation(
          INVARIANT,
          `the load fell ${at(seen)}, but a decision at ${toUnits(decidedAt)} had already been made without that news`,
        );
      }
      loads[seen.pool] = seen.load;
    },
  };
}
