/** What the rounds of a trial show. */
import { meanOf } from '../../core/statistics/interval.js';
import { jackknife } from '../rounds.js';

export type TrialMetric = 'makespan' | 'meanResponseTime';

/** One run of the whole list. Times are in seconds. */
export type ListTimes = Record<TrialMetric | 'meanThreads', number>;

export interface TimedArm {
  name: string;
  pools: number;
  rounds: ListTimes[];
}

/** The times are means over the rounds. */
export interface ArmResult extends TimedArm, ListTimes {
  /** The part of the baseline's time that it saves. */
  gain: number;
  /** Of the gain's interval. Null after one round. */
  halfWidth: number | null;
}

/** The baseline comes first. All have the same rounds, and at least one. */
export function gainsOf(arms: readonly TimedArm[], metric: TrialMetric): ArmResult[] {
  const column = ({ rounds }: TimedArm, name: keyof ListTimes): number[] =>
    rounds.map((round) => round[name]);
  const baseline = column(arms[0], metric);
  return arms.map((arm) => {
    const times = column(arm, metric);
    const gain = jackknife(times.length, (mean) => 1 - mean(times) / mean(baseline), arms.length - 1);
    return {
      name: arm.name,
      pools: arm.pools,
      makespan: meanOf(column(arm, 'makespan')),
      meanResponseTime: meanOf(column(arm, 'meanResponseTime')),
      meanThreads: meanOf(column(arm, 'meanThreads')),
      gain: gain.mean,
      halfWidth: gain.halfWidth,
      rounds: arm.rounds,
    };
  });
}

/** The largest gain among those whose whole interval is above zero. */
export function winnerOf(results: readonly ArmResult[]): ArmResult | undefined {
  return results
    .filter(({ gain, halfWidth }) => halfWidth !== null && gain > halfWidth)
    .sort((one, other) => other.gain - one.gain)[0];
}

/** A smaller gain does not repay the trouble of pools. */
export const WORTHWHILE_GAIN = 0.05;

/** The greatest gain that a rival's interval leaves room for. The baseline comes first. */
export function greatestPossibleGain([, ...rivals]: readonly ArmResult[]): number {
  return Math.max(...rivals.map(({ gain, halfWidth }) => gain + (halfWidth ?? Infinity)));
}

export type TrialVerdict = 'winner' | 'no-gain' | 'undecided';

/** The lack of a winner shows no gain only if the intervals rule out one that is worth having. */
export function verdictOf(results: readonly ArmResult[]): TrialVerdict {
  if (winnerOf(results)) return 'winner';
  return results.length > 1 && greatestPossibleGain(results) < WORTHWHILE_GAIN ? 'no-gain' : 'undecided';
}
