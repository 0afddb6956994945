/**
 * A bound that reaches too far changes a result only if another actor happens to act in the gap. So the inline engine's
 * bounds are read while it runs, and each pool is held to its own.
 */
import { ConservativeExecution } from '../../../core/engines/conservative/conservative-execution.js';
import { FEWEST_POOLS_ON_DEMAND } from '../../../core/engines/conservative/pool-partition.js';
import type { Engine } from '../../../core/engines/engine.js';
import { toUnits } from '../../../core/kernel/ticks.js';
import type { MessageKind } from '../../../core/model/messages.js';
import type { Observer } from '../../../core/model/observations.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { hasInstantReports } from './causality.js';
import { Violation } from './checker.js';
import { isPassed, linkOf } from './network.js';

const INVARIANT = 'a pool sends nothing sooner than its lookahead said';
const LOAD_UPDATES: MessageKind[] = ['loadReport', 'token', 'withdrawal'];

/** The inline engine, and an observer for a run on it. */
export function boundsKept(plan: Plan): { engine: Engine; see: Observer } {
  const areReportsInstant = hasInstantReports(plan);
  const loads = plan.poolSizes.map(() => 0);
  let execution: ConservativeExecution;

  function check(pool: number, deed: string, time: number, isRequest: boolean): void {
    const bounds = execution.boundsOf(pool);
    const bound = isRequest ? bounds.earliestRequestTime : bounds.earliestOutputTime;
    if (time >= bound) return;
    const promise = bound === Infinity ? 'at all' : `before ${toUnits(bound)}`;
    throw new Violation(
      INVARIANT,
      `pool ${pool} ${deed} at time ${toUnits(time)}, but was not to do so ${promise}`,
    );
  }

  return {
    engine: {
      name: 'inline',
      deploy(setup, retire) {
        execution = new ConservativeExecution(setup, retire);
        return execution;
      },
    },
    see(seen) {
      if (seen.kind === 'load') {
        // An instant report is stamped late, and one of a rise is not waited for. Many pools report only when asked.
        const isNews =
          areReportsInstant && seen.load < loads[seen.pool] && loads.length < FEWEST_POOLS_ON_DEMAND;
        if (isNews) check(seen.pool, 'had a lower load to report', seen.time, false);
        loads[seen.pool] = seen.load;
      } else if (isPassed(seen)) {
        const { pool } = linkOf(seen).from;
        const isRequest = !LOAD_UPDATES.includes(seen.message);
        if (pool !== undefined && (isRequest || !areReportsInstant))
          check(pool, `sent a ${seen.message} message`, seen.time, isRequest);
      }
    },
  };
}
