import type { ScenarioInput } from '../../../core/schema/scenario.js';
import { sum } from '../../../core/support/sum.js';
import type { Dice } from './dice.js';

/** Gives a case demands from none to far more than its memory delivers, at every level that has them. */
export function withBandwidth(dice: Dice, scenario: ScenarioInput, sizes: number[]): ScenarioInput {
  const { system, workload } = scenario;
  const poolSize = Math.max(...sizes);
  // A whole job asks for some part of a pool's limit, so the threads of narrow and wide jobs differ greatly.
  const isByJob = dice.chance(0.7);
  const withOwn = <Item extends { parallelism?: number; name?: string }>(item: Item): Item => {
    const threads = Math.min(poolSize, item.parallelism ?? 1);
    if (isByJob) return { ...item, bandwidth: (dice.pick(0, 0.25, 0.5, 1, 1) * poolSize) / threads };
    return dice.chance(0.6) ? { ...item, bandwidth: dice.pick(0, 0.5, 2, 30, 4 * dice.draw()) } : item;
  };
  return {
    ...scenario,
    system: { ...system, bandwidth: sum(sizes) * (isByJob ? 1 : dice.pick(1, 3)) },
    workload: {
      ...workload,
      bandwidth: dice.pick(0.5, 2, 5),
      ...(workload?.classes && { classes: workload.classes.map(withOwn) }),
      ...(workload?.jobs && { jobs: workload.jobs.map(withOwn) }),
    },
  };
}
