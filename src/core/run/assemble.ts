/** Puts together the control plane that a plan calls for. */
import type { PoolSetup } from '../engines/pool-setup.js';
import { jobKey } from '../kernel/draws.js';
import type { Network } from '../kernel/logical-process.js';
import { randomStream } from '../kernel/random.js';
import { AddressMap } from '../model/address-map.js';
import { Arrivals, byShares, type CoordinatorChoice, inTurn } from '../model/arrivals.js';
import { ControlPlane } from '../model/control-plane.js';
import { type ControlEnvironment, CoordinatorContext } from '../model/coordinator/context.js';
import { JobTable } from '../model/coordinator/job-table.js';
import { Root } from '../model/coordinator/root.js';
import type { ModelMessage } from '../model/messages.js';
import { overheadModelOf } from '../model/overheads.js';
import type { Policy } from '../placement/policy.js';
import { rankingOf } from '../placement/ranking.js';
import type { Plan } from '../scenario/plan.js';
import type { ChartRunner } from '../statechart/chart.js';
import { sum } from '../support/sum.js';
import { GeneratedJobs } from '../workload/generated-jobs.js';
import type { JobSource } from '../workload/job-source.js';
import { ListedJobs } from '../workload/listed-jobs.js';
import { buildCoordinator, type Streams } from './build-coordinator.js';

function streamsOf({ scenario }: Plan, replication: number): Streams {
  return (name) => randomStream(scenario.run.seed, replication, name);
}

export function jobSourceOf(plan: Plan, replication: number): JobSource {
  const { scenario, machine, jobs } = plan;
  const stream = streamsOf(plan, replication);
  return jobs
    ? new ListedJobs(jobs, stream('keys'))
    : new GeneratedJobs(scenario.workload, machine.processors, stream);
}

export function poolSetupOf(plan: Plan, replication: number): PoolSetup {
  const key = jobKey(streamsOf(plan, replication)('pools')());
  return { parameters: plan.parameters, sizes: plan.poolSizes, key };
}

export interface ControlOptions {
  replication: number;
  source: JobSource;
  network: Network<ModelMessage>;
  runChart: ChartRunner;
  /** Makes a user's policy afresh for a coordinator. */
  makePolicy: ((clock: { readonly now: number }) => Policy) | undefined;
  /** Whether the pools are to be told each job's arrival and class. */
  sendsOrigin?: boolean;
}

export function controlPlaneOf(plan: Plan, options: ControlOptions): ControlPlane {
  const { scenario, machine, parameters, poolSizes } = plan;
  const { replication, source, network, runChart, makePolicy, sendsOrigin = false } = options;
  const stream = streamsOf(plan, replication);
  const addresses = new AddressMap(poolSizes.length, parameters);
  const jobs = new JobTable(parameters, machine.processors);
  const environment = { parameters, addresses, runChart, network, jobs };
  const common = {
    plan,
    sendsOrigin,
    sizes: [...poolSizes],
    overheads: overheadModelOf(scenario.overheads, machine),
  };

  const coordinators = Array.from({ length: parameters.coordinators }, (_, number) => {
    const context = new CoordinatorContext(addresses.firstCoordinator + number, environment);
    const ownStream: Streams = (name) => stream(number === 0 ? name : `${name}/${number}`);
    return buildCoordinator(context, { ...common, stream: ownStream, policy: makePolicy?.(context) });
  });
  const root = rootOf(plan, environment, stream);
  const arrivals = new Arrivals(
    environment,
    source,
    plan.classes,
    root ? null : coordinatorChoiceOf(plan, stream),
  );
  return new ControlPlane(environment, arrivals, root, coordinators);
}

function coordinatorChoiceOf({ scenario }: Plan, stream: Streams): CoordinatorChoice {
  const { arrivalShares, coordinators } = scenario.coordination;
  return arrivalShares ? byShares(arrivalShares, stream('coordinators')) : inTurn(coordinators);
}

function rootOf(
  { scenario, parameters, poolSizes }: Plan,
  environment: ControlEnvironment,
  stream: Streams,
): Root | null {
  if (!parameters.root) return null;
  const { addresses } = environment;
  const groupSizes = Array.from({ length: parameters.coordinators }, (_, group) => {
    const { first, count } = addresses.poolsOf(group);
    return sum(poolSizes.slice(first, first + count));
  });
  const ranking = rankingOf(
    groupSizes.length,
    scenario.policy.ties === 'random' ? stream('root ties') : undefined,
  );
  const context = new CoordinatorContext(addresses.root, environment);
  return new Root(context, parameters.root.decisionTicks, groupSizes, ranking);
}
