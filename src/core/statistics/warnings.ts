import { faultWarnings } from '../scenario/fault-times.js';
import { IMPLAUSIBLE_FACTOR } from '../scenario/implausible-overheads.js';
import type { Plan } from '../scenario/plan.js';
import { READING_REMEDY, readingOverload } from '../scenario/reading-load.js';
import { isForecast, type Warning } from '../support/warning.js';
import { formatNumber } from '../support/words.js';
import { isMemoryBound } from './offered-load.js';
import type { RunStatistics } from './run-statistics.js';
import { ALWAYS_BUSY, type Saturation } from './saturation.js';
import { ratio } from './sums.js';
import { type Congestion, tooShortWarnings } from './too-short.js';

/** The plan's warnings, and those that only the run could show. */
export function warningsOf(
  plan: Plan,
  { all, saturation, span }: RunStatistics,
  found: Congestion,
): Warning[] {
  const isForetold = plan.warnings.some(({ code }) => code === 'implausible-overhead');
  return [
    ...plan.warnings.filter((warning) => !isForecast(warning)),
    ...(isForetold ? [] : heavyOverheads(found)),
    ...readerOverload(plan, saturation, found),
    ...(saturation
      ? localOverload(saturation)
      : [
          ...faultWarnings(plan, span),
          ...notRecovered(found),
          ...tooShortWarnings(plan.scenario, plan.machine.processors, all.samples, found),
        ]),
  ];
}

/** The status already says that the system cannot keep up, but the machine's own figures would not show where. */
function localOverload({ where }: Saturation): Warning[] {
  if (!where) return [];
  const message = `${where}, so there is no mean response time; send fewer jobs there, or lower workload.load`;
  return [{ code: 'overload', message }];
}

/** Only what the plan has not said. Given jobs may end though a coordinator never caught up. */
function readerOverload(
  plan: Plan,
  saturation: Saturation | undefined,
  { coordination }: Congestion,
): Warning[] {
  const busy = coordination.coordinators?.findIndex((each) => each.readingUtilization >= ALWAYS_BUSY) ?? -1;
  const reader = saturation?.reader ?? (saturation || plan.jobs ? busy : -1);
  if (reader < 0 || readingOverload(plan).length > 0) return [];
  const effect = saturation ? 'there is no mean response time' : 'jobs waited behind them';
  const message = `coordinator ${reader} got messages faster than it could read them, so ${effect}; ${READING_REMEDY}`;
  return [{ code: 'overload', message }];
}

function notRecovered({ metrics: { recovery } }: Congestion): Warning[] {
  if (!recovery?.some(({ status }) => status === 'not recovered' || status === 'not over')) return [];
  const message =
    'the run ended before the system had recovered from a fault, so it cannot show that it would; ' +
    'move the fault earlier, or run more jobs';
  return [{ code: 'not-recovered', message }];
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
