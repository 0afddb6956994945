import { holdsProcessors } from '../core/model/parameters.js';
import type { FullResult } from '../core/run/full-result.js';
import type { Plan } from '../core/scenario/plan.js';
import { timeLabel, withUnit } from '../core/scenario/time-unit.js';
import { isMemoryBound } from '../core/statistics/offered-load.js';
import type { Metrics, RunResult, TimeSplit } from '../core/statistics/result.js';
import { formatNumber, formatPercent } from '../core/support/words.js';
import { coordinationSummary } from './coordination-summary.js';
import { costSummary } from './cost-summary.js';
import {
  describeEarlyStop,
  describeMoves,
  describeRecovery,
  describeRun,
  formatMakespan,
  formatMean,
  formatThreadsMoved,
  formatTime,
  ranProtocol,
  TIME_SPLIT_LABELS,
} from './describe.js';
import { explanationSummary } from './explanation-summary.js';
import { hostSummary } from './host-summary.js';
import { shortened } from './html/markup.js';
import { indented, labelled, leftOut, paragraphs, textTable, wrapped } from './text-table.js';

const ROWS_SHOWN = 16;
const LONGEST_NAME = 32;

/** A run's result for the terminal. */
export function runSummary(plan: Plan, result: FullResult, hasAdvisedInline = false): string {
  const hasJobs = result.metrics.jobs > 0;
  return paragraphs([
    wrapped(`${plan.scenario.name}: ${describeRun(plan, result)}`),
    result.status === 'saturated' ? saturation(result) : responseTimes(result),
    recoveryTimes(result),
    hasJobs ? classTable(result) : [],
    poolTable(result.metrics),
    hasJobs ? coordinationSummary(plan, result, result.cost !== undefined) : [],
    result.cost ? costSummary(result.cost, result.scenario) : [],
    result.explanation ? explanationSummary(result.explanation, result.scenario) : [],
    [
      'Real cost on this computer (no part of the result)',
      ...indented(hostSummary(result.host, hasAdvisedInline)),
    ],
    [`Fingerprint ${result.fingerprint}, seed ${plan.scenario.run.seed}`],
  ]);
}

function listed(parts: Record<string, number>, format: (value: number) => string): string {
  return Object.entries(parts)
    .map(([name, value]) => `${name} ${format(value)}`)
    .join(', ');
}

function saturation(result: RunResult): string[] {
  const {
    metrics,
    coordination: { coordinators, root },
  } = result;
  const busiest = Math.max(...coordinators.map(({ utilization }) => utilization));
  const reading = Math.max(...coordinators.map(({ readingUtilization }) => readingUtilization));
  const deciding = Math.max(busiest, root?.utilization ?? 0);
  const busy = [
    `The processors were ${formatPercent(metrics.utilization)} busy`,
    busiest > 0 && `the ${coordinators.length > 1 ? 'busiest ' : ''}coordinator ${formatPercent(busiest)}`,
    root && `the root ${formatPercent(root.utilization)}`,
  ];
  return [
    'SATURATED: jobs arrive faster than the system ends them, so there is no mean response time.',
    `${busy.filter(Boolean).join(', ')}. ${remedy(result, deciding, reading)}`,
    ...describeEarlyStop(result),
  ].flatMap((sentence) => wrapped(sentence));
}

function remedy(
  { metrics, scenario }: RunResult,
  decidingUtilization: number,
  readingUtilization: number,
): string {
  if (readingUtilization > Math.max(decidingUtilization, metrics.utilization))
    return `Reading messages took ${formatPercent(readingUtilization)} of a coordinator's time. Try fewer reports, or divide the pools among more coordinators.`;
  if (decidingUtilization > metrics.utilization)
    return 'Try quicker decisions, or share them among more coordinators.';
  if (isMemoryBound(metrics))
    return `Memory stalls took ${formatPercent(metrics.processorTime.memoryStall ?? 0)} of the processors' time. Try less load, or a machine with more bandwidth.`;
  const { move } = metrics.processorTime;
  if (move > 0)
    return `Moves took ${formatPercent(move)} of the processors' time. Try less load or less overhead.`;
  if (!holdsProcessors(scenario.policy)) return 'Try less load or less overhead.';
  return 'The admission queue can grow while processors idle, since a job waits until it can have all that it wants. Try less load.';
}

function responseTimes({ metrics, scenario, coordination }: RunResult): string[] {
  const time = (units: number): string => withUnit(formatTime(units), scenario);
  const { responseTimeInterval: interval, meanActualParallelism, meanDesiredParallelism } = metrics;
  const lack = metrics.makespan === null ? 'too few jobs for an interval' : 'for these jobs alone';
  const method = interval ? `90% confidence, by ${interval.method}` : lack;
  const makespan: [string, string][] =
    metrics.makespan === null ? [] : [['Makespan', formatMakespan(metrics.makespan, scenario)]];
  return labelled([
    ...makespan,
    ['Mean response time', `${withUnit(formatMean(metrics), scenario)}  (${method})`],
    ['Percentiles', listed(metrics.responseTimePercentiles ?? {}, time)],
    ['Mean time in phases', listed(metrics.meanPhaseTimes ?? {}, time)],
    ['Bounded slowdown', formatNumber(metrics.meanBoundedSlowdown ?? 0, 2)],
    [
      'Actual parallelism',
      `${formatNumber(meanActualParallelism, 2)} of ${formatNumber(meanDesiredParallelism, 2)} desired`,
    ],
    ['Pools spanned', formatNumber(metrics.meanPoolsSpanned, 2)],
    ...(ranProtocol(scenario, coordination) ? [['Threads moved', describeMoves(metrics)] as const] : []),
  ]);
}

function recoveryTimes({ metrics: { recovery = [] }, scenario }: RunResult): string[] {
  if (recovery.length === 0) return [];
  const rows = recovery
    .slice(0, ROWS_SHOWN)
    .map((each): [string, string] => [
      `Fault from ${formatTime(each.from)} to ${withUnit(formatTime(each.to), scenario)}`,
      describeRecovery(each, scenario),
    ]);
  return [
    "Time to recover (from a fault's end until the backlog is usual again)",
    ...indented([...labelled(rows), ...leftOut(recovery.length - ROWS_SHOWN, 'fault')]),
  ];
}

function classTable({ metrics: { classes }, scenario, coordination }: RunResult): string[] {
  if (classes.length === 0) return [];
  const hasMoves = ranProtocol(scenario, coordination);
  const rows = classes.map((own) => [
    shortened(own.name, LONGEST_NAME),
    formatNumber(own.jobs),
    formatMean(own),
    formatNumber(own.meanActualParallelism, 2),
    formatNumber(own.meanPoolsSpanned, 2),
    ...(hasMoves ? [formatThreadsMoved(own.meanThreadsMoved)] : []),
  ]);
  return textTable([
    [
      'Class',
      'Jobs',
      timeLabel('Response time', scenario),
      'Parallelism',
      'Pools',
      ...(hasMoves ? ['Moved'] : []),
    ],
    ...rows,
  ]);
}

function poolTable({ pools, processorTime, utilization }: Metrics): string[] {
  const parts = (Object.keys(TIME_SPLIT_LABELS) as (keyof TimeSplit)[]).filter((part) =>
    part === 'alignment' || part === 'move' ? processorTime[part] > 0 : part in processorTime,
  );
  const row = (name: string, size: number, busy: number, split: TimeSplit): string[] => [
    name,
    formatNumber(size, Number.isInteger(size) ? 0 : 1),
    formatPercent(busy),
    ...parts.map((part) => formatPercent(split[part] ?? 0, part === 'useful' ? 1 : 2)),
  ];
  const used = [...pools.entries()].filter(([, { size }]) => size > 0);
  const rows = used
    .slice(0, ROWS_SHOWN)
    .map(([number, pool]) => row(String(number), pool.size, pool.utilization, pool));
  const total = row(
    'all',
    Math.round(pools.reduce((sum, { size }) => sum + size, 0)),
    utilization,
    processorTime,
  );
  const header = ['Pool', 'Size', 'Busy', ...parts.map((part) => TIME_SPLIT_LABELS[part])];
  return [...textTable([header, ...rows, total]), ...leftOut(used.length - ROWS_SHOWN, 'pool')];
}
