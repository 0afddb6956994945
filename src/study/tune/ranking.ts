/** Orders candidates by minimax regret: the best is the one that is never far behind, whatever the overheads. */
import { groupBy } from '../../core/structures/group-by.js';
import type { Metric } from '../sweep/metrics.js';
import type { Measure, SweepPoint } from '../sweep/types.js';
import { type Candidate, isOnePool } from './candidates.js';

const SEMIFINALISTS = 12;
/** Over a range, each candidate takes a run at every level. */
const SEMIFINALISTS_OVER_A_RANGE = 6;
const FINALISTS = 4;

/** How far behind the fastest the answer for a whole list may be, at the scenario's own overheads. */
const NEAR_THE_BEST = 0.02;

export interface ScoredPoint extends SweepPoint {
  metric: Metric;
  /** The metric's value. Null if the point is saturated. */
  score: Measure | null;
}

/** A candidate, and how it did in one stage at each level of the overheads. */
export interface Trial {
  candidate: Candidate;
  points: ScoredPoint[];
}

export interface RankedTrial extends Trial {
  /** At each level, how much slower it is than the fastest, as a fraction. Infinite if it is saturated. */
  regrets: number[];
}

/** Equal candidates keep their order. A level at which all are saturated does not count. */
export function ranked<Each extends Trial>(trials: readonly Each[]): (Each & RankedTrial)[] {
  const timeOf = ({ points }: Trial, at: number): number => points[at].score?.mean ?? Infinity;
  const regretOf = (trial: Trial, at: number): number => {
    const fastest = Math.min(...trials.map((other) => timeOf(other, at)));
    return timeOf(trial, at) === fastest ? 0 : timeOf(trial, at) / fastest - 1;
  };
  return trials
    .map((trial) => ({ ...trial, regrets: trial.points.map((_, at) => regretOf(trial, at)) }))
    .sort(byWorstRegret);
}

/** The figure that is promised for a whole list is the one at a single level, so those near the best there lead. */
export function nearBestFirst(ranking: readonly RankedTrial[], at: number): RankedTrial[] {
  const isBehind = ({ regrets }: RankedTrial): number => Number(regrets[at] > NEAR_THE_BEST);
  return ranking.toSorted((one, other) => isBehind(one) - isBehind(other));
}

/** The second worst decides a tie, as between two that are saturated at the highest level. */
function byWorstRegret(one: RankedTrial, other: RankedTrial): number {
  const [own, others] = [one, other].map(({ regrets }) => regrets.toSorted((a, b) => b - a));
  const at = own.findIndex((regret, place) => regret !== others[place]);
  return at < 0 ? 0 : own[at] - others[at];
}

/** The fastest at each level. */
export function levelWinners(ranking: readonly RankedTrial[]): RankedTrial[] {
  return ranking[0].regrets.flatMap((_, at) => ranking.find(({ regrets }) => regrets[at] === 0) ?? []);
}

export function layoutWinners(ranking: readonly RankedTrial[]): RankedTrial[] {
  return groupBy(ranking, ({ candidate }) => candidate.layout).map(([best]) => best);
}

/** The leaders, and each layout's best: a short run can misjudge a whole layout. */
export function semifinalists(ranking: readonly RankedTrial[]): Candidate[] {
  return leaders(
    ranking,
    ranking[0].points.length > 1 ? SEMIFINALISTS_OVER_A_RANGE : SEMIFINALISTS,
    layoutWinners(ranking),
  );
}

/** The best single pools stay in the race, since the winner is compared with them. */
export function finalists(ranking: readonly RankedTrial[]): Candidate[] {
  return leaders(ranking, FINALISTS, bestSinglePools(ranking));
}

/** The one that is best over the range, and then the fastest at each level. */
export function bestSinglePools(trials: readonly Trial[]): Trial[] {
  const singles = ranked(trials.filter(({ candidate }) => isOnePool(candidate)));
  return singles.length > 0 ? [singles[0], ...levelWinners(singles)] : [];
}

function leaders(ranking: readonly RankedTrial[], count: number, alsoKept: Trial[]): Candidate[] {
  const kept = [...ranking.slice(0, count), ...levelWinners(ranking), ...alsoKept];
  return ranking
    .map(({ candidate }) => candidate)
    .filter((own) => kept.some(({ candidate }) => candidate === own));
}
