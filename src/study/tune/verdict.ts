/** Judges the search's winner against the baselines, on the confirming runs alone. */
import { differenceOf, hasFreshJobs, type Measure } from '../../core/statistics/estimator.js';
import { pairedDifference, samplesOf } from '../sweep/compare.js';
import type { Candidate } from './candidates.js';
import { levelWinners, ranked, type ScoredPoint, type Trial } from './ranking.js';
import { isWholeList, type Stages } from './stages.js';
import type {
  Baseline,
  Comparison,
  Configuration,
  Contender,
  Recommendation,
  RelativeGain,
} from './types.js';

export type Rival = Trial & Pick<Baseline, 'kind'>;
export type Choice = Trial & Pick<Recommendation, 'kind'>;

export function configurationOf({ settings, layout }: Candidate): Configuration {
  return { settings, poolSizes: layout.pools.map(({ size }) => size) };
}

/** `at` is the position of a level of the overheads among those that were run. */
export function contenderOf({ candidate, points }: Trial, at: number): Contender {
  const { score, responseTime, measures } = points[at];
  return { ...configurationOf(candidate), score, responseTime, makespan: measures?.makespan?.mean ?? null };
}

/** The time that one point saves on another. Null if either is saturated. */
function timeSaved(point: ScoredPoint, over: ScoredPoint, { confirmedOn }: Stages): Measure | null {
  if (!point.score || !over.score) return null;
  const difference = pairedDifference(over, point, point.metric);
  // An interval from the very jobs that chose the winner would flatter it.
  const isHeldOut = confirmedOn.kind === 'fresh seeds' || confirmedOn.kind === 'held-out jobs';
  return isHeldOut ? difference : { ...difference, interval: null };
}

/** The same as a fraction. Both times move together, so the interval is that of their ratio, by the delta method. */
export function relativeGain(point: ScoredPoint, over: ScoredPoint, stages: Stages): RelativeGain {
  if (!point.score || !over.score) return { gain: null, halfWidth: null };
  const ratio = point.score.mean / over.score.mean;
  const scaled = samplesOf(over, over.metric).map(({ value, batches }) => ({
    value: ratio * value,
    batches: batches.map((batch) => ratio * batch),
  }));
  const { interval } = differenceOf(samplesOf(point, point.metric), scaled, hasFreshJobs(point.scenario));
  const hasInterval = interval && timeSaved(point, over, stages)?.interval;
  return { gain: 1 - ratio, halfWidth: hasInterval ? interval.halfWidth / over.score.mean : null };
}

export function baselineOf(rival: Rival, winner: Trial, at: number, stages: Stages): Baseline {
  const gain = timeSaved(winner.points[at], rival.points[at], stages);
  const verdict =
    gain && rival.candidate === winner.candidate
      ? 'same'
      : verdictOn(winner.points[at], rival.points[at], stages);
  const relative = relativeGain(winner.points[at], rival.points[at], stages);
  return { kind: rival.kind, ...contenderOf(rival, at), gain, relative, verdict };
}

/**
 * The winner must earn its place: it must be shown faster at some level, and have the smaller worst regret.
 * Otherwise the best baseline that it did not beat is chosen. Undefined if the choice never keeps up.
 * The search of a whole list has made that comparison already, on the same jobs.
 */
export function choose(winner: Trial, rivals: readonly Rival[], stages: Stages): Choice | undefined {
  const isBeaten = (rival: Rival): boolean =>
    isWholeList(stages)
      ? rival.candidate !== winner.candidate
      : rival.points.some((point, at) => isFaster(winner.points[at], point, stages)) &&
        ranked([rival, winner])[0].candidate === winner.candidate;
  const unbeaten = rivals.filter((rival) => !isBeaten(rival));
  const [chosen]: Choice[] = [
    // No change is asked of the user without a gain over what they have.
    ...unbeaten.filter(({ kind }) => kind === 'own'),
    ...ranked(unbeaten),
    { ...winner, kind: 'winner' },
  ];
  return chosen.points.some(({ score }) => score) ? chosen : undefined;
}

/** The fastest of the field at a level, if it is shown to beat the choice there. */
export function fasterThan(chosen: Trial, field: Trial[], at: number, stages: Stages): Comparison['faster'] {
  const fastest = levelWinners(ranked(field))[at];
  const [point, over] = [fastest.points[at], chosen.points[at]];
  if (!isFaster(point, over, stages)) return null;
  return { ...configurationOf(fastest.candidate), ...relativeGain(point, over, stages) };
}

function isFaster(point: ScoredPoint, than: ScoredPoint, stages: Stages): boolean {
  if (!than.score) return point.score !== null;
  return ['gain', 'unconfirmed'].includes(verdictOn(point, than, stages));
}

/** Goes by the interval of the fraction, which is the one that is shown. */
function verdictOn(point: ScoredPoint, over: ScoredPoint, stages: Stages): Baseline['verdict'] {
  const saved = timeSaved(point, over, stages);
  const { gain, halfWidth } = stages.judgesByDifference
    ? { gain: saved?.mean ?? null, halfWidth: saved?.interval?.halfWidth ?? null }
    : relativeGain(point, over, stages);
  if (gain === null) return 'saturated';
  if (halfWidth === null && !isWholeList(stages)) return gain > 0 ? 'unconfirmed' : 'none';
  if (Math.abs(gain) <= (halfWidth ?? 0)) return 'none';
  return gain > 0 ? 'gain' : 'loss';
}
