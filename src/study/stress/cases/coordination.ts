import type { Dice, Section } from './dice.js';
import type { Has } from './features.js';

type Coordination = Section<'coordination'>;

/** Each actor has at most three windows that repeat, each for a quarter of the time, and so is free for this part of it. */
const LEAST_FREE_PART = 0.25;

/** `pace` stretches the times of a case whose messages are slow, or that has many pools to send them. */
export function drawCoordination(dice: Dice, has: Has, pools: number, pace: number): Coordination {
  const latency = has('latency') ? pace * dice.pick(0.000001, 0.5, 1, 1, 2.5) : 0;
  // Without periodic reports, a job could wait for ever for one that was lost.
  const isPeriodic = has('periodic reports') || (has('when-idle') && has('loss', 'cuts'));
  // So could it if faults fell on every report, which they cannot if the two are out of step.
  const stretch = has('when-idle') && has('cuts', 'paused pools') ? 1.01 : 1;
  const loadInterval = isPeriodic ? stretch * pace * dice.pick(1, 3, 7, 60) : 0;
  const coordination: Coordination = {
    latency,
    loadInterval,
    decisionTime: has('decision time') ? dice.pick(0.5, 3) : 0,
    countInFlight: has('when-idle') || dice.chance(0.75),
    information: drawInformation(dice, has),
    ...drawStructure(dice, has, pools),
  };
  if (has('probes') && dice.chance(0.5)) coordination.probes = dice.between(1, 3);
  if (has('probe timeouts')) coordination.probeTimeout = latency * dice.pick(1, 2, 3);
  if (has('reading time')) {
    // A coordinator that cannot read its periodic messages as fast as they come would never end the case.
    const period = has('hasPoolHandlers', 'hasCoordinatorHandlers') ? 0.05 * pools : loadInterval || Infinity;
    coordination.messageTime = Math.min(
      dice.pick(0.001, 0.25, 0.5, 1, 1),
      (0.8 * LEAST_FREE_PART * period) / pools,
    );
  }
  return coordination;
}

function drawInformation(dice: Dice, has: Has): Coordination['information'] {
  if (has('probes')) return 'probes';
  if (has('tokens')) return 'tokens';
  const mayUseProtocol = has('hasCoordinatorHandlers') && !has('when-idle');
  return has('setsBeliefs') || (mayUseProtocol && dice.chance(0.4)) ? 'protocol' : 'reports';
}

function drawStructure(dice: Dice, has: Has, pools: number): Coordination {
  if (!has('shared coordinators', 'partitioned coordinators', 'tree')) return {};
  const isShared = has('shared coordinators');
  const coordinators = dice.pick(...[2, 3, 4, 5].filter((count) => isShared || pools % count === 0));
  if (has('tree')) {
    const root = {
      latency: dice.pick(0, 1, 30),
      decisionTime: dice.pick(0, 0.5),
      summaryInterval: dice.pick(1, 5, 50),
    };
    return { structure: 'tree', coordinators, root };
  }
  const arrivalShares = Array.from({ length: coordinators }, () => dice.pick(1, 1, 5));
  return {
    structure: isShared ? 'shared' : 'partitioned',
    coordinators,
    ...(dice.chance(0.3) && { arrivalShares }),
  };
}
