/** Where a scenario's cuts and pauses fall in its run, and what follows from that. Times are in ticks. */
import { toTicks, toUnits } from '../kernel/ticks.js';
import { type ActorOutage, type ModelParameters, outagesByActor } from '../model/parameters.js';
import { windowsBetween } from '../network/outages.js';
import type { Scenario } from '../schema/scenario.js';
import { sum } from '../support/sum.js';
import type { Warning } from '../support/warning.js';
import { allOf, formatEstimate, formatNumber } from '../support/words.js';
import type { Machine } from '../topology/machine.js';
import { arrivalRate } from '../workload/classes.js';
import type { Workload } from './resolve/workload.js';
import { withUnit } from './time-unit.js';

export interface Timed extends Pick<Workload, 'jobs' | 'expectedSpan'> {
  scenario: Scenario;
  machine: Machine;
  parameters: ModelParameters;
}

/** From the first measured arrival to the last measured finish. */
export interface MeasuredSpan {
  from: number;
  to: number;
}

const KEYS_NAMED = 3;
/** A shorter list has no interval, and its mean is only ever given as that of its own jobs. */
const FEWEST_LISTED = 100;

export function outagesOf({ parameters: { faults } }: Pick<Timed, 'parameters'>): ActorOutage[] {
  return faults ? [...faults.cuts, ...faults.pauses] : [];
}

/** How many generated jobs arrive in a tick. 0 for a list or a log. */
export function jobsInATick({ scenario, machine, jobs }: Timed): number {
  return jobs ? 0 : toUnits(arrivalRate(scenario.workload, machine.processors));
}

/** Whether it comes again within the run. */
export function repeats({ at, every }: ActorOutage, { expectedSpan }: Timed): boolean {
  return at + every <= toTicks(expectedSpan.to);
}

/** The windows of the cuts and pauses that do not repeat. Those that overlap or touch are one. */
export function oneOffFaults(plan: Timed): [start: number, end: number][] {
  const once = outagesOf(plan)
    .filter((outage) => !repeats(outage, plan))
    .map((outage) => ({ ...outage, every: Infinity }));
  return [...windowsBetween(once, 0, Infinity)];
}

/** About the longest time for which faults that repeat can stop one actor. */
export function longestRepeatedFault(plan: Timed): number {
  const byActor = outagesByActor(outagesOf(plan).filter((outage) => repeats(outage, plan)));
  return Math.max(0, ...byActor.map((own) => sum(own.map(({ length }) => length))));
}

/** For each actor of a kind that has pauses which repeat, the part of its time that they take, at the least. */
export function pausedShares(plan: Timed, actor: ActorOutage['actor']): Map<number, number> {
  const pauses = plan.parameters.faults?.pauses.filter((each) => each.actor === actor && repeats(each, plan));
  return new Map(
    outagesByActor(pauses ?? []).map((own) => [
      own[0].number,
      Math.max(...own.map(({ length, every }) => length / every)),
    ]),
  );
}

/** The part of the capacity of some pools, or of all, that such pauses leave. */
export function capacityLeft(plan: Timed, among?: readonly number[]): number {
  const { pools, processors } = plan.machine;
  const paused = [...pausedShares(plan, 'pool')].filter(([pool]) => among?.includes(pool) ?? true);
  // A pool that is resized may give its processors to others.
  if (paused.length === 0 || plan.scenario.policy.resizePools) return 1;
  const all = among ? sum(among.map((pool) => pools[pool].size)) : processors;
  return 1 - sum(paused.map(([pool, share]) => share * pools[pool].size)) / all;
}

export function pausedOverload(plan: Timed): Warning[] {
  const [{ load }, left] = [plan.scenario.workload, capacityLeft(plan)];
  if (plan.jobs || load >= 1 || load < left) return [];
  const message =
    `workload.load is ${load}, but pauses that repeat leave at most ${formatNumber(left, 2)} of the machine's ` +
    'capacity, so it cannot keep up';
  return [{ code: 'overload', message }];
}

/** A run waits for the jobs that a fault holds up. */
export function expectedMeasuredSpan(plan: Timed): MeasuredSpan {
  const { scenario, jobs, expectedSpan } = plan;
  const from = jobs ? toTicks(expectedSpan.from) : scenario.run.warmup / jobsInATick(plan);
  const to = oneOffFaults(plan).reduce(
    (last, [start, end]) => (start < last ? Math.max(last, end) : last),
    toTicks(expectedSpan.to),
  );
  return { from, to };
}

/** Of faults that miss the measured jobs, or meet them only once. A run knows its span, and a plan can only expect one. */
export function faultWarnings(plan: Timed, known?: MeasuredSpan): Warning[] {
  const { faults } = plan.parameters;
  if (!faults) return [];
  const { from, to } = known ?? expectedMeasuredSpan(plan);
  const when = (ticks: number): string =>
    `${known ? 'at' : 'expected at about'} ${withUnit(formatEstimate(toUnits(ticks)), plan.scenario)}`;
  const unused = (misses: (outage: ActorOutage) => boolean, reason: string): Warning[] => {
    const keys = (['cuts', 'pauses'] as const).flatMap((kind) =>
      faults[kind].flatMap((outage, index) => (misses(outage) ? `faults.${kind}[${index}]` : [])),
    );
    const named = keys.length > KEYS_NAMED ? keys.toSpliced(KEYS_NAMED, Infinity, 'more') : keys;
    return keys.length > 0 ? [{ code: 'unused-fault', message: `${allOf(named)} would ${reason}` }] : [];
  };
  const isMet = oneOffFaults(plan).some(([start, end]) => start <= to && end > from);
  return [
    ...unused(({ at }) => at > to, `begin after the run's end, ${when(to)}, and so have no effect`),
    ...unused(
      (outage) => !repeats(outage, plan) && outage.at + outage.length <= from,
      `be over before the first measured job arrives, ${when(from)}`,
    ),
    ...(isMet ? noSteadyState(plan) : []),
  ];
}

function noSteadyState({ jobs }: Timed): Warning[] {
  if (jobs && jobs.count < FEWEST_LISTED) return [];
  const worth = jobs
    ? 'The mean and percentiles are those of these jobs with this fault, and the interval is no guide to other jobs'
    : 'The mean and percentiles hold only for runs of this length, since more jobs would dilute the fault. An interval ' +
      "over replications is valid for such runs, but a single run's is not";
  const message = `a cut or pause that happens once makes this run no steady state. ${worth}; compare designs by the time to recover too`;
  return [{ code: 'one-off-fault', message }];
}
