/** The library. Whatever is exported here must keep working in every later release. */

export type {
  ActorAddress,
  Allocation,
  Allocation as Share,
  CoordinatorHandlers,
  CoordinatorSelf,
  ForkDecision,
  ForkingJob,
  HomeDecision,
  Loads,
  PlacedJob,
  Policy,
  PolicyParams,
  PolicySource,
  PoolHandlers,
  PoolSelf,
  PriorityDecision,
  Protocol,
  QueuedThread,
  TimedLoads,
} from './core/placement/policy.js';
export type { Cost, CostStep } from './core/run/cost.js';
export type { Explanation } from './core/run/explain.js';
export type { FullOptions as RunOptions, FullResult as RunResult } from './core/run/full-result.js';
export type { Progress } from './core/run/options.js';
export type { Scenario, ScenarioInput } from './core/schema/scenario.js';
export type { JobRecord } from './core/statistics/result.js';
export { InputError, RunError } from './core/support/errors.js';
export type { Warning } from './core/support/warning.js';
export type { LoadOptions } from './library/load-scenario.js';
export { loadScenario } from './library/load-scenario.js';
export type { SimulationEvents } from './library/simulation.js';
export { run, Simulation } from './library/simulation.js';
export type { SweepEvents, SweepOptions } from './library/sweep.js';
export { Sweep, sweep } from './library/sweep.js';
export type { Metric } from './study/sweep/metrics.js';
export type { SweepProgress } from './study/sweep/run-sweep.js';
export type { SweepOutcome, SweepPoint } from './study/sweep/types.js';
