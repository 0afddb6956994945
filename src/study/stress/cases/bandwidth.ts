import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { Dice } from './dice.js';

/** Gives a case demands from none to far more than a processor's part of the bandwidth, at every level that has them. */
export function withBandwidth(dice: Dice, scenario: ScenarioInput, processors: number): ScenarioInput {
  const { system, workload } = scenario;
  const withOwn = <Item extends object>(item: Item): Item =>
    dice.chance(0.6) ? { ...item, bandwidth: dice.pick(0, 0.5, 2, 30, 4 * dice.draw()) } : item;
  return {
    ...scenario,
    system: { ...system, bandwidth: processors * dice.pick(1, 1, 3) },
    workload: {
      ...workload,
      bandwidth: dice.pick(0.5, 2, 5),
      ...(workload?.classes && { classes: workload.classes.map(withOwn) }),
      ...(workload?.jobs && { jobs: workload.jobs.map(withOwn) }),
    },
  };
}
