import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { Dice } from './dice.js';
import type { Has } from './features.js';

/** Gives a case its costs of moving, and a balancer unless a user's handlers take that place. */
export function withBalancing(dice: Dice, has: Has, scenario: ScenarioInput, pace: number): ScenarioInput {
  const { policy, overheads, coordination } = scenario;
  const balancer = has('stealing')
    ? 'steal'
    : has('pushing')
      ? 'push'
      : has('central balancing') && 'central';
  const balancing = {
    interval: pace * dice.pick(1, 3, 10),
    ...(balancer !== 'central' && { partner: dice.pick('random', 'nearest') }),
  };
  const costs = {
    ...(dice.chance(0.4) && { move: dice.pick(0, 0.3, 2) }),
    ...(dice.chance(0.4) && { moveCost: dice.pick(0.25, 2) }),
  };
  return {
    ...scenario,
    policy: { ...policy, ...(balancer && { balancer, balancing }) },
    overheads: { ...overheads, ...costs },
    coordination: {
      ...coordination,
      ...(dice.chance(0.6) && { poolLatency: dice.pick(0.000001, 0.5, 1, 6) }),
    },
  };
}
