import type { ScenarioInput } from '../../../core/schema/scenario.js';
import { sum } from '../../../core/support/sum.js';
import type { Dice } from './dice.js';

/** Gives a case demands from none to far more than its memory delivers, at every level that has them. */
export function withBandwidth(dice: Dice, scenario: ScenarioInput, sizes: number[]): ScenarioInput {
  const { system, workload } = scenario;
  // Rates are most sensitive where a full pool is near its limit, and now and then one thread asks for much of that.
  const isNearLimit = dice.chance(0.8);
  const greedyPart = dice.pick(0.15, 0.3);
  const withOwn = <Item extends { parallelism?: number; name?: string }>(item: Item): Item => {
    if (isNearLimit) {
      const isGreedy = item.parallelism === 1 && dice.chance(greedyPart);
      return isGreedy ? { ...item, bandwidth: dice.pick(0.125, 0.25) * Math.max(...sizes) } : item;
    }
    return dice.chance(0.6) ? { ...item, bandwidth: dice.pick(0, 0.5, 2, 30, 4 * dice.draw()) } : item;
  };
  return {
    ...scenario,
    system: { ...system, bandwidth: sum(sizes) * (isNearLimit ? 1 : dice.pick(1, 3)) },
    workload: {
      ...workload,
      bandwidth: isNearLimit ? dice.pick(0.75, 1, 1) : dice.pick(0.5, 2, 5),
      ...(workload?.classes && { classes: workload.classes.map(withOwn) }),
      ...(workload?.jobs && { jobs: workload.jobs.map(withOwn) }),
    },
  };
}
