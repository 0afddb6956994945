/** What tuning found, in the sentences that the terminal and the HTML report share. */

import { holdsProcessors } from '../../core/model/parameters.js';
import { withUnit } from '../../core/scenario/time-unit.js';
import { allOf, formatEstimate, formatPercent, plural } from '../../core/support/words.js';
import { METRICS } from '../../study/sweep/metrics.js';
import { levelValue } from '../../study/tune/sensitivity.js';
import { isWholeList } from '../../study/tune/stages.js';
import type { Baseline, Comparison, Contender, MemoryBoundMix, TuneResult } from '../../study/tune/types.js';
import { describePools, formatTime } from '../describe.js';
import {
  baselineNames,
  describeConfiguration,
  describeLevel,
  describeRules,
  formatRelative,
  isSameConfiguration,
  isUnclear,
  levelName,
  singlePools,
} from './labels.js';

const SMALL_GAIN = 0.03;

/** How far the answer can be trusted. */
export function certainty(outcome: TuneResult): string[] {
  const { divided, overheads, baselines, recommended, isOverloaded } = outcome;
  if (!recommended) return [];
  if (isOverloaded) return [OVERLOAD_CAVEAT, ...assumptions(outcome)];
  return [
    ...(divided ? [overheads.farthest === 1 ? NO_REMOTE_MEMORY : breakEvenSentence(outcome)] : []),
    ...winnerChanges(outcome),
    ...doubts(outcome),
    ...assumptions(outcome),
    ...(baselines.some(({ kind }) => kind === 'onePool') && divided ? [ONE_POOL_CAVEAT] : []),
    ...(baselines.some(({ kind }) => kind === 'easy') ? [EASY_CAVEAT] : []),
  ];
}

/** The same in a few lines, for the terminal. */
export function briefCertainty(outcome: TuneResult): string[] {
  const { recommended, comparisons, isOverloaded } = outcome;
  if (!recommended) return [];
  if (isOverloaded) return [basis(outcome), ...assumptions(outcome)];
  const [worst] = comparisons
    .filter(({ faster }) => faster && (faster.gain ?? 1) > SMALL_GAIN)
    .sort((one, other) => (other.faster?.gain ?? 1) - (one.faster?.gain ?? 1));
  return [
    basis(outcome),
    ...(worst ? [fasterSentence(worst)] : []),
    ...doubts(outcome),
    ...assumptions(outcome),
  ];
}

/** What is taken for granted about the programs, and what it would cost if they were memory-bound. */
function assumptions(outcome: TuneResult): string[] {
  const { admission, memoryBound, isOverloaded } = outcome;
  const mixes = (!isOverloaded && memoryBound?.mixes) || [];
  return [
    ...(holdsProcessors({ admission }) ? [] : [SAME_WORK]),
    ...mixes.map((mix, index) => {
      const jobs = mix.oneIn === 1 ? 'every job' : `one job in ${mix.oneIn}`;
      const opening = index === 0 ? 'were memory-bound, the advice' : 'were, it';
      return `If ${jobs} ${opening} would ${mixVerdict(mix, outcome)}.`;
    }),
  ];
}

function mixVerdict({ recommended, rival, relative }: MemoryBoundMix, outcome: TuneResult): string {
  const isSameLayout = String(rival.poolSizes) === String(recommended.poolSizes);
  const other = isSameLayout
    ? `the same pools where ${describeRules(rival)}`
    : describePools(rival.poolSizes);
  if (!recommended.score) return `not keep up, unlike ${other}`;
  if (!rival.score) return `keep up, unlike ${other}`;
  const figures = [recommended.score, rival.score].map(({ mean }) =>
    METRICS[outcome.metric].isTime ? withUnit(formatTime(mean), outcome) : formatEstimate(mean),
  );
  const gain = relative.gain ?? 0;
  const margin = `${formatRelative({ ...relative, gain: Math.abs(gain) })} ${gain < 0 ? 'slower' : 'faster'} than`;
  const isLevel = Math.abs(gain) <= (relative.halfWidth ?? 0.0005);
  return `be ${isLevel ? 'about as fast as' : margin} ${other} (${figures.join(' against ')})`;
}

function doubts(outcome: TuneResult): string[] {
  const { recommended, bestOnePool, metric, isBatch } = outcome;
  const [own, single] = [recommended?.score?.mean, bestOnePool?.score?.mean];
  const isSlight = recommended?.poolSizes.length !== 1 && own && single && own > (1 - SMALL_GAIN) * single;
  const leastGains = outcome.sensitivity.flatMap(({ gain, halfWidth }) =>
    gain && gain > 0 ? gain - (halfWidth ?? 0) : [],
  );
  const mayBeChance = outcome.divided && leastGains.length > 0 && leastGains.every((least) => least <= 0);
  return [
    mayBeChance && 'The gain of dividing the machine may be chance; more jobs may settle it.',
    isWholeList(outcome) && isSlight && 'So small a gain can come from how these jobs happen to pack.',
    metric === 'makespan' &&
      !isBatch &&
      'The jobs arrive over time, and the last arrival bounds the makespan.',
  ].filter((sentence) => typeof sentence === 'string');
}

const NO_REMOTE_MEMORY = 'No memory is remote on this machine, so memoryShare has no effect.';
const OVERLOAD_CAVEAT =
  'The gains on this page measure how much work piles up under the overload. They would not hold for a lighter load or a longer log.';
const SAME_WORK = 'Jobs are assumed to lose nothing on fewer threads.';
const SAME_WINNER = 'The winner does not change over this range, among the pools and rules that were tried.';
const ONE_POOL_CAVEAT =
  '"One big pool" stands for a scheduler that ignores NUMA. Linux does not wholly ignore it, so expect a smaller ' +
  'gain over plain Linux.';
const EASY_CAVEAT = 'EASY gives each job all its processors, and so needs no assumption about fewer threads.';

function breakEvenSentence({ breakEven, sensitivity }: TuneResult): string {
  if (!breakEven)
    return `These pools are not shown to pay at ${describeLevel(sensitivity[sensitivity.length - 1])}.`;
  const { memoryShare, scale, remoteSlowdown } = breakEven;
  if (!memoryShare && !scale) {
    return `These pools pay even at ${describeLevel(breakEven)}. That part of the gain is not from nearer memory, and rests on the other overheads and the workload.`;
  }
  if (remoteSlowdown === null) return `These pools pay from about ${describeLevel(breakEven)}.`;
  return `These pools pay once remote memory slows a program by about ${formatPercent(remoteSlowdown)} (${describeLevel(breakEven)}).`;
}

function winnerChanges({ comparisons }: TuneResult): string[] {
  if (comparisons.length === 1) return [];
  const changes = comparisons.filter(({ faster }) => faster).map(fasterSentence);
  if (changes.length === 0) return [SAME_WINNER];
  return [
    `The winner changes over this range, so the recommendation is what stays nearest the best. ${changes.join(' ')}`,
  ];
}

function fasterSentence(comparison: Comparison): string {
  const faster = comparison.faster as NonNullable<Comparison['faster']>;
  const margin =
    faster.gain === null ? 'keeps up where the advice does not' : `is ${formatPercent(faster.gain)} faster`;
  const where =
    comparison.memoryShare === null && !comparison.scale ? 'Here' : `At ${describeLevel(comparison)}`;
  return `${where}, another choice ${margin}: ${describeConfiguration(faster)}.`;
}

/** What was tried, and on which jobs the figures were measured. */
export function method(outcome: TuneResult): string {
  const { searched, processors, offeredLoad, customPolicy, admission, isBatch } = outcome;
  const tried = `${plural(searched.candidates, 'candidate')} in ${plural(searched.layouts, 'layout')}`;
  return [
    `Tried ${tried} of ${plural(processors, 'processor')}${searched.isFluid ? ', with fluid pools' : ''}` +
      `${customPolicy ? `, under the policy ${customPolicy}` : ''}.`,
    ...(admission === 'when-idle'
      ? ['A job waits until a processor is idle, as it does under `launch`.']
      : []),
    ...(offeredLoad === null || isBatch ? [] : [`The log's offered load is ${formatPercent(offeredLoad)}.`]),
    basis(outcome),
  ].join(' ');
}

/** What was ranked by, and on which jobs. */
function basis(outcome: TuneResult): string {
  const { kind, jobs, replications } = outcome.confirmedOn;
  const ranking = `by ${METRICS[outcome.metric].words}`;
  if (kind === 'the whole list') {
    const opening = outcome.isBatch ? 'The jobs arrive together, so tune ranked' : 'Ranked';
    return `${opening} ${ranking} over the whole list${ownFigure(outcome)}. The figures are simulated, for these jobs in this order.`;
  }
  const opening = `Ranked ${ranking}, in a simulation.`;
  if (!outcome.recommended) return opening;
  if (outcome.isOverloaded) return `${opening} Under an overload, more jobs would give other figures.`;
  const tested = outcome.warnings.some(({ code }) => code === 'overload') ? 'Measured' : 'Confirmed';
  return [
    opening,
    {
      'fresh seeds': `${tested} on ${plural(replications, 'fresh replication')} of ${plural(jobs, 'job')}. Intervals are 90%.`,
      'held-out jobs': `${tested} on the last ${plural(jobs, 'job')}, which the search did not see. Intervals are 90%.`,
      'the searched jobs': `Not confirmed: with ${plural(jobs, 'job')}, none can be held out. The figures hold for these jobs alone.`,
    }[kind],
  ].join(' ');
}

/** What `run` gives for `tuned.yaml`. */
function ownFigure(outcome: TuneResult): string {
  const { recommended, metric, comparisons } = outcome;
  if (metric !== 'makespan' || !recommended?.makespan) return '';
  // Where overheads are assumed, the scenario has the defaults, which are the top of the range.
  const level =
    comparisons.length > 1 ? ` at ${describeLevel(comparisons[comparisons.length - 1])}, a guess` : '';
  return `: ${withUnit(formatTime(recommended.makespan), outcome)}${level}`;
}

/** The winner against each baseline. Where several levels were searched, a table takes their place. */
export function verdicts(outcome: TuneResult): string[] {
  const { baselines, comparisons, winner, isOverloaded } = outcome;
  if (comparisons.length > 1 || isOverloaded) return [];
  return baselineNames(outcome).map((name, place) => `Over ${name}: ${verdictOf(baselines[place], winner)}.`);
}

/** Why a figure among the baselines may not be the one that the answer gives for one big pool. */
export function onePoolNotes(outcome: TuneResult): string[] {
  const { baselines, comparisons, sensitivity, winner, divided } = outcome;
  const [onePool, other] = singlePools(outcome);
  if (onePool === undefined) return [];
  const isOtherSubject = divided !== null && !isSameConfiguration(divided, winner);
  const differing = comparisons.filter((comparison) => {
    const point = sensitivity.find((each) => levelValue(each) === levelValue(comparison));
    return point && formatRelative(point) !== formatRelative(comparison.baselines[onePool].relative);
  });
  return [
    other !== undefined &&
      'The two single pools differ only in the least part of its threads that a job gets. "One big pool" has the part that suits it better, so that the gain over it is what dividing the machine adds.',
    isOtherSubject &&
      `The gains here are those of the search's winner. The gain over one big pool further up is that of ${describeConfiguration(divided)}.`,
    divided &&
      !isOtherSubject &&
      differing.length > 0 &&
      `Throughout this section, one big pool has the rule that ${describeRules(baselines[onePool])}. Further up it has whichever rule is fastest at each ${levelName(differing[0])}, so the gain over it differs at ${allOf(differing.map(describeLevel))}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

function verdictOf({ verdict, relative: { gain, halfWidth } }: Baseline, winner: Contender): string {
  if (gain === null) {
    return winner.score
      ? 'the winner keeps up where this is saturated, so the gain has no figure'
      : 'no gain; the winner is saturated';
  }
  if (verdict === 'same') return 'no gain; that is the winner';
  if (isUnclear({ gain, halfWidth })) return 'too uncertain to tell';
  if (gain === 0) return 'no gain; the times are equal';
  const size = formatRelative({ gain: Math.abs(gain), halfWidth });
  if (verdict === 'gain') return `a gain of ${size}`;
  if (verdict === 'unconfirmed') return `an unconfirmed gain of ${size}`;
  if (verdict === 'loss') return `no gain; the winner is slower by ${size}`;
  return `no gain shown; the winner is ${gain > 0 ? 'faster' : 'slower'} by ${size}, which may be chance`;
}
