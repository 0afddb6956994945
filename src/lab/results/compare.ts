import { namedFiles, valueAt } from '../../core/scenario/document.js';
import { differenceOf, hasFreshJobs } from '../../core/statistics/estimator.js';
import { meanOf } from '../../core/statistics/interval.js';
import { formatEstimate, formatPercent, plural } from '../../core/support/words.js';
import type { Outcome } from './outcome.js';

export interface Comparison {
  verdict: 'faster' | 'slower' | 'unclear';
  headline: string;
  detail: string;
  /** Given where the difference is not simply that of the two means. */
  method?: string;
}

const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

const unclear = (headline: string, detail: string): Comparison => ({ verdict: 'unclear', headline, detail });

/** A log counts by its content, and not by its name. */
const jobsOf = ({ scenario, digests }: Outcome): object => ({
  ...scenario.workload,
  trace: digests['workload.trace'],
});

/** Replications of one seed and length draw the same random numbers. */
function drawsOf({ scenario: { run } }: Outcome): number[] {
  return [run.seed, run.warmup, run.jobs];
}

/**
 * How a run differs from the pinned one. Runs of one seed and length are paired, as a sweep's points are. It is
 * undefined while either lacks the samples for that.
 */
export function compare(outcome: Outcome, pinned: Outcome): Comparison | undefined {
  const [mean, before] = [outcome.metrics.meanResponseTime, pinned.metrics.meanResponseTime];
  const [own, other] = [outcome.scenario, pinned.scenario];
  if (outcome.fingerprint === pinned.fingerprint) return unclear('No change', 'Change a setting to compare.');
  if (mean === null || before === null) return unclear('Not comparable', 'A saturated run has no mean.');
  if (own.timeUnit !== other.timeUnit) return unclear('Not comparable', 'The units of time differ.');

  const areFresh = hasFreshJobs(own) && hasFreshJobs(other);
  const haveSameJobs =
    same(jobsOf(outcome), jobsOf(pinned)) && (!areFresh || outcome.processors === pinned.processors);
  const arePaired = same(drawsOf(outcome), drawsOf(pinned)) && (areFresh || haveSameJobs);
  if (!arePaired) return describeChange(mean - before, undefined, before, false);

  const [samples, others] = [outcome.samples, pinned.samples];
  if (!samples || !others) return undefined;
  if (samples === 'saturated' || others === 'saturated')
    return unclear('Not comparable', 'One of the replications that a sweep would run is saturated.');
  const count = Math.min(samples.length, others.length);
  const { mean: change, interval } = differenceOf(samples, others, areFresh);
  const base = meanOf(others.slice(0, count).map(({ value }) => value));
  const comparison = describeChange(change, interval?.halfWidth, base, haveSameJobs);
  const isOfMeans = [outcome, pinned].every(
    ({ scenario, lengthened }) => scenario.run.replications === count && !lengthened,
  );
  if (isOfMeans) return comparison;
  const runs = `${plural(count, 'replication')}${areFresh ? ` of ${plural(own.run.jobs, 'job')}` : ''}`;
  return { ...comparison, method: `As in a sweep, this comes from ${runs}, and not from the two means.` };
}

function describeChange(
  change: number,
  halfWidth: number | undefined,
  before: number,
  haveSameJobs: boolean,
): Comparison {
  const amount = `${change < 0 ? '−' : '+'}${formatEstimate(Math.abs(change), halfWidth)}`;
  const jobs = haveSameJobs ? 'on the same jobs' : 'on different jobs';
  const detail = `${amount}, ${jobs}${halfWidth === undefined ? ', with no interval' : ''}`;
  if (Math.abs(change) <= (halfWidth ?? 0)) return unclear('No clear difference', detail);
  const percent = formatPercent(Math.abs(change) / before, Math.abs(change) < before / 100 ? 1 : 0);
  const verdict = halfWidth === undefined ? 'unclear' : change < 0 ? 'faster' : 'slower';
  return { verdict, headline: `${percent} ${change < 0 ? 'less' : 'more'} time`, detail };
}

/** What sets the pinned run apart from another: its values, and its files that only have the same names. */
export function pinnedDifferences(pinned: Outcome, other: Outcome): string[] {
  const namesakes = namedFiles(pinned.scenario).filter(({ path, file }) => {
    const key = path.join('.');
    return file === valueAt(other.scenario, path) && pinned.digests[key] !== other.digests[key];
  });
  return [
    ...namesakes.map(({ file }) => `another ${file}`),
    ...differencesOf(pinned.scenario, other.scenario),
  ];
}

/** The pinned scenario's values that differ from another's, as `spanning: 0.8`. */
export function differencesOf(pinned: unknown, other: unknown, name = ''): string[] {
  if (pinned === undefined || same(pinned, other)) return [];
  if (typeof pinned !== 'object' || pinned === null) return [`${name}: ${pinned}`];
  if (Array.isArray(pinned)) return [`other ${name}`];
  return Object.entries(pinned).flatMap(([key, value]) => differencesOf(value, valueAt(other, [key]), key));
}
