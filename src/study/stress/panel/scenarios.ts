/** The ordinary scenarios on which a policy is compared with the built-in rule. The built-in rule copes with each. */
import type { ScenarioInput } from '../../../core/schema/scenario.js';
import type { PolicyNeeds } from '../cases/needs.js';

/** A policy that reads a report's age can tell a silent pool from an idle one only if reports are periodic. */
const NETWORK = { latency: 0.5, loadInterval: 10 };

/** A third of the way through the run. One pool is cut off, and then another is paused. */
const FAULT = { at: 12_000, for: 600 };

/** What sets each apart from 80 processors in four pools, at 60% load. */
const DIFFERENCES: Record<string, ScenarioInput> = {
  'fresh loads': { workload: { load: 0.7 } },
  'stale loads': { coordination: { ...NETWORK, loadInterval: 100 } },
  bursts: { workload: { load: 0.5, arrivalCv: 2, workCv: 1 } },
  'unequal pools': { system: { pools: [14, 18, 22, 26] }, workload: { load: 0.5 } },
  'wide jobs': { workload: { load: 0.5, meanParallelism: 28 }, run: { jobs: 1000 } },
  'a fault that ends': {
    coordination: NETWORK,
    faults: { cuts: [{ pool: 1, ...FAULT }], pauses: [{ pool: 2, ...FAULT, at: FAULT.at + FAULT.for }] },
  },
};

export const PANEL_NAMES = Object.keys(DIFFERENCES);

export function panelScenario(name: string, seed: number, needs: PolicyNeeds): ScenarioInput {
  const {
    system = { processors: 80, poolSize: 20 },
    workload,
    coordination,
    faults,
    run,
  } = DIFFERENCES[name];
  const needsLatency = needs.hasPoolHandlers || needs.hasCoordinatorHandlers;
  return {
    name,
    system,
    workload: { load: 0.6, meanParallelism: 8, ...workload },
    // Long slices make the runs quick, and still give a priority something to decide.
    policy: { timeSlice: 40 },
    coordination: {
      ...(needsLatency && NETWORK),
      ...coordination,
      ...(needs.setsBeliefs && { information: 'protocol' }),
    },
    faults,
    run: { seed, jobs: 2000, warmup: 50, ...run },
  };
}
