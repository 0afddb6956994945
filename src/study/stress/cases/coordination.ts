import type { Dice, Section } from './dice.js';
import type { DrawnMechanisms } from './mechanisms.js';
import type { PolicyNeeds } from './needs.js';

type Coordination = Section<'coordination'>;
type Admission = NonNullable<Section<'policy'>['admission']>;

/** What the rest of a case has, which rules out some ways of coordinating it. */
export interface Constraints {
  pools: number;
  mechanisms: DrawnMechanisms;
  movesThreads: boolean;
  hasFaults: boolean;
  /** Undefined without a user's policy. A batch queue chooses the processors itself, and would never call one. */
  needs: PolicyNeeds | undefined;
}

export function drawCoordination(
  dice: Dice,
  constraints: Constraints,
): { coordination: Coordination; admission: Admission } {
  const { mechanisms, movesThreads, hasFaults, needs } = constraints;
  const { workload, policy } = mechanisms;
  const costs = drawCosts(dice, movesThreads || hasFaults);
  const needsReports = policy.inPool === 'gang' || policy.resizePools;
  const mayHoldProcessors = !(
    needsReports ||
    policy.dynamicParallelism ||
    workload.classes ||
    movesThreads ||
    needs
  );
  if (dice.chance(0.25) && mayHoldProcessors)
    return { coordination: costs, admission: dice.pick('fcfs', 'easy') };

  const structure = dice.chance(0.65) ? drawStructure(dice, constraints) : {};
  const information = drawInformation(
    dice,
    constraints,
    Boolean(needsReports) || structure.structure === 'tree',
  );
  const probes = information === 'probes' && dice.chance(0.5) ? { probes: dice.between(1, 3) } : {};
  const mayWait = information === 'reports' && costs.countInFlight;
  return {
    coordination: { ...costs, ...structure, information, ...probes },
    admission: mayWait && dice.chance(0.3) ? 'when-idle' : 'immediate',
  };
}

function drawInformation(
  dice: Dice,
  { mechanisms, needs }: Constraints,
  needsReports: boolean,
): Coordination['information'] {
  // A coordinator's handlers may read its loads, of which probes and tokens keep none.
  if (needs?.hasCoordinatorHandlers) return dice.chance(0.4) || needs.setsBeliefs ? 'protocol' : 'reports';
  if (needsReports) return 'reports';
  return dice.pick('reports', 'reports', 'probes', mechanisms.workload.classes ? 'probes' : 'tokens');
}

function drawCosts(dice: Dice, needsLatency: boolean): Coordination {
  return {
    latency: !needsLatency && dice.chance(0.6) ? 0 : dice.pick(0.000001, 0.5, 1, 1, 2.5, 200),
    decisionTime: dice.pick(0, 0, 0.5, 3),
    loadInterval: dice.pick(0, 0, 1, 7, 500),
    countInFlight: dice.chance(0.6),
  };
}

function drawStructure(dice: Dice, { pools, mechanisms: { workload, policy } }: Constraints): Coordination {
  const structure = dice.pick('shared', 'partitioned', 'tree');
  const isShared = structure === 'shared';
  const counts = [2, 3, 4, 5].filter((count) => isShared || pools % count === 0);
  const mustBeOne = policy.resizePools || (isShared ? policy.inPool === 'gang' : workload.classes);
  const coordinators = mustBeOne || counts.length === 0 ? 1 : dice.pick(...counts);
  if (structure === 'tree') {
    const root = {
      latency: dice.pick(0, 1, 30),
      decisionTime: dice.pick(0, 0.5),
      summaryInterval: dice.pick(1, 50),
    };
    return { structure, coordinators, root };
  }
  const arrivalShares = Array.from({ length: coordinators }, () => dice.pick(1, 1, 5));
  return { structure, coordinators, ...(dice.chance(0.3) && { arrivalShares }) };
}
