/** A run's messages and decisions, for the terminal. */
import { causesOf } from '../core/run/cost-steps.js';
import type { Plan } from '../core/scenario/plan.js';
import { timeLabel, withUnit } from '../core/scenario/time-unit.js';
import { readingUtilizationOf, type ServerCost } from '../core/statistics/coordination-cost.js';
import type { RunResult } from '../core/statistics/result.js';
import { formatNumber, formatPercent } from '../core/support/words.js';
import { adviceOnCost } from './cost-summary.js';
import { canConflict, formatTime, messagesByKind } from './describe.js';
import { canLoseMessages, chargesForReading } from './faults.js';
import { indented, labelled, leftOut, textTable, wrapped } from './text-table.js';

const ROWS_SHOWN = 16;
const COORDINATORS_SHOWN = 8;

export function coordinationSummary(plan: Plan, result: RunResult, hasCost: boolean): string[] {
  if (causesOf(plan).length === 0) {
    const messages = formatNumber(result.coordination.messagesPerJob.total, 2);
    return [`Simulated cost of coordination: none, as it is free; ${messages} messages a job`];
  }
  const advice = hasCost ? [] : adviceOnCost(plan).flatMap((sentence) => ['', ...wrapped(sentence)]);
  const tables = [coordinatorTable(result), spanTable(result)].filter((lines) => lines.length > 0);
  return [
    'Simulated coordination (virtual time)',
    ...indented([...facts(result), ...tables.flatMap((lines) => ['', ...lines]), ...advice]),
  ];
}

function facts({ coordination: cost, scenario }: RunResult): string[] {
  const { loadError, loadImbalance, meanDelay, shareOfResponseTime, conflicts } = cost;
  const time = (units: number): string => withUnit(formatTime(units), scenario);
  const delay =
    meanDelay === null
      ? 'unknown'
      : `${time(meanDelay)} a job for messages and decisions, ${formatPercent(shareOfResponseTime ?? 0)} of response time`;
  const kinds = messagesByKind(cost).map(({ name, perJob }) => `${name} ${formatNumber(perJob, 2)}`);
  const isAlone = cost.coordinators.length === 1;
  const taken = `${formatNumber(conflicts.count)}, or ${formatPercent(conflicts.share)} of placements`;
  return labelled([
    ['Waiting', delay],
    [
      'Messages',
      `${formatNumber(cost.messages.total)} in all, ${formatNumber(cost.messagesPerJob.total, 2)} a job`,
    ],
    ['Messages a job', kinds.join(', ') || 'none'],
    ...(canLoseMessages(scenario)
      ? [['Losses', `${formatNumber(cost.lost)} lost for good, ${formatNumber(cost.resent)} resent`] as const]
      : []),
    [
      isAlone ? 'Coordinator' : 'Coordinators',
      `${formatPercent(cost.coordinatorUtilization)} busy, mean queue wait ${time(cost.meanQueueWait)}`,
    ],
    ...(chargesForReading(scenario)
      ? [
          [
            'Reading',
            `${formatPercent(readingUtilizationOf(cost))} of ${isAlone ? 'the' : 'a'} coordinator's time, beside its decisions`,
          ] as const,
        ]
      : []),
    ...(canConflict(scenario.coordination) ? [['Conflicts', taken] as const] : []),
    [
      'Loads seen',
      `wrong in ${formatPercent(loadError.shareWrong)} of placements, mean error ${formatNumber(loadError.meanAbsolute, 2)} threads`,
    ],
    [
      'Load imbalance',
      `${formatNumber(loadImbalance.meanRange, 2)} threads a processor, busiest pool to idlest`,
    ],
  ]);
}

/** Of many coordinators, the busiest are those that matter. */
function coordinatorTable({ coordination: { coordinators, root }, scenario }: RunResult): string[] {
  if (coordinators.length === 1 && !root) return [];
  const hasReading = chargesForReading(scenario);
  const row = (
    name: string,
    { utilization, readingUtilization, meanQueueWait, decisions, messages }: ServerCost,
  ): string[] => [
    name,
    formatPercent(utilization),
    ...(hasReading ? [formatPercent(readingUtilization)] : []),
    formatTime(meanQueueWait),
    formatNumber(decisions),
    formatNumber(messages),
  ];
  const others = coordinators.length - COORDINATORS_SHOWN;
  const numbered = [...coordinators.entries()];
  if (others > 0)
    numbered.sort(
      ([, one], [, other]) =>
        (hasReading && other.readingUtilization - one.readingUtilization) || other.decisions - one.decisions,
    );
  const header = [
    others > 0 ? 'Busiest coordinators' : 'Coordinator',
    'Busy',
    ...(hasReading ? ['Reading'] : []),
    timeLabel('Queue wait', scenario),
    'Decisions',
    'Messages',
  ];
  const rows = numbered.slice(0, COORDINATORS_SHOWN).map(([number, cost]) => row(String(number), cost));
  return [
    ...textTable([header, ...(root ? [row('root', root)] : []), ...rows]),
    ...leftOut(others, 'coordinator'),
  ];
}

function spanTable({ coordination: { byPoolsSpanned, meanDelay }, scenario }: RunResult): string[] {
  if (byPoolsSpanned.length < 2 || meanDelay === null) return [];
  const header = ['Pools spanned', 'Jobs', 'Own messages', timeLabel('Response time', scenario)];
  const rows = byPoolsSpanned
    .slice(0, ROWS_SHOWN)
    .map(({ pools, jobs, meanMessages, meanResponseTime }) => [
      String(pools),
      formatNumber(jobs),
      formatNumber(meanMessages, 1),
      formatTime(meanResponseTime ?? 0),
    ]);
  return [...textTable([header, ...rows]), ...leftOut(byPoolsSpanned.length - ROWS_SHOWN, 'row')];
}
