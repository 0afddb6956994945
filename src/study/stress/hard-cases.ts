/** Small scenarios that are hard on synchronisation and placement. Each depends on the seed and its number alone. */

import { randomStream } from '../../core/kernel/random.js';
import { HOME_RULES } from '../../core/schema/policy.js';
import type { ScenarioInput } from '../../core/schema/scenario.js';
import { withBalancing } from './cases/balancing.js';
import { withBandwidth } from './cases/bandwidth.js';
import { drawCoordination } from './cases/coordination.js';
import { Dice, type Section } from './cases/dice.js';
import { drawFaults } from './cases/faults.js';
import { drawFeatures, type Has, MOVERS } from './cases/features.js';
import { drawMachine } from './cases/machine.js';
import { drawMechanisms } from './cases/mechanisms.js';
import type { PolicyNeeds } from './cases/needs.js';
import { drawList, drawLoad } from './cases/workload.js';

export const DEFAULT_GENERATED_CASES = 300;

/** `needs` is left out if there is no user's policy. */
export function hardCase(seed: number, index: number, needs?: PolicyNeeds): ScenarioInput {
  const dice = new Dice(randomStream(seed, index, 'stress'));
  const has = drawFeatures(dice, seed + index, needs);
  const { system, sizes } = drawMachine(dice, has);
  const mechanisms = drawMechanisms(dice, has, sizes.length);
  // Whole numbers and free switches make many things happen in the same instant.
  const favoursTies = dice.chance(0.5);
  const pace = !has('generated jobs') && dice.chance(0.1) ? 20 : has('many pools') ? 4 : 1;
  const mostThreads = threadAllowance(has, mechanisms.policy.timeSlice);

  let scenario: ScenarioInput = {
    name: `stress-${seed}-${index}`,
    system,
    workload: {
      initWork: dice.pick(0, 0, 1, 1, 4),
      finalWork: dice.pick(0, 0, 1, 1, 4),
      spread: favoursTies ? 0 : dice.pick(0, 0, 1, 1, 100),
      ...(has('generated jobs')
        ? drawLoad(dice, sizes)
        : drawList(dice, has, { sizes, favoursTies, mostThreads })),
      ...mechanisms.workload,
    },
    policy: { ...drawPlacement(dice, has), ...mechanisms.policy },
    overheads: drawOverheads(dice, favoursTies, has('process control') && !has('generated jobs')),
    coordination: drawCoordination(dice, has, sizes.length, pace),
    run: { seed: dice.between(0, 999_999), jobs: dice.between(5, 30), warmup: dice.pick(0, 5) },
  };
  if (has(...MOVERS)) scenario = withBalancing(dice, has, scenario, pace);
  if (has('bandwidth')) scenario = withBandwidth(dice, scenario, sizes);
  return { ...scenario, faults: drawFaults(dice, has, scenario, sizes.length, pace) };
}

/** A thread costs time for each slice, phase, wait and move. */
function threadAllowance(has: Has, timeSlice: number | 'none'): number {
  if (has('fluid pools') && has('large pools') && !has('phases', 'I/O', ...MOVERS)) return 15_000;
  const plain = has('fluid pools') || timeSlice === 'none' ? 1000 : 300 * Math.min(3, timeSlice);
  return (plain * (has('large pools', 'many pools') ? 3 : 1)) / (has('phases', 'I/O', ...MOVERS) ? 3 : 1);
}

function drawPlacement(dice: Dice, has: Has): Section<'policy'> {
  return {
    home: dice.pick('least-loaded', 'least-loaded', 'least-claimed', ...HOME_RULES),
    spanning: dice.pick('none', 0.4, 0.8, 1.5, 'unlimited'),
    ...(has('topology') && { spanTo: dice.pick('least-loaded', 'nearest', 'nearest') }),
    // Only a thread that waits can move.
    minParallelism: has(...MOVERS) ? dice.pick(0.5, 1, 1) : dice.pick(0, 0.3, 0.5, 1, 1),
    ties: dice.pick('lowest', 'lowest', 'lowest', 'random'),
    admission: has('batch queue') ? dice.pick('fcfs', 'easy') : has('when-idle') ? 'when-idle' : 'immediate',
  };
}

function drawOverheads(dice: Dice, favoursTies: boolean, hasReviews: boolean): Section<'overheads'> {
  // A switch that outlasts the time between two reviews.
  if (hasReviews && dice.chance(0.4)) return { cacheLoad: 8, sameJobFraction: dice.pick(0, 1) };
  return favoursTies ? { model: 'none' } : { threshold: dice.pick(0, 2, 10) };
}
