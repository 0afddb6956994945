/** The first lines of the terminal summary and of the HTML report. */

import { formatPercent, plural } from '../../core/support/words.js';
import { levelValue } from '../../study/tune/sensitivity.js';
import type { Recommendation, TuneOutcome, TuneResult } from '../../study/tune/types.js';
import { formatDuration } from '../describe.js';
import {
  describeLayout,
  describeLevel,
  describeRules,
  formatGain,
  formatLevel,
  isUnclear,
  NAMES,
} from './labels.js';

/** The answer. Where the overheads are assumed it is a range, and it never leaves out an overload. */
export function headline(outcome: TuneOutcome): string {
  const { recommended, isOverloaded, warnings } = outcome;
  if (!recommended)
    return 'No recommendation: all of these are saturated. Try less load, or more processors.';
  const layout = describeLayout(recommended);
  if (isOverloaded) {
    return `The jobs overload the machine, so no gain is claimed: the figures depend on how much work piles up. The best that was found is ${layout}.`;
  }
  const overload =
    'The machine is overloaded in some of these runs, and a gain there depends on how much work piles up.';
  return [
    outcome.metric === 'makespan' && makespanSentence(outcome, recommended),
    `Use ${layout}, where ${describeRules(recommended)}.`,
    gainSentence(outcome),
    warnings.some(({ code }) => code === 'overload') && overload,
    easySentence(outcome),
  ]
    .filter(Boolean)
    .join(' ');
}

/** Against one big pool at its best, or if that is the advice, against what the file has. */
function makespanSentence(outcome: TuneResult, { makespan, poolSizes }: Recommendation): string {
  const { bestOnePool, baselines, confirmedOn } = outcome;
  const done = `${plural(confirmedOn.jobs, 'job')} done in ${formatDuration(makespan as number, outcome)}`;
  const [rival, name] =
    poolSizes.length > 1
      ? [bestOnePool, NAMES.onePool]
      : [baselines.find(({ kind }) => kind === 'own'), NAMES.own];
  if (!rival?.makespan || rival.makespan === makespan) return `${done}.`;
  return `${done} in place of ${formatDuration(rival.makespan, outcome)} with ${name}.`;
}

function gainSentence(outcome: TuneOutcome): string | undefined {
  const { recommended, divided, overheads } = outcome;
  if (!overheads.varied)
    return 'The scenario has no overheads, so this leaves out the remote memory that pools avoid.';
  if (outcome.searched.layouts === 1) return 'No other layout could be tried.';
  if (!divided) return undefined;
  const subject = recommended?.poolSizes.length === 1 ? `The gain of ${describeLayout(divided)}` : 'The gain';
  const isRange = overheads.areAssumed && overheads.farthest !== 1;
  return `${subject} over one big pool ${isRange ? gainRange(outcome) : ownGain(outcome)}.`;
}

function gainRange({ sensitivity }: TuneResult): string {
  const [low, high] = [sensitivity[0], sensitivity[sensitivity.length - 1]];
  const gains = sensitivity.flatMap((point) => (isUnclear(point) ? [] : (point.gain ?? [])));
  const findings =
    gains.length === sensitivity.length
      ? `it is ${formatPercent(Math.min(...gains))} to ${formatPercent(Math.max(...gains))} over ${describeLevel(low)} to ${formatLevel(high)}`
      : sensitivity.map((point) => `at ${describeLevel(point)}, ${formatGain(point)}`).join('; ');
  return `depends on overheads that were not measured: ${findings}`;
}

function ownGain({ sensitivity, overheads, plan }: TuneOutcome): string {
  const own = overheads.varied === 'scale' ? 1 : plan.scenario.overheads.memoryShare;
  const [point] = sensitivity.filter((level) => levelValue(level) === own);
  if (point.gain === null) return `has no figure, as ${formatGain(point)}`;
  return overheads.areAssumed
    ? `is ${formatGain(point)} if sharing a cache is worth nothing to your programs, which was not measured`
    : `is ${formatGain(point)}, with the overheads that you gave`;
}

/** Advice for pools would mislead if it left out that the batch queue beats them. */
function easySentence({ comparisons }: TuneResult): string | undefined {
  const easy = comparisons.flatMap(({ baselines }) => baselines.filter(({ kind }) => kind === 'easy'));
  const wins = easy.filter(({ verdict }) => verdict === 'loss');
  const leads = wins.length > 0 ? wins : easy.filter(({ relative }) => (relative.gain ?? 0) < 0);
  if (leads.length === 0) return undefined;
  const where = leads.length < easy.length ? ' over a part of that range' : '';
  return wins.length > 0
    ? `A batch queue with EASY backfilling is faster${where}.`
    : `A batch queue with EASY backfilling may be faster${where}: these jobs do not settle it.`;
}
