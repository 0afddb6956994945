/** Small scenarios that are hard on synchronisation and placement. Each depends on the seed and its number alone. */

import { randomStream } from '../../core/kernel/random.js';
import { HOME_RULES } from '../../core/schema/policy.js';
import type { ScenarioInput } from '../../core/schema/scenario.js';
import { sum } from '../../core/support/sum.js';
import { withBalancing } from './cases/balancing.js';
import { withBandwidth } from './cases/bandwidth.js';
import { drawCoordination } from './cases/coordination.js';
import { Dice, type Section } from './cases/dice.js';
import { withFaults } from './cases/faults.js';
import { drawMachine } from './cases/machine.js';
import { type DrawnMechanisms, drawMechanisms } from './cases/mechanisms.js';
import { hasHandlers, type PolicyNeeds } from './cases/needs.js';
import { drawList, drawLoad } from './cases/workload.js';

/** Some cases have many pools and no mechanisms, which chance would seldom give. */
const CASES_FOR_EACH_WITH_MANY_POOLS = 12;

/** `needs` is left out if there is no user's policy. */
export function hardCase(seed: number, index: number, needs?: PolicyNeeds): ScenarioInput {
  const dice = new Dice(randomStream(seed, index, 'stress'));
  const hasManyPools = index % CASES_FOR_EACH_WITH_MANY_POOLS === CASES_FOR_EACH_WITH_MANY_POOLS - 1;
  const movesThreads = dice.chance(0.35) || hasHandlers(needs);
  const hasFaults = dice.chance(0.4);
  // A user's handlers may count on there being another pool. Ten can be cut into five groups.
  const fewPools = dice.chance(0.1) ? 10 : dice.between(needs?.hasPoolHandlers ? 2 : 1, 6);
  const machine = drawMachine(dice, hasManyPools ? dice.between(32, 34) : fewPools);
  const processors = sum(machine.sizes);
  const timeSlice = dice.pick(0.25, 1, 1, 3, 10, 'none');
  const mechanisms: DrawnMechanisms =
    !hasManyPools && dice.chance(0.7)
      ? drawMechanisms(dice, machine, {
          hasSlices: timeSlice !== 'none',
          hasPriority: needs?.hasPriority ?? false,
          movesThreads,
        })
      : { workload: {}, policy: {} };
  // With many pools and free coordination, the inline engine asks for loads.
  const { coordination, admission } =
    hasManyPools && !movesThreads && !hasFaults
      ? { coordination: {}, admission: 'immediate' as const }
      : drawCoordination(dice, { pools: machine.sizes.length, mechanisms, movesThreads, hasFaults, needs });
  // Whole numbers and free switches make many things happen in the same instant.
  const favoursTies = dice.chance(0.5);
  const isListed = dice.chance(0.75);

  let scenario: ScenarioInput = {
    name: `stress-${seed}-${index}`,
    system: machine.system,
    workload: {
      initWork: dice.pick(0, 1, 1, 4),
      finalWork: dice.pick(0, 1, 1, 4),
      spread: favoursTies ? 0 : dice.pick(0, 1, 100),
      ...(isListed
        ? drawList(dice, processors, favoursTies, Boolean(mechanisms.workload.classes))
        : drawLoad(dice, processors)),
      ...mechanisms.workload,
    },
    policy: {
      home: dice.pick('least-loaded', 'least-claimed', ...HOME_RULES),
      spanning: dice.pick('none', 0.4, 0.8, 1.5, 'unlimited'),
      ...(machine.system.topology && { spanTo: dice.pick('least-loaded', 'nearest', 'nearest') }),
      minParallelism: dice.pick(0, 0.3, 0.5, 1),
      ties: dice.pick('lowest', 'lowest', 'random'),
      admission,
      timeSlice,
      ...mechanisms.policy,
    },
    overheads: drawOverheads(dice, favoursTies, isListed && Boolean(mechanisms.policy.dynamicParallelism)),
    coordination,
    run: { seed: dice.between(0, 999_999), jobs: dice.between(5, 30), warmup: dice.pick(0, 5) },
  };
  if (movesThreads) scenario = withBalancing(dice, scenario, hasHandlers(needs));
  else if (mechanisms.policy.inPool === 'fluid' && dice.chance(0.5))
    scenario = withBandwidth(dice, scenario, processors);
  return hasFaults ? withFaults(dice, scenario, machine.sizes.length, hasHandlers(needs)) : scenario;
}

function drawOverheads(dice: Dice, favoursTies: boolean, hasReviews: boolean): Section<'overheads'> {
  // A switch that outlasts the time between two reviews.
  if (hasReviews && dice.chance(0.4)) return { cacheLoad: 8, sameJobFraction: dice.pick(0, 1) };
  return favoursTies ? { model: 'none' } : { threshold: dice.pick(0, 2, 10) };
}
