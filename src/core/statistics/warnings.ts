import { IMPLAUSIBLE_FACTOR } from '../scenario/implausible-overheads.js';
import type { Plan } from '../scenario/plan.js';
import type { Warning } from '../support/warning.js';
import { formatNumber } from '../support/words.js';
import type { Sample } from './estimator.js';
import { isMemoryBound } from './offered-load.js';
import type { Saturation } from './saturation.js';
import { ratio } from './sums.js';
import { type Congestion, tooShortWarnings } from './too-short.js';

/** The plan's warnings, and those that only the run could show. */
export function warningsOf(
  plan: Plan,
  samples: readonly Sample[],
  saturation: Saturation | undefined,
  found: Congestion,
): Warning[] {
  const isForetold = plan.warnings.some(({ code }) => code === 'implausible-overhead');
  return [
    // The run's own judgement of its length takes in the plan's.
    ...plan.warnings.filter(({ code }) => code !== 'too-short'),
    ...(isForetold ? [] : heavyOverheads(found)),
    ...(saturation
      ? localOverload(saturation)
      : tooShortWarnings(plan.scenario, plan.machine.processors, samples, found)),
  ];
}

/** The status already says that the system cannot keep up, but the machine's own figures would not show where. */
function localOverload({ where }: Saturation): Warning[] {
  if (!where) return [];
  const message = `${where}, so there is no mean response time; send fewer jobs there, or lower workload.load`;
  return [{ code: 'overload', message }];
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
