import type { Warning } from '../core/support/warning.js';
import { capitalised, formatEstimate, formatNumber, formatPercent, plural } from '../core/support/words.js';
import { isNotableLoad } from '../launch/host/other-load.js';
import {
  type ArmResult,
  greatestPossibleGain,
  type TrialMetric,
  type TrialVerdict,
  verdictOf,
  WORTHWHILE_GAIN,
} from '../launch/trial/gains.js';
import { otherLoadText } from './launch-summary.js';
import { indented, paragraphs, textTable, wrapped } from './text-table.js';

/** What `--json` prints. */
export interface TrialResult {
  metric: TrialMetric;
  /** The counted rounds that were finished. */
  rounds: number;
  /** The baseline comes first. Empty if no round was finished. */
  arms: ArmResult[];
  verdict: TrialVerdict;
  winner: string | null;
  /** The mean number of CPUs that other programs used between the runs. */
  otherLoad: number | null;
  numaBalancing: boolean;
  warnings: Warning[];
}

const METRIC_WORDS = { makespan: 'makespan', meanResponseTime: 'mean response time' };

export function trialSummary(result: TrialResult): string {
  const { metric, rounds, arms } = result;
  if (rounds === 0) return 'No counted round was finished, so there is nothing to compare.';
  const rows = arms.map((arm, index) => [
    arm.name,
    index === 0 ? '' : formatNumber(arm.pools),
    formatNumber(arm.meanThreads, 1),
    secondsText(arm.makespan),
    secondsText(arm.meanResponseTime),
    index === 0 ? '' : gainText(arm),
  ]);
  const together = arms.length > 2 ? `, and allow for trying ${arms.length - 1} layouts` : '';
  const intervals = rounds > 1 ? ` Intervals are 90%${together}.` : '';
  return paragraphs([
    wrapped(`Means of ${plural(rounds, 'round')}. The gain is in ${METRIC_WORDS[metric]}.${intervals}`),
    indented(textTable([['Layout', 'Pools', 'Threads a job', 'Makespan', 'Mean response', 'Gain'], ...rows])),
    wrapped(verdictText(result)),
    wrapped(conditionsText(result)),
  ]);
}

export function verdictText(result: TrialResult): string {
  const skipsWork = result.warnings.some(({ code }) => code === 'skipped-work');
  const caveat = 'The jobs seem to skip work after their first run, so this may not hold for real runs. ';
  return (skipsWork ? caveat : '') + comparisonText(result);
}

function comparisonText({ metric, rounds, arms, winner }: TrialResult): string {
  const [baseline, ...rivals] = arms;
  const best = rivals.find(({ name }) => name === winner);
  if (best) {
    const times = `${secondsText(best[metric])} in place of ${secondsText(baseline[metric])}`;
    return `The winner is ${best.name}, with a ${METRIC_WORDS[metric]} of ${times}: a gain of ${gainText(best)}.`;
  }
  if (rounds < 2)
    return 'One round gives no interval, so a gain cannot be told from noise. Use more --rounds.';
  const most = greatestPossibleGain(arms);
  if (most < 0) return 'Plain Linux is as good, and indeed better: every layout was slower.';
  if (verdictOf(arms) === 'no-gain') {
    return `Plain Linux is as good: the intervals rule out a gain of ${formatPercent(WORTHWHILE_GAIN, 0)} or more.`;
  }
  const doubt = most < 1 ? `a gain of up to ${formatPercent(most)}` : 'a gain of any size';
  return `The trial cannot tell yet: no layout is shown to be faster, but ${doubt} could hide in the noise. Use more --rounds, or longer jobs.`;
}

function conditionsText({ otherLoad, numaBalancing }: TrialResult): string {
  const balancing = numaBalancing
    ? 'NUMA balancing is on, for all jobs but those that a pool gives a memory policy.'
    : 'NUMA balancing is off.';
  if (otherLoad === null) return `Other load on the machine could not be measured. ${balancing}`;
  const load = isNotableLoad(otherLoad)
    ? capitalised(otherLoadText(otherLoad))
    : 'There was little other load between the runs';
  return `${load}. ${balancing}`;
}

function gainText({ gain, halfWidth }: ArmResult): string {
  return formatPercent(gain) + (halfWidth === null ? '' : ` ± ${formatPercent(halfWidth)}`);
}

function secondsText(seconds: number): string {
  return `${formatEstimate(seconds)} s`;
}
