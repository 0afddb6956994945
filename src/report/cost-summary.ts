/** The whole cost of coordination in words and rows, which the terminal, the report and the lab share. */
import type { Cost, CostStep } from '../core/run/cost.js';
import { causesOf } from '../core/run/cost-steps.js';
import type { Plan } from '../core/scenario/plan.js';
import { timeLabel, withUnit } from '../core/scenario/time-unit.js';
import type { Scenario } from '../core/schema/scenario.js';
import { capitalised, formatEstimate, formatPercent } from '../core/support/words.js';
import { formatTime } from './describe.js';
import { indented, textTable, wrapped } from './text-table.js';

export const COST_TITLE = 'Cost of coordination';

type Addition = Pick<Cost, 'added' | 'halfWidth'>;

/** A row of the table, and a bar of the waterfall. */
export interface CostRow extends Addition {
  kind: 'free' | 'step' | 'total';
  label: string;
  /** "+54.1 ± 3.2", or why there is no such figure. Empty for free coordination. */
  change: string;
  /** The mean response time after it, as a number and in words. Null if there is none. */
  mean: number | null;
  meanText: string;
}

export function costRows(cost: Cost): CostRow[] {
  const { free, steps } = cost;
  const row = (
    kind: CostRow['kind'],
    label: string,
    { added, halfWidth }: Addition,
    { mean, status }: Pick<CostStep, 'mean' | 'status'>,
  ): CostRow => ({
    kind,
    label: capitalised(label),
    added,
    halfWidth,
    change: kind === 'free' ? '' : added === null ? 'unknown' : formatAddition(added, halfWidth),
    mean,
    meanText: mean !== null ? formatTime(mean) : status === 'refused' ? 'cannot run' : 'saturated',
  });
  const first = { mean: free, status: 'ok' } as const;
  return [
    row('free', 'free coordination', { added: null, halfWidth: null }, first),
    ...steps.map((step) => row('step', step.description, step, step)),
    row('total', 'all causes', cost, steps.at(-1) ?? first),
  ];
}

export function costTable(cost: Cost, scenario: Scenario): { header: string[]; rows: string[][] } {
  return {
    header: ['Cause', timeLabel('Adds', scenario), timeLabel('Mean response time', scenario)],
    rows: costRows(cost).map(({ label, change, meanText }) => [label, change, meanText]),
  };
}

function formatAddition(added: number, halfWidth: number | null): string {
  const size = formatEstimate(Math.abs(added), halfWidth);
  return /^[0.]+( |$)/.test(size) ? size : `${added < 0 ? '-' : '+'}${size}`;
}

/** The answer in one paragraph, and then what qualifies it. */
export function describeCost(cost: Cost, scenario: Scenario): string[] {
  const { steps, notes } = cost;
  if (steps.length === 0)
    return ['This scenario has no cause of cost: its coordination is already free.', ...notes];
  const measured = steps.filter(({ added }) => added !== null);
  const method = measured.some(({ halfWidth }) => halfWidth !== null)
    ? 'Every run has the same jobs, and the intervals are paired, for 90% confidence.'
    : 'Every run has the same jobs. There are no intervals, so the figures hold for these jobs alone.';
  return [verdictOf(cost, scenario), ...(measured.length > 0 ? [method] : []), ...notes];
}

const isClear = ({ added, halfWidth }: Addition): boolean => Math.abs(added ?? 0) > (halfWidth ?? 0);

function verdictOf(cost: Cost, scenario: Scenario): string {
  const { free, added, halfWidth, steps } = cost;
  if (free === null) return 'The system saturates even with free coordination, so the cost has no figure.';
  if (added === null) {
    const from = steps.slice(steps.findLastIndex(({ mean }) => mean !== null) + 1);
    const first = from.find(({ status }) => status === 'saturated');
    return `The system keeps up with free coordination, and saturates from the step "${first?.description}" on.`;
  }
  const amount = `${withUnit(formatEstimate(Math.abs(added), halfWidth), scenario)}, or ${formatPercent(Math.abs(added) / free)},`;
  const total = !isClear(cost)
    ? 'In all, coordination makes no clear difference to the mean response time.'
    : `Coordination ${added > 0 ? `adds ${amount} to` : `takes ${amount} off`} the mean response time.`;
  return [total, ...mainCause(steps)].join(' ');
}

/** The step that adds the most, if it clearly adds something and no step is missing. */
function mainCause(steps: readonly CostStep[]): string[] {
  const [largest, second] = steps.toSorted((one, other) => (other.added ?? 0) - (one.added ?? 0));
  const added = largest.added ?? 0;
  if (added <= 0 || !isClear(largest) || steps.some((step) => step.added === null)) return [];
  if (!second) return [`The cause is ${largest.description}.`];
  const isAhead = added - (second.added ?? 0) > (largest.halfWidth ?? 0) + (second.halfWidth ?? 0);
  return isAhead || !isClear(second) || (second.added ?? 0) < 0
    ? [`The largest cause is ${largest.description}.`]
    : [`The two largest causes are about equal: ${largest.description}, and ${second.description}.`];
}

export function costSummary(cost: Cost, scenario: Scenario): string[] {
  const { header, rows } = costTable(cost, scenario);
  const [verdict, ...notes] = describeCost(cost, scenario);
  const table = cost.steps.length > 0 ? ['', ...textTable([header, ...rows]), ''] : [];
  return [
    COST_TITLE,
    ...indented([...wrapped(verdict), ...table, ...notes.flatMap((note) => wrapped(note))]),
  ];
}

/** For a run without `--cost`. Empty unless a decision can see loads that are stale or partial. */
export function adviceOnCost(plan: Plan): string[] {
  const seesAll =
    plan.parameters.information === 'none' || causesOf(plan).every((cause) => cause === 'decisionTime');
  return seesAll
    ? []
    : [
        'The time spent waiting leaves out what worse placements cost when loads are stale or partly known. Add --cost to measure the whole cost.',
      ];
}
