import { valueAt } from '../../core/scenario/document.js';
import { differenceOf, hasFreshJobs } from '../../core/statistics/estimator.js';
import { formatEstimate, formatPercent } from '../../core/support/words.js';
import type { Outcome } from './outcome.js';

export interface Comparison {
  verdict: 'faster' | 'slower' | 'unclear';
  headline: string;
  detail: string;
}

const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** How a run differs from the pinned one. Runs of one seed and length are paired, which narrows the interval. */
export function compare(outcome: Outcome, pinned: Outcome): Comparison {
  const unclear = (headline: string, detail = ''): Comparison => ({ verdict: 'unclear', headline, detail });
  const [mean, before] = [outcome.metrics.meanResponseTime, pinned.metrics.meanResponseTime];
  const [own, other] = [outcome.scenario, pinned.scenario];
  if (outcome.fingerprint === pinned.fingerprint) return unclear('No change', 'Change a setting to compare.');
  if (mean === null || before === null) return unclear('Not comparable', 'A saturated run has no mean.');
  if (own.timeUnit !== other.timeUnit) return unclear('Not comparable', 'The units of time differ.');

  const areFresh = hasFreshJobs(own) && hasFreshJobs(other);
  const haveSameJobs =
    same(own.workload, other.workload) && (!areFresh || outcome.processors === pinned.processors);
  const arePaired = same(own.run, other.run) && (areFresh || haveSameJobs);
  const halfWidth = arePaired
    ? differenceOf(outcome.samples, pinned.samples, areFresh).interval?.halfWidth
    : undefined;
  const change = mean - before;
  const amount = `${change < 0 ? '−' : '+'}${formatEstimate(Math.abs(change), halfWidth)}`;
  const jobs = arePaired && haveSameJobs ? 'on the same jobs' : 'on different jobs';
  const detail = `${amount}, ${jobs}${halfWidth === undefined ? ', with no interval' : ''}`;
  if (Math.abs(change) <= (halfWidth ?? 0)) return unclear('No clear difference', detail);
  const percent = formatPercent(Math.abs(change) / before, Math.abs(change) < before / 100 ? 1 : 0);
  const verdict = halfWidth === undefined ? 'unclear' : change < 0 ? 'faster' : 'slower';
  return { verdict, headline: `${percent} ${change < 0 ? 'less' : 'more'} time`, detail };
}

/** The pinned scenario's values that differ from another's, as `spanning: 0.8`. */
export function differencesOf(pinned: unknown, other: unknown, name = ''): string[] {
  if (pinned === undefined || same(pinned, other)) return [];
  if (typeof pinned !== 'object' || pinned === null) return [`${name}: ${pinned}`];
  if (Array.isArray(pinned)) return [`other ${name}`];
  return Object.entries(pinned).flatMap(([key, value]) => differencesOf(value, valueAt(other, [key]), key));
}
