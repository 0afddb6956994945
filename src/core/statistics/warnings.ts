import { IMPLAUSIBLE_FACTOR } from '../scenario/implausible-overheads.js';
import type { Plan } from '../scenario/plan.js';
import type { Warning } from '../support/warning.js';
import { formatNumber } from '../support/words.js';
import type { Sample } from './estimator.js';
import { isMemoryBound } from './offered-load.js';
import { ratio } from './sums.js';
import { type Congestion, tooShortWarnings } from './too-short.js';

/** The plan's warnings, and those that only the run could show. `samples` is empty if it was saturated. */
export function warningsOf(plan: Plan, samples: readonly Sample[], found: Congestion): Warning[] {
  const isForetold = plan.warnings.some(({ code }) => code === 'implausible-overhead');
  return [
    // The run's own judgement of its length takes in the plan's.
    ...plan.warnings.filter(({ code }) => code !== 'too-short'),
    ...(isForetold ? [] : heavyOverheads(found)),
    ...(samples.length > 0 ? tooShortWarnings(plan.scenario, plan.machine.processors, samples, found) : []),
  ];
}

function heavyOverheads({ metrics }: Congestion): Warning[] {
  const factor = ratio(metrics.utilization, metrics.processorTime.useful);
  if (factor < IMPLAUSIBLE_FACTOR) return [];
  const effect = `made the work take ${formatNumber(factor, 1)} times as long`;
  const message = isMemoryBound(metrics)
    ? `overheads, mostly memory stalls, ${effect}; unless the jobs do little but stream through memory, check that system.bandwidth is the whole machine's, and theirs is one thread's in the same unit`
    : `overheads ${effect}; check that the values under overheads fit this machine and this unit of time`;
  return [{ code: 'implausible-overhead', message }];
}
