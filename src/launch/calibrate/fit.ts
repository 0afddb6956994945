/**
 * Finds the shares in: time = base time × (1 + overhead) × the slowdown by memory, where
 * overhead = cacheShare × its weight + memoryShare × its weight.
 */
import { memorySlowdown } from '../../core/model/bandwidth.js';
import type { Estimate } from '../../core/statistics/interval.js';
import { inverse } from '../../core/support/inverse.js';
import { formatEstimate } from '../../core/support/words.js';
import { jackknife, type RoundMean } from '../rounds.js';
import { type FittedBandwidth, fitBandwidth, type RunTimes, unknownBandwidth } from './fit-bandwidth.js';
import type { ShareName, Spread, SpreadName } from './spreads.js';

export type TimedSpread = Spread & RunTimes;

export interface FittedShare {
  /** Null unless the times support a value that the model can take. */
  value: number | null;
  /** Null if the host cannot show this share. */
  estimate: Estimate | null;
  /** Why there is no value, or how to read it. */
  remark?: string;
}

export type Fits = Record<ShareName, FittedShare> & { bandwidth: FittedBandwidth };

/** A share as a function of mean times, or the reason why there can be none. */
type Statistic = ((mean: RoundMean) => number) | string;
type Overhead = (spread: TimedSpread, mean: RoundMean) => number;

/** A share that is surely nearer to 0 than this is known well enough, whatever its sign. */
const NEGLIGIBLE_SHARE = 0.02;
/** What a scenario accepts. */
const LARGEST_SHARE = 100;
const LARGEST_STRETCH = 1e6;
const DECIMALS = 4;

/** The closest spread comes first. `ofCopies` is what the copies showed. */
export function fit(spreads: readonly TimedSpread[], ofCopies = unknownBandwidth('no copies ran')): Fits {
  const [closest] = spreads;
  const across = named(spreads, 'across nodes');
  const mayShowDemand = ofCopies.value === null && across && across.pressure < closest.pressure;
  const ofSpreading = mayShowDemand ? fitBandwidth(across, closest) : undefined;
  if (!ofSpreading?.value) return { ...fitShares(spreads, ofCopies), bandwidth: ofCopies };

  // One ratio of times cannot give two values. Any cost of distance would only make the demand larger.
  const remark = `${ofSpreading.remark}; one node was compared with all, so the demand may be larger`;
  return {
    cacheShare: fitShares(spreads, ofSpreading).cacheShare,
    memoryShare: { value: 0, estimate: null, remark: 'taken as 0, since only copies tell it from bandwidth' },
    bandwidth: { ...ofSpreading, remark },
  };
}

function named(spreads: readonly TimedSpread[], name: SpreadName): TimedSpread | undefined {
  return spreads.find((spread) => spread.name === name);
}

function fitShares(
  spreads: readonly TimedSpread[],
  { demandIn }: FittedBandwidth,
): Record<ShareName, FittedShare> {
  const [closest] = spreads;
  const rounds = closest.seconds.length;
  if (closest.processors.length === 1) {
    const fitted = shareFrom('one thread cannot be spread; set --threads to 2 or more', rounds);
    return { cacheShare: fitted, memoryShare: fitted };
  }
  const overhead: Overhead = (spread, mean) => {
    const demand = demandIn(mean);
    // A thread that an overhead slows draws less.
    const time = (stretch: number, { pressure }: Spread): number =>
      stretch * memorySlowdown(demand * pressure, stretch);
    const measured = (time(1, closest) * mean(spread.seconds)) / mean(closest.seconds);
    return inverse((stretch) => time(stretch, spread), measured, 1 / LARGEST_STRETCH, LARGEST_STRETCH) - 1;
  };
  const across = named(spreads, 'across nodes');
  const ofCache = cacheStatistic(closest, named(spreads, 'one node'), overhead);
  const memoryShare = shareFrom(memoryStatistic(closest, across, overhead, ofCache), rounds);
  if (typeof ofCache === 'string' && across && across.weights.cacheShare > closest.weights.cacheShare) {
    memoryShare.remark ??= 'it includes the cost of using more L3 caches';
  }
  return { cacheShare: shareFrom(ofCache, rounds), memoryShare };
}

function cacheStatistic(closest: TimedSpread, node: TimedSpread | undefined, overhead: Overhead): Statistic {
  if (closest.name !== 'one cache') return 'this host tells of no L3 cache that holds all the threads';
  if (!node) return 'this host offers only one L3 cache in a node';
  return (mean) => overhead(node, mean) / node.weights.cacheShare;
}

function memoryStatistic(
  closest: TimedSpread,
  across: TimedSpread | undefined,
  overhead: Overhead,
  ofCache: Statistic,
): Statistic {
  if (!across) return 'this host offers only one NUMA node';
  if (across === closest) return 'no node of this host holds all the threads';
  const { weights } = across;
  if (weights.memoryShare === 0) return 'this host does not say that one node is farther than another';
  return (mean) => {
    const dueToCaches = typeof ofCache === 'string' ? 0 : ofCache(mean) * weights.cacheShare;
    return (overhead(across, mean) - dueToCaches) / weights.memoryShare;
  };
}

function shareFrom(statistic: Statistic, rounds: number): FittedShare {
  if (typeof statistic === 'string')
    return { value: null, estimate: null, remark: `cannot be measured: ${statistic}` };
  const estimate = jackknife(rounds, statistic);
  const { mean } = estimate;
  const halfWidth = estimate.halfWidth ?? Infinity;
  const shown = formatEstimate(mean, halfWidth);
  const given = { value: Number(Math.max(0, mean).toFixed(DECIMALS)), estimate };
  const withheld = (remark: string): FittedShare => ({ value: null, estimate, remark });

  if (Math.abs(mean) + halfWidth < NEGLIGIBLE_SHARE)
    return { ...given, remark: 'the program hardly slows down' };
  if (Math.abs(mean) <= halfWidth) {
    return withheld(`hidden by noise (${shown}); try more --rounds, a longer run or a quieter machine`);
  }
  if (mean < 0) {
    const remark = `the program is faster when spread (${shown}) than bandwidth explains, so check small pools with trial`;
    return { ...given, remark };
  }
  return mean > LARGEST_SHARE ? withheld(`past the model's limit of ${LARGEST_SHARE} (${shown})`) : given;
}
