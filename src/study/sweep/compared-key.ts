/** Which of a sweep's keys is compared. The others are then the conditions under which it is. */
import type { ScenarioDocument } from '../../core/scenario/document.js';
import { likelyWord } from '../../core/support/likely-word.js';
import { eitherOf, quote } from '../../core/support/words.js';
import { type Axis, refuse } from './axes.js';
import { POLICY_KEY, VARIANT_KEY } from './types.js';

/** What a machine's owner chooses. */
const DESIGN_KEY =
  /^(policy(\.|$)|system\.(poolSize|pools|nodesPerPool|poolBy)$|coordination\.(coordinators|structure|information)$)/;
/** What the owner is given. */
const CONDITION_KEY = /^(workload(\.|$)|system\.processors$)/;

/** Null if the sweep names none and there is no reason to choose one. All its points are then rivals. */
export function comparedKey(
  document: ScenarioDocument,
  axes: Axis[],
  named: string | undefined,
): string | null {
  const keys = axes.map(({ key }) => key);
  if (named !== undefined) {
    const key = named === 'variants' ? VARIANT_KEY : named;
    if (keys.includes(key)) return key;
    const likely = keys.find((each) => each.endsWith(`.${key}`)) ?? likelyWord(key, keys);
    const advice = likely ? `did you mean "${likely}"?` : `expected ${eitherOf(keys)}`;
    refuse(document, ['sweep', 'compare'], `${quote(named)} is not swept; ${advice}`);
  }
  if (axes.some(({ choices }) => choices.some(({ policy }) => policy))) return POLICY_KEY;

  const sets = ({ choices }: Axis, pattern: RegExp): boolean =>
    choices.some(({ settings }) => settings.some(({ key }) => pattern.test(key)));
  const designs = axes.filter((axis) => sets(axis, DESIGN_KEY));
  const design = designs.find(({ choices }) => choices.length > 1) ?? designs[0];
  return design && axes.some((axis) => axis !== design && sets(axis, CONDITION_KEY)) ? design.key : null;
}
