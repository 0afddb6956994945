import { type Random, randomStream } from '../kernel/random.js';
import type { Clock, GuardedPolicy } from '../placement/guarded.js';
import type { PolicySource } from '../placement/policy.js';
import type { Scenario } from '../schema/scenario.js';
import type { ChartRunner } from '../statechart/chart.js';
import type { Machine } from '../topology/machine.js';
import type { JobClass } from '../workload/classes.js';
import { GeneratedJobs } from '../workload/generated-jobs.js';
import type { JobList } from '../workload/job-list.js';
import type { JobSource } from '../workload/job-source.js';
import { ListedJobs } from '../workload/listed-jobs.js';
import type { ModelParameters } from './parameters.js';

/** What the actors need of a plan. */
export interface ModelPlan {
  scenario: Scenario;
  parameters: ModelParameters;
  machine: Machine;
  poolSizes: readonly number[];
  classes: readonly JobClass[];
  jobs?: JobList;
}

/** A user's policy. Each actor that uses it makes its own, so that its state does not depend on the engine. */
export interface UserPolicy {
  source: PolicySource;
  /** Makes it for a coordinator. It is left out on a worker, where no coordinator uses a user's rules. */
  makeForCoordinator?: (clock: Clock) => GuardedPolicy;
  /** Whether it has a part that runs in the coordinators, and one that runs in the pools. */
  isInCoordinators: boolean;
  isInPools: boolean;
  hasPriority: boolean;
}

/** All that is needed to make the actors of one replication. */
export interface ModelSetup {
  plan: ModelPlan;
  replication: number;
  runChart: ChartRunner;
  policy?: UserPolicy;
}

export type Streams = (name: string) => Random;

export function streamsOf({ scenario }: ModelPlan, replication: number): Streams {
  return (name) => randomStream(scenario.run.seed, replication, name);
}

export function jobSourceOf(plan: ModelPlan, replication: number): JobSource {
  const { scenario, machine, jobs } = plan;
  const stream = streamsOf(plan, replication);
  return jobs
    ? new ListedJobs(jobs, stream('keys'))
    : new GeneratedJobs(scenario.workload, machine.processors, stream);
}
