import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { Dice, Section } from './dice.js';

type Outages = NonNullable<Section<'faults'>['cuts']>;

/** An actor has at most three windows that repeat, each for a quarter of the time, and so is free for this part of it. */
const LEAST_FREE_PART = 0.25;

/** Makes a case's messages fail and cost time. It must have a latency. */
export function withFaults(
  dice: Dice,
  scenario: ScenarioInput,
  pools: number,
  hasOwnHandlers: boolean,
): ScenarioInput {
  const { policy = {}, coordination = {} } = scenario;
  const { coordinators = 1, information } = coordination;
  const latency = Number(coordination.latency);
  // A case with a long latency lasts long, so all else is stretched with it.
  const scale = latency > 10 ? 30 : 1;
  const followsClock = policy.inPool === 'gang' || policy.dynamicParallelism;

  const drawOutages = (mayHitPools: boolean): Outages =>
    Array.from({ length: dice.between(1, 3) }, () => {
      const length = scale * dice.pick(0.5, 1, 3, 20);
      return {
        // The lowest-numbered pools win ties, and have the most to lose.
        ...(mayHitPools && dice.chance(0.65)
          ? { pool: dice.pick(0, dice.between(0, pools - 1)) }
          : { coordinator: dice.between(0, coordinators - 1) }),
        at: scale * dice.pick(0, dice.between(1, 10), dice.between(1, 40)),
        for: length,
        ...(dice.chance(0.5) && { every: length * dice.pick(4, 7) }),
      };
    });
  const faults = {
    ...(dice.chance(0.5) && { loss: dice.pick(0.05, 0.4) }),
    ...(dice.chance(0.3) && { resendAfter: scale * dice.pick(0.5, 9) }),
    ...(dice.chance(0.4) && { jitter: scale * dice.pick(0.2, 4) }),
    ...(dice.chance(0.5) && { cuts: drawOutages(true) }),
    ...(dice.chance(0.7) && { pauses: drawOutages(!followsClock) }),
  };

  // Without periodic reports, a job could wait for ever for one that was lost.
  const needsRepeats = policy.admission === 'when-idle' && (faults.loss || faults.cuts);
  const loadInterval = scale * (Number(coordination.loadInterval) || (needsRepeats ? 7 : 0));
  // A coordinator that cannot read its periodic messages as fast as they come would never end the case.
  const longestReading = hasOwnHandlers ? 0.01 : (0.8 * LEAST_FREE_PART * (loadInterval || Infinity)) / pools;
  const messageTime = dice.pick(0, 0, ...[0.001, 0.25, 1].filter((time) => time <= longestReading));
  const probeTimeout = information === 'probes' && dice.chance(0.7) && latency * dice.pick(1, 2, 3);
  return {
    ...scenario,
    coordination: {
      ...coordination,
      loadInterval,
      ...(messageTime > 0 && { messageTime }),
      ...(probeTimeout && { probeTimeout }),
    },
    faults,
  };
}
