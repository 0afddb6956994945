/** The runs that `--cost` compares: free coordination, and then the scenario's causes of cost, one at a time. */
import { toUnits } from '../kernel/ticks.js';
import { parametersOf } from '../model/parameters.js';
import type { Protocol } from '../placement/policy.js';
import { checkCoordination } from '../scenario/conflicts/coordination.js';
import { checkMemory } from '../scenario/conflicts/memory.js';
import type { Plan } from '../scenario/plan.js';
import { withUnit } from '../scenario/time-unit.js';
import { coordinationSchema } from '../schema/coordination.js';
import { faultsSchema } from '../schema/faults.js';
import type { Scenario } from '../schema/scenario.js';
import { SettingError } from '../support/errors.js';
import { formatNumber } from '../support/words.js';

/** In the order in which they are added. Faults and reading need a latency, so they come after it. */
export const CAUSES = [
  'structure',
  'information',
  'latency',
  'decisionTime',
  'messageTime',
  'faults',
] as const;
export type Cause = (typeof CAUSES)[number];

/** A protocol's messages need time to travel, so its runs have this latency in place of none. */
const LEAST_LATENCY_TICKS = 1;

export interface PlannedStep {
  name: Cause;
  description: string;
  /** With this cause and all before it, or the reason why that cannot be run. */
  plan: Plan | SettingError;
}

export interface CostPlan {
  /** The scenario's own plan if it has no cause. */
  free: Plan;
  /** The last has the scenario's own plan. */
  steps: PlannedStep[];
  hasProtocol: boolean;
  /** Whether the coordinators learn the loads from the user's handlers, which cannot be run without that. */
  keepsInformation: boolean;
}

/** `handlers` are those of the user's policy, if it has any. */
export function costPlanOf(plan: Plan, handlers: Protocol = {}): CostPlan {
  const { protocol, information } = plan.parameters;
  const hasProtocol =
    protocol.inPools || information === 'protocol' || Boolean(handlers.pool ?? handlers.coordinator);
  const keepsInformation = information === 'protocol' && handlers.coordinator !== undefined;
  const leastTicks = hasProtocol ? LEAST_LATENCY_TICKS : 0;
  const free: Scenario = {
    ...plan.scenario,
    coordination: coordinationSchema.parse({
      latency: toUnits(leastTicks),
      information: keepsInformation ? 'protocol' : 'reports',
    }),
    faults: faultsSchema.parse({}),
  };
  const present = causesOf(plan, leastTicks, keepsInformation);
  const steps = present.map((name) => ({
    name,
    description: describeCause(name, plan.scenario),
    plan: name === present.at(-1) ? plan : planOrRefusal(plan, withCausesThrough(name, free, plan.scenario)),
  }));
  return { free: steps.length > 0 ? planWith(plan, free) : plan, steps, hasProtocol, keepsInformation };
}

/** Goes by the parameters, in which a key that has no effect leaves no mark. */
export function causesOf({ parameters }: Plan, leastTicks = 0, keepsInformation = false): Cause[] {
  const { root, information, countInFlight, latencyTicks, poolLatencyTicks, decisionTicks } = parameters;
  const hasOtherLoads = information === 'reports' ? parameters.reportTicks > 0 : !keepsInformation;
  const isPresent: Record<Cause, boolean> = {
    structure: parameters.coordinators > 1 || root !== null,
    // With no latency and fresh reports nothing is in flight, so `countInFlight` then counts with the latency.
    information: information !== 'none' && (hasOtherLoads || (leastTicks > 0 && !countInFlight)),
    latency: Math.max(latencyTicks, poolLatencyTicks, root?.latencyTicks ?? 0) > leastTicks,
    decisionTime: Math.max(decisionTicks, root?.decisionTicks ?? 0) > 0,
    messageTime: parameters.messageTicks > 0,
    faults: parameters.faults !== null,
  };
  return CAUSES.filter((cause) => isPresent[cause]);
}

type Coordination = Scenario['coordination'];

/** The cause with which each key is added. */
const CAUSE_OF_KEY: Record<Exclude<keyof Coordination, 'root'>, Cause> = {
  coordinators: 'structure',
  structure: 'structure',
  arrivalShares: 'structure',
  information: 'information',
  loadInterval: 'information',
  countInFlight: 'information',
  probes: 'information',
  latency: 'latency',
  poolLatency: 'latency',
  probeTimeout: 'latency',
  decisionTime: 'decisionTime',
  messageTime: 'messageTime',
};

/** A root cannot work without its summaries, so they are part of the structure. */
const CAUSE_OF_ROOT_KEY: Record<keyof Coordination['root'], Cause> = {
  summaryInterval: 'structure',
  latency: 'latency',
  decisionTime: 'decisionTime',
};

/** Faults come last, and so are only ever in the scenario's own run. */
function withCausesThrough(last: Cause, free: Scenario, { coordination: own }: Scenario): Scenario {
  const added = <Keys extends object>(keys: Keys, causes: Partial<Record<string, Cause>>): Partial<Keys> =>
    Object.fromEntries(
      Object.entries(keys).filter(([key]) => CAUSES.indexOf(causes[key] ?? 'faults') <= CAUSES.indexOf(last)),
    ) as Partial<Keys>;
  const root = { ...free.coordination.root, ...added(own.root, CAUSE_OF_ROOT_KEY) };
  return { ...free, coordination: { ...free.coordination, ...added(own, CAUSE_OF_KEY), root } };
}

/** The machine and the jobs stay as they were read. */
function planWith(plan: Plan, scenario: Scenario): Plan {
  const waitOf = ({ coordination }: Scenario): number => coordination.latency + coordination.decisionTime;
  const { from, to } = plan.expectedSpan;
  return {
    ...plan,
    scenario,
    parameters: parametersOf(scenario, plan.machine.processors, plan.jobs),
    // This sets the times at which saturation is looked for, which must be those of a run by itself.
    expectedSpan: { from, to: to - waitOf(plan.scenario) + waitOf(scenario) },
  };
}

/** Many shared coordinators may be possible with probes, but not with the reports that they have before that step. */
function planOrRefusal(plan: Plan, scenario: Scenario): Plan | SettingError {
  try {
    checkCoordination(scenario, plan.machine);
    checkMemory(scenario, plan.machine.processors, plan.poolSizes.length, plan.platform);
    return planWith(plan, scenario);
  } catch (error) {
    if (error instanceof SettingError) return error;
    throw error;
  }
}

function describeCause(cause: Cause, scenario: Scenario): string {
  const { structure, coordinators, information, loadInterval } = scenario.coordination;
  const reports =
    loadInterval > 0 && information === 'reports'
      ? `stale reports, every ${withUnit(loadInterval, scenario)}`
      : 'uncounted threads in flight';
  return {
    structure:
      structure === 'tree'
        ? 'a tree of coordinators'
        : `${formatNumber(coordinators)} ${structure} coordinators`,
    information: {
      reports,
      probes: 'loads from probes',
      tokens: 'loads from tokens',
      protocol: scenario.coordination.countInFlight ? 'no news of the loads' : reports,
    }[information],
    latency: 'message latency',
    decisionTime: 'decision time',
    messageTime: 'reading messages',
    faults: 'faults',
  }[cause];
}
