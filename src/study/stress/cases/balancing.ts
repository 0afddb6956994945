import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { Dice } from './dice.js';

/** Gives a case its costs of moving, and a balancer unless a user's handlers take that place. */
export function withBalancing(dice: Dice, scenario: ScenarioInput, hasOwnHandlers: boolean): ScenarioInput {
  const { policy, overheads, coordination = {} } = scenario;
  const { information = 'reports', latency } = coordination;
  const balancer = dice.pick('steal', 'push', information === 'reports' ? 'central' : 'steal');
  // A case with a long latency lasts long, and would be all timers.
  const interval = Number(latency) > 10 ? dice.pick(50, 300) : dice.pick(1, 3, 10);
  const balancing = { interval, ...(balancer !== 'central' && { partner: dice.pick('random', 'nearest') }) };
  const costs = {
    ...(dice.chance(0.4) && { move: dice.pick(0, 0.3, 2) }),
    ...(dice.chance(0.4) && { moveCost: dice.pick(0.25, 2) }),
  };
  return {
    ...scenario,
    policy: { ...policy, ...(!hasOwnHandlers && { balancer, balancing }) },
    overheads: { ...overheads, ...costs },
    coordination: {
      ...coordination,
      ...(dice.chance(0.6) && { poolLatency: dice.pick(0.000001, 0.5, 1, 6) }),
    },
  };
}
