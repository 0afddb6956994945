import { toUnits } from '../../../core/kernel/ticks.js';
import { COORDINATOR } from '../../../core/model/observations.js';
import { type Checker, Violation } from './checker.js';

const INVARIANT = "no message arrives in an actor's past";

export function causality(): Checker {
  return {
    see(seen) {
      if (seen.kind !== 'message' && seen.kind !== 'peerMessage') return;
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
