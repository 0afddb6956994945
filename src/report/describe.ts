/** Phrases that the terminal and the HTML reports share. */

import { toTicks } from '../core/kernel/ticks.js';
import type { Plan } from '../core/scenario/plan.js';
import { unitsPerSecond, withUnit } from '../core/scenario/time-unit.js';
import type { PolicySettings } from '../core/schema/policy.js';
import type { Scenario } from '../core/schema/scenario.js';
import type { CoordinationCost } from '../core/statistics/coordination-cost.js';
import { hasFreshJobs } from '../core/statistics/estimator.js';
import { meanOf } from '../core/statistics/interval.js';
import type { JobMetrics, Metrics, Recovery, RunResult, TimeSplit } from '../core/statistics/result.js';
import { ratio } from '../core/statistics/sums.js';
import {
  allOf,
  exactPercent,
  formatEstimate,
  formatNumber,
  formatPercent,
  plural,
} from '../core/support/words.js';
import { describeFaults } from './faults.js';

/** About four digits, which is all that a simulated time can claim. */
export function formatTime(units: number): string {
  const size = Math.abs(units);
  if (toTicks(size) === 0) return '0';
  return formatNumber(
    units,
    size >= 10_000 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 2 - Math.floor(Math.log10(size)),
  );
}

const LONG_UNITS = [
  { name: 'days', seconds: 86_400, from: 3 },
  { name: 'h', seconds: 3600, from: 2 },
  { name: 'min', seconds: 60, from: 2 },
];

/** A long time as one would say it, such as "8.6 h". */
export function formatDuration(units: number, scenario: Pick<Scenario, 'timeUnit'>): string {
  const total = scenario.timeUnit ? units / unitsPerSecond(scenario) : 0;
  const unit = LONG_UNITS.find(({ seconds, from }) => total >= from * seconds);
  return unit
    ? `${formatNumber(total / unit.seconds, 1)} ${unit.name}`
    : withUnit(formatTime(units), scenario);
}

/** "30,960 s (8.6 h)". */
export function formatMakespan(units: number, scenario: Pick<Scenario, 'timeUnit'>): string {
  const [exact, spoken] = [withUnit(formatTime(units), scenario), formatDuration(units, scenario)];
  return exact === spoken ? exact : `${exact} (${spoken})`;
}

export function formatMean({ meanResponseTime: mean, responseTimeInterval: interval }: JobMetrics): string {
  return mean === null ? 'none' : formatEstimate(mean, interval?.halfWidth);
}

export const TIME_SPLIT_LABELS: Record<keyof TimeSplit, string> = {
  useful: 'Useful',
  inPool: 'In-pool',
  spanning: 'Spanning',
  memoryStall: 'Memory stalls',
  runQueue: 'Run queue',
  cacheLoad: 'Cache',
  alignment: 'Alignment',
  move: 'Moves',
};

/** "2 pools of 30", or "3 pools of 24, 16 and 8". */
export function describePools(sizes: readonly number[]): string {
  const pools = plural(sizes.length, 'pool');
  const sorted = [...new Set(sizes)].sort((one, other) => one - other);
  if (sorted.length === 1) return `${pools} of ${formatNumber(sizes[0])}`;
  if (sizes.length > 8) return `${pools} of ${sorted[0]} to ${sorted.at(-1)}`;
  return `${pools} of ${sizes.slice(0, -1).join(', ')} and ${sizes.at(-1)}`;
}

export function describeMachine({ machine, scenario }: Plan): string {
  const layout = describePools(machine.pools.map(({ size }) => size));
  return `${plural(machine.processors, 'processor')} in ${layout}${scenario.policy.resizePools ? ' at first' : ''}`;
}

/** The first line of a run's summary and page. */
export function describeRun(plan: Plan, { scenario, customPolicy }: RunResult): string {
  const { coordination } = scenario;
  const faults = describeFaults(scenario);
  const parts = [
    describeMachine(plan),
    coordination.coordinators > 1 && describeCoordinators(coordination),
    // A run to a precision may be longer than was planned.
    describeWorkload({ ...plan, scenario }),
    scenario.policy.balancer !== 'none' && `balancer ${scenario.policy.balancer}`,
    customPolicy && `policy "${customPolicy}"`,
    faults.length > 0 && `with ${allOf(faults)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function describeWorkload({ jobs, log, scenario: { workload, run } }: Plan): string {
  const times = run.replications > 1 ? ` × ${run.replications} replications` : '';
  const offered = log?.offeredLoad ? ` at an offered load of ${formatPercent(log.offeredLoad)}` : '';
  if (jobs) return `${plural(jobs.count, log ? 'logged job' : 'listed job')}${times}${offered}`;
  return `${plural(run.jobs, 'job')}${times} at load ${formatPercent(workload.load, Number.isInteger(workload.load * 100) ? 0 : 1)}`;
}

/** `forkRequest` is "fork request". */
export function inWords(camelCase: string): string {
  return camelCase.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** The kinds of message that were sent. */
export function messagesByKind({
  messages,
  messagesPerJob,
}: CoordinationCost): { name: string; count: number; perJob: number }[] {
  return (Object.keys(messages) as (keyof typeof messages)[])
    .filter((kind) => kind !== 'total' && messages[kind] > 0)
    .map((kind) => ({ name: inWords(kind), count: messages[kind], perJob: messagesPerJob[kind] }));
}

/** Whether a balancer was chosen, or a module's handlers did something. Results of 0.3.0 have neither key. */
export function ranProtocol({ policy }: Scenario, { messages }: CoordinationCost): boolean {
  return (policy.balancer ?? 'none') !== 'none' || messages.protocol > 0 || messages.threads > 0;
}

/** The work that moves added, as a part of the useful work. */
export function addedByMoves({ move, useful }: TimeSplit): number {
  return ratio(move, useful);
}

/** "1.25 a job, which added 2.10% to the work". */
export function describeMoves({ meanThreadsMoved, processorTime }: Metrics): string {
  if (meanThreadsMoved === 0 && processorTime.move === 0) return 'none';
  const added = processorTime.move > 0 ? formatPercent(addedByMoves(processorTime), 2) : 'nothing';
  return `${formatThreadsMoved(meanThreadsMoved)} a job, which added ${added} to the work`;
}

/** Rare moves still show. */
export function formatThreadsMoved(mean: number): string {
  return formatNumber(mean, mean > 0 && mean < 0.1 ? 1 - Math.floor(Math.log10(mean)) : 2);
}

/** "1 coordinator", "4 partitioned coordinators". */
export function describeCoordinators({ coordinators, structure }: Scenario['coordination']): string {
  if (structure === 'tree') return `a root over ${plural(coordinators, 'coordinator')}`;
  return plural(coordinators, 'coordinator', `${structure} coordinators`);
}

/** Only coordinators that use the same pools can take each other's processors. */
export function canConflict({ coordinators, structure }: Scenario['coordination']): boolean {
  return coordinators > 1 && structure === 'shared';
}

const WITHOUT_RECOVERY: Record<Exclude<Recovery['status'], 'recovered'>, string> = {
  'not recovered': 'not recovered when the run ended',
  'no usual level': 'unknown, as too little of the run came before the first fault',
  'not over': 'unknown, as the run ended before the fault did',
};

/** The time to recover, or why there is none. */
export function describeRecovery(recovery: Recovery, scenario: Scenario): string {
  const { status, time, halfWidth } = recovery;
  if (status !== 'recovered') return WITHOUT_RECOVERY[status];
  const figure = time ? formatRecoveryTime(recovery, scenario) : '0, as the backlog was not visibly raised';
  const isOneSample = halfWidth === null && hasFreshJobs(scenario);
  return isOneSample ? `${figure} (one replication; set run.replications to see how much it varies)` : figure;
}

export function formatRecoveryTime({ time, halfWidth }: Recovery, scenario: Scenario): string {
  return withUnit(halfWidth ? formatEstimate(time ?? 0, halfWidth) : formatTime(time ?? 0), scenario);
}

/** An overloaded machine is busier than this once it has filled. */
const FILLED = 0.9;

/** Why a saturated run was cut short, and what its figures then stand for. Empty for any other run. */
export function describeEarlyStop({ earlyStop, metrics }: RunResult): string[] {
  if (!earlyStop) return [];
  const { cause, offeredLoad, jobsArrived } = earlyStop;
  const load = formatPercent(offeredLoad ?? 0, 0);
  const reason = {
    processors: `the load with overheads is about ${load}`,
    coordinator: `decisions would take ${load} of a coordinator's time`,
    reading: 'a coordinator got messages faster than it could read them',
    backlog: 'the backlog was past doubt',
  }[cause];
  const scope =
    metrics.jobs > 0
      ? `Figures for jobs cover the ${plural(metrics.jobs, 'measured job')} that had ended.`
      : 'No measured job had ended, so there are no figures for jobs.';
  const filling =
    cause === 'processors' && metrics.utilization < FILLED ? ' The machine may still have been filling.' : '';
  return [`The run was stopped after ${plural(jobsArrived, 'arrival')}, since ${reason}. ${scope}${filling}`];
}

/** The fewest threads for which a job may use two pools. Halves round up, so one and a half pools are enough. */
export function leastToSpan(spanning: number, poolSizes: readonly number[]): number {
  return Math.ceil((1.5 * meanOf(poolSizes)) / spanning - 1e-9);
}

/** What `policy.spanning` means in pools of these sizes, as a clause. */
export function describeSpanning(spanning: PolicySettings['spanning'], poolSizes: readonly number[]): string {
  if (spanning === 'none' || spanning === 0) return 'no job spans pools';
  if (spanning === 'unlimited') return 'any job may span pools';
  return `jobs of ${formatNumber(Math.max(2, leastToSpan(spanning, poolSizes)))} threads or more may span pools`;
}

/** What `policy.minParallelism` means, as a clause. */
export function describeMinParallelism(part: number): string {
  if (part === 1) return 'each job gets all its threads';
  return `each job gets at least ${part > 0 ? `${exactPercent(part)} of its threads` : 'one thread'}`;
}
