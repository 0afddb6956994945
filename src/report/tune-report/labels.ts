/** Short phrases for the things that tuning compares. */

import type { Plan } from '../../core/scenario/plan.js';
import type { Measure } from '../../core/statistics/estimator.js';
import { allOf, formatEstimate, formatPercent } from '../../core/support/words.js';
import { meanJobOf } from '../../study/tune/problem.js';
import { levelValue } from '../../study/tune/sensitivity.js';
import type {
  Configuration,
  Level,
  RelativeGain,
  SensitivityPoint,
  TuneResult,
} from '../../study/tune/types.js';
import { describeMinParallelism, describePools, describeSpanning } from '../describe.js';

export const NAMES = {
  winner: "the search's winner",
  onePool: 'one big pool',
  own: "the file's own settings",
  easy: 'EASY backfilling',
};

export function isSameConfiguration(one: Configuration, other: Configuration): boolean {
  const keyOf = ({ poolSizes, settings }: Configuration): string =>
    JSON.stringify([
      describePools(poolSizes),
      ...rulesIn(poolSizes).map((rule) => settings[`policy.${rule}`]),
    ]);
  return keyOf(one) === keyOf(other);
}

/** Where the baselines that are a single pool stand in their list. The first is the one that the answer compares with. */
export function singlePools({ baselines, bestOnePool }: TuneResult): number[] {
  const places = (['tunedOnePool', 'onePool'] as const)
    .map((wanted) => baselines.findIndex(({ kind }) => kind === wanted))
    .filter((place) => place >= 0);
  const isBest = (place: number): number =>
    Number(!!bestOnePool && isSameConfiguration(baselines[place], bestOnePool));
  return places.sort((one, other) => isBest(other) - isBest(one));
}

/** In the order of the baselines. Only one is called "one big pool", so that the name has one figure. */
export function baselineNames(outcome: TuneResult): string[] {
  const [onePool] = singlePools(outcome);
  return outcome.baselines.map((baseline, place) => {
    if (baseline.kind === 'own' || baseline.kind === 'easy') return NAMES[baseline.kind];
    return place === onePool ? NAMES.onePool : `a single pool where ${describeRules(baseline)}`;
  });
}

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

/** "2 pools of 24, where no job spans pools and each job gets all its threads". */
export function describeConfiguration(configuration: Configuration): string {
  return `${describePools(configuration.poolSizes)}, where ${describeRules(configuration)}`;
}

/** The rules that the search varies, and that have an effect in these pools. */
function rulesIn(poolSizes: readonly number[]): (keyof typeof CLAUSES)[] {
  return poolSizes.length > 1 ? ['home', 'spanning', 'minParallelism'] : ['minParallelism'];
}

const CLAUSES = {
  home: (home: string) =>
    home === 'least-claimed' ? 'a starting job counts as all its threads' : `the home rule is ${home}`,
  spanning: describeSpanning,
  minParallelism: describeMinParallelism,
};

/** "no job spans pools and each job gets all its threads". */
export function describeRules({ poolSizes, settings }: Configuration): string {
  const given = rulesIn(poolSizes).filter((rule) => `policy.${rule}` in settings);
  return allOf(given.map((rule) => CLAUSES[rule](settings[`policy.${rule}`] as never, poolSizes)));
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
