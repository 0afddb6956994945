/** Short phrases for the things that tuning compares. */

import type { Plan } from '../../core/scenario/plan.js';
import type { Measure } from '../../core/statistics/estimator.js';
import { formatEstimate, formatPercent } from '../../core/support/words.js';
import { meanJobOf } from '../../study/tune/problem.js';
import { levelValue } from '../../study/tune/sensitivity.js';
import type {
  Configuration,
  Level,
  Recommendation,
  RelativeGain,
  SensitivityPoint,
} from '../../study/tune/types.js';
import { describePools } from '../describe.js';

export const NAMES: Record<Recommendation['kind'], string> = {
  winner: "the search's winner",
  onePool: 'one big pool',
  tunedOnePool: 'one big pool at its best',
  own: "the file's own settings",
  easy: 'EASY backfilling',
};

/** What a level is a value of. */
export function levelName({ scale }: Level): string {
  return scale === undefined ? 'memoryShare' : 'overhead scale';
}

export function formatLevel(level: Level): string {
  return String(+levelValue(level).toPrecision(2));
}

/** "memoryShare 0.1". */
export function describeLevel(level: Level): string {
  return `${levelName(level)} ${formatLevel(level)}`;
}

/** "2 pools of 24 (one for each socket)". */
export function describeLayout({ poolSizes, settings }: Configuration): string {
  const part = poolSizes.length > 1 && settings['system.poolBy'];
  return describePools(poolSizes) + (part ? ` (one for each ${part})` : '');
}

/** "2 pools of 24, spanning none, minParallelism 1". */
export function describeConfiguration({ poolSizes, settings }: Configuration): string {
  return [describePools(poolSizes), ...rulesOf({ poolSizes, settings })].join(', ');
}

/** "spanning none" and "minParallelism 1". */
export function rulesOf({ poolSizes, settings }: Configuration): string[] {
  return [...(poolSizes.length > 1 ? ['home', 'spanning'] : []), 'minParallelism']
    .filter((rule) => `policy.${rule}` in settings)
    .map((rule) => `${rule} ${settings[`policy.${rule}`]}`);
}

/** Without this option, `launch` and `trial` give each job one thread. */
export function threadsOption(plan: Plan): string {
  return `--threads ${Math.round(meanJobOf(plan).threads)}`;
}

export function formatScore(time: Measure | null): string {
  return time ? formatEstimate(time.mean, time.interval?.halfWidth) : 'saturated';
}

/** An interval that holds zero and is wider than this, either way, says nothing of the gain. */
const WIDEST_USEFUL = 0.25;

export function isUnclear({ gain, halfWidth }: RelativeGain): boolean {
  return gain !== null && halfWidth !== null && halfWidth > Math.max(WIDEST_USEFUL, Math.abs(gain));
}

export function formatRelative({ gain, halfWidth }: RelativeGain): string {
  if (gain === null) return 'no figure';
  if (isUnclear({ gain, halfWidth })) return 'too uncertain to tell';
  return formatPercent(gain) + (halfWidth === null ? '' : ` ± ${formatPercent(halfWidth)}`);
}

export function formatGain(point: SensitivityPoint): string {
  const { saturated } = point;
  if (saturated.length === 0) return formatRelative(point);
  if (saturated.length > 1) return 'both are saturated';
  return saturated[0] === 'pools' ? 'the pools are saturated' : 'one pool is saturated';
}
