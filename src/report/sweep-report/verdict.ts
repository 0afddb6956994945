/** What a sweep found, in sentences, for the terminal and the page. */

import { hasFreshJobs } from '../../core/statistics/estimator.js';
import { capitalised, formatPercent, plural } from '../../core/support/words.js';
import { describePoint, firstVariedKey, groupsOf } from '../../study/sweep/groups.js';
import { METRICS, type Metric } from '../../study/sweep/metrics.js';
import type { Measure, SweepAxis, SweepOutcome, SweepPoint } from '../../study/sweep/types.js';
import { formatMeasure } from './labels.js';

const MOST_VERDICTS = 20;

export interface Comparison {
  /** The conditions, and then the compared key. */
  axes: SweepAxis[];
  /** The points that share their conditions. */
  groups: SweepPoint[][];
}

/** Without a compared key, points are set against each other along the first. */
export function comparisonOf(outcome: SweepOutcome): Comparison {
  const key = outcome.compare ?? firstVariedKey(outcome.axes);
  const axes = outcome.axes.toSorted((one, other) => Number(one.key === key) - Number(other.key === key));
  return { axes, groups: groupsOf(outcome, key) };
}

export function verdicts(outcome: SweepOutcome): string[] {
  const { axes, points, compare, metric, best } = outcome;
  if (best === null) return ['No point has a result: each was saturated or failed.'];
  if (compare === null) {
    const opening = (point: SweepPoint): string => `Best: ${describePoint(point, axes)}`;
    return [
      `${capitalised(verdictOn(points, { axes, metric, opening, behindOf: ({ toBest }) => toBest }))}.`,
    ];
  }

  const { groups, axes: ordered } = comparisonOf(outcome);
  const conditions = ordered.slice(0, -1);
  const compared = ordered.slice(-1);
  // The name of a policy or a variant speaks for itself, where a number needs its key.
  const opening = (point: SweepPoint): string =>
    `${(compare.includes('.') ? describePoint : nameOf)(point, compared)} is best`;
  const sentences = groups.slice(0, MOST_VERDICTS).map((group) => {
    const verdict = verdictOn(group, {
      axes: compared,
      metric,
      opening,
      behindOf: (point) => point.toBestOfGroup,
    });
    return conditions.length > 0
      ? `At ${describePoint(group[0], conditions)}: ${verdict}.`
      : `Result: ${verdict}.`;
  });
  const rest = groups.length - sentences.length;
  return rest > 0 ? [...sentences, `summary.csv has the other ${plural(rest, 'condition')}.`] : sentences;
}

interface Contest {
  /** The axes along which the rivals differ. */
  axes: SweepAxis[];
  metric: Metric;
  /** The words that name the best. */
  opening(point: SweepPoint): string;
  behindOf(point: SweepPoint): Measure | null;
}

function verdictOn(rivals: SweepPoint[], { axes, metric, opening, behindOf }: Contest): string {
  const ranked = rivals
    .flatMap((point) => {
      const behind = behindOf(point);
      return behind ? { point, behind } : [];
    })
    .sort((one, other) => one.behind.mean - other.behind.mean);
  if (ranked.length === 0) return 'each point was saturated or failed';

  const [first, ...others] = ranked;
  const best = opening(first.point);
  if (others.length === 0) return `${best}, the only point with a result`;
  if (areTied(rivals.map(behindOf))) return 'no point is best: all give the same result';
  // A figure of given jobs that has no interval is no estimate for others, so a difference in it needs none.
  const areJobsGiven = rivals.every(({ scenario }) => !hasFreshJobs(scenario));
  const leastOf = ({ mean, interval }: Measure): number => interval?.low ?? (areJobsGiven ? mean : 0);
  const close = others.filter(({ behind }) => leastOf(behind) <= 0);
  if (close.length > 0) {
    const which = close.length > 1 ? plural(close.length, 'other point') : nameOf(close[0].point, axes);
    return `${best}; ${which} cannot be told from it`;
  }
  const [{ point: next, behind }] = others;
  const { timeUnit } = next.scenario;
  const unit = METRICS[metric].isTime && timeUnit ? ` ${timeUnit}` : '';
  const share = formatPercent(behind.mean / (next.measures?.[metric].mean as number));
  const scope = behind.interval || metric === 'makespan' ? '' : ', for these jobs and this seed';
  return `${best}, by ${formatMeasure(behind)}${unit} (${share}) over ${nameOf(next, axes)}${scope}`;
}

/** Of a single key, the value alone. */
function nameOf(point: SweepPoint, axes: SweepAxis[]): string {
  return axes.length > 1 ? describePoint(point, axes) : String(point.values[axes[0].key] ?? 'default');
}

export function areTied(differences: (Measure | null)[]): boolean {
  return differences.length > 1 && differences.every((difference) => difference?.mean === 0);
}
