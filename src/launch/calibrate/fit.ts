/** Finds the shares in: time = closest time × (1 + cacheShare × its weight + memoryShare × its weight). */
import { type Estimate, estimate, meanOf } from '../../stats/interval.js';
import { formatEstimate } from '../../support/words.js';
import type { ShareName, Spread } from './spreads.js';

export interface TimedSpread extends Spread {
  /** One time for each round. */
  seconds: number[];
}

export interface Fitted {
  /** Null unless the times support a value that the model can take. */
  value: number | null;
  /** Null if the host cannot show this share. */
  estimate: Estimate | null;
  /** Why there is no value, or how to read it. */
  remark?: string;
}

/** One estimate of a share from each round, or the reason why there can be none. */
type Samples = number[] | string;

/** A share that is surely nearer to 0 than this is known well enough, whatever its sign. */
const NEGLIGIBLE_SHARE = 0.02;
/** What a scenario accepts. */
const LARGEST_SHARE = 100;
const DECIMALS = 4;

/** The closest spread comes first. */
export function fit(spreads: readonly TimedSpread[]): Record<ShareName, Fitted> {
  const [closest] = spreads;
  if (closest.processors.length === 1) {
    const fitted = fittedFrom('one thread cannot be spread; set --threads to 2 or more');
    return { cacheShare: fitted, memoryShare: fitted };
  }
  const [node, across] = ['one node', 'across nodes'].map((name) =>
    spreads.find((spread) => spread.name === name),
  );
  const ofCache = cacheSamples(closest, node);
  const memoryShare = fittedFrom(memorySamples(closest, across, ofCache));
  if (typeof ofCache === 'string' && across && across.weights.cacheShare > closest.weights.cacheShare) {
    memoryShare.remark ??= 'it includes the cost of using more L3 caches';
  }
  return { cacheShare: fittedFrom(ofCache), memoryShare };
}

function cacheSamples(closest: TimedSpread, node: TimedSpread | undefined): Samples {
  if (closest.name !== 'one cache') return 'this host tells of no L3 cache that holds all the threads';
  if (!node) return 'this host offers only one L3 cache in a node';
  return slowdowns(node, closest).map((slowdown) => slowdown / node.weights.cacheShare);
}

function memorySamples(closest: TimedSpread, across: TimedSpread | undefined, ofCache: Samples): Samples {
  if (!across) return 'this host offers only one NUMA node';
  if (across === closest) return 'no node of this host holds all the threads';
  const { weights } = across;
  if (weights.memoryShare === 0) return 'this host does not say that one node is farther than another';
  return slowdowns(across, closest).map((slowdown, round) => {
    const dueToCaches = typeof ofCache === 'string' ? 0 : ofCache[round] * weights.cacheShare;
    return (slowdown - dueToCaches) / weights.memoryShare;
  });
}

/**
 * One sample a round, by the delta method: their mean is the ratio of the mean times, less 1, and their variance
 * gives its error. A mean of each round's own ratio would be biased upward by noise.
 */
function slowdowns({ seconds }: TimedSpread, closest: TimedSpread): number[] {
  const closestMean = meanOf(closest.seconds);
  const ratio = meanOf(seconds) / closestMean;
  return seconds.map((time, round) => ratio - 1 + (time - ratio * closest.seconds[round]) / closestMean);
}

function fittedFrom(samples: Samples): Fitted {
  if (typeof samples === 'string')
    return { value: null, estimate: null, remark: `cannot be measured: ${samples}` };
  const found = estimate(samples);
  const { mean } = found;
  const halfWidth = found.halfWidth ?? Infinity;
  const shown = formatEstimate(mean, halfWidth);
  const given = { value: Number(Math.max(0, mean).toFixed(DECIMALS)), estimate: found };
  const withheld = (remark: string): Fitted => ({ value: null, estimate: found, remark });

  if (Math.abs(mean) + halfWidth < NEGLIGIBLE_SHARE)
    return { ...given, remark: 'the program hardly slows down' };
  if (Math.abs(mean) <= halfWidth) {
    return withheld(`hidden by noise (${shown}); try more --rounds, a longer run or a quieter machine`);
  }
  if (mean < 0)
    return withheld(`the program is faster when spread (${shown}), which the model cannot express`);
  return mean > LARGEST_SHARE ? withheld(`past the model's limit of ${LARGEST_SHARE} (${shown})`) : given;
}
