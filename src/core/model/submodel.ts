import type { LogicalProcess } from '../kernel/logical-process.js';
import { jobKey } from '../kernel/random.js';
import { Faults } from '../network/faults.js';
import { Network } from '../network/network.js';
import { rankingOf } from '../placement/ranking.js';
import { sum } from '../support/sum.js';
import { ActorContext, type Environment } from './actor-context.js';
import { type ActorSet, AddressMap, numbersIn } from './address-map.js';
import { Arrivals, byShares, inTurn } from './arrivals.js';
import { buildCoordinator } from './coordinator/build-coordinator.js';
import { CoordinatorContext } from './coordinator/context.js';
import type { Coordinator } from './coordinator/coordinator.js';
import { Root } from './coordinator/root.js';
import { type EndedJob, Ledger } from './ledger.js';
import type { ControlTotals, JobEvent } from './measurements.js';
import type { Body, ModelMessage } from './messages.js';
import type { Observer } from './observations.js';
import { overheadModelOf } from './overheads.js';
import { buildPool } from './pool/build-pool.js';
import { PoolContext } from './pool/context.js';
import { SpareThreads } from './pool/entities.js';
import type { Pool } from './pool/pool.js';
import { jobSourceOf, type ModelSetup, streamsOf } from './setup.js';

/** What an engine does for the actors on a thread. */
export interface EngineServices {
  /** Whether a stretch of steps that nothing outside can see may be taken as one. */
  takesShortCuts: boolean;
  deliver(message: ModelMessage): void;
  /** Takes a job whose measurements are final to the statistics. */
  retire(job: EndedJob): void;
  /** Takes what a pool measures to the ledger of another thread. Only a thread that has no coordinator needs it. */
  forward?(event: JobEvent): void;
}

/** Room is made for one job to every so many processors, which is more than a stable machine holds. */
const PROCESSORS_FOR_A_JOB = 4;
const FEWEST_JOBS_HELD = 64;

/** The actors that one thread runs, with their ledger: the whole model, or a part of it. */
export class Submodel {
  readonly addresses: AddressMap;
  readonly ledger: Ledger;
  readonly pools: readonly Pool[];
  readonly coordinators: readonly Coordinator[];
  private readonly root: Root | null;
  private readonly arrivals: Arrivals | null;

  constructor(setup: ModelSetup, engine: EngineServices, actors?: ActorSet) {
    const { plan, runChart } = setup;
    const { parameters } = plan;
    const addresses = new AddressMap(plan.poolSizes.length, parameters);
    const own = actors ?? addresses.everyone;
    const faults = parameters.faults && {
      ...parameters.faults,
      cuts: addresses.byAddress(parameters.faults.cuts),
      pauses: addresses.byAddress(parameters.faults.pauses),
    };
    const network = new Network(
      addresses,
      engine.deliver,
      faults && new Faults(faults, keyOf(setup, 'faults'), addresses.size),
    );
    const environment = { parameters, addresses, runChart, network, pauses: faults?.pauses ?? new Map() };
    const ledger = new Ledger(parameters, usualJobsOf(setup, 1), engine.retire);
    const measure = engine.forward ?? ((event: JobEvent) => ledger.note(event));
    this.addresses = addresses;
    this.ledger = ledger;
    this.pools = poolsOf(setup, { ...environment, takesShortCuts: engine.takesShortCuts, measure }, own);
    this.coordinators = coordinatorsOf(setup, environment, ledger, own);
    this.root = own.hasRoot ? rootOf(setup, environment, ledger) : null;
    this.arrivals = arrivalsOf(setup, environment, own);
  }

  /** Every actor that is not a pool, in order of address. */
  get controlPlane(): LogicalProcess<Body>[] {
    return [this.arrivals ?? [], this.root ?? [], this.coordinators].flat();
  }

  /** The counts of messages take long to gather, and only a snapshot needs them. */
  controlTotalsAt(time: number, withMessages = false): ControlTotals {
    const { coordinators, root, arrivals, ledger } = this;
    return {
      servers: [...coordinators, ...(root ? [root] : [])].map((server) => server.totalsAt(time)),
      messages: withMessages ? coordinators.map(({ messages }) => messages) : [],
      awaitingAdmission: sum(coordinators.map(({ awaitingAdmission }) => awaitingAdmission)),
      arrived: arrivals?.arrived ?? 0,
      ended: ledger.ended,
      measuredEnded: ledger.measuredEnded,
    };
  }

  /** Begins or ends being watched. */
  watch(observer: Observer | null): void {
    this.ledger.observer = observer;
    for (const actor of [this.arrivals, this.root, ...this.coordinators]) {
      if (actor) actor.context.observer = observer;
    }
    for (const pool of this.pools) pool.watch(observer);
  }

  /** An unfinished job's state in its chart, and the replies that it waits for. Undefined while the root has it. */
  progressOf(job: number): { state: string; awaitedReplies: number } | undefined {
    const entry = this.ledger.find(job);
    if (entry === undefined) return undefined;
    const coordinator = this.coordinators[entry.coordinator - this.coordinators[0].context.number];
    return coordinator.progressOf(job) ?? { state: 'atHome', awaitedReplies: 0 };
  }
}

/** Seeds draws that any thread can make. */
function keyOf({ plan, replication }: ModelSetup, name: string): number {
  return jobKey(streamsOf(plan, replication)(name)());
}

function usualJobsOf({ plan }: ModelSetup, holders: number): number {
  return Math.max(FEWEST_JOBS_HELD, Math.ceil(plan.machine.processors / PROCESSORS_FOR_A_JOB / holders));
}

function poolsOf(
  setup: ModelSetup,
  environment: Environment & { takesShortCuts: boolean; measure: (event: JobEvent) => void },
  own: ActorSet,
): Pool[] {
  const shared = { ...environment, spareThreads: new SpareThreads() };
  const key = keyOf(setup, 'pools');
  return numbersIn(own.pools).map((number) => buildPool(new PoolContext(number, shared), setup, key));
}

function coordinatorsOf(
  setup: ModelSetup,
  environment: Environment,
  ledger: Ledger,
  own: ActorSet,
): Coordinator[] {
  if (own.coordinators.count === 0) return [];
  const { plan, replication, policy } = setup;
  const stream = streamsOf(plan, replication);
  const common = {
    plan,
    replication,
    sendsOrigin: policy?.hasPriority ?? false,
    sizes: [...plan.poolSizes],
    overheads: overheadModelOf(plan.scenario.overheads, plan.machine),
    usualJobs: usualJobsOf(setup, plan.parameters.coordinators),
  };
  return numbersIn(own.coordinators).map((number) => {
    const context = new CoordinatorContext(
      environment.addresses.firstCoordinator + number,
      environment,
      ledger,
    );
    return buildCoordinator(context, {
      ...common,
      stream: (name) => stream(number === 0 ? name : `${name}/${number}`),
      policy: policy?.makeForCoordinator?.(context),
    });
  });
}

function rootOf({ plan, replication }: ModelSetup, environment: Environment, ledger: Ledger): Root {
  const { scenario, parameters, poolSizes } = plan;
  const { addresses } = environment;
  const groupSizes = Array.from({ length: parameters.coordinators }, (_, group) => {
    const { first, count } = addresses.poolsOf(group);
    return sum(poolSizes.slice(first, first + count));
  });
  const ties = scenario.policy.ties === 'random' ? streamsOf(plan, replication)('root ties') : undefined;
  const context = new CoordinatorContext(addresses.root, environment, ledger);
  return new Root(
    context,
    parameters.root?.decisionTicks ?? 0,
    groupSizes,
    rankingOf(groupSizes.length, ties),
  );
}

/** Jobs arrive at the root if there is one, and otherwise at the coordinators. Null on a thread that gets none. */
function arrivalsOf(
  { plan, replication }: ModelSetup,
  environment: Environment,
  own: ActorSet,
): Arrivals | null {
  const { arrivals, root, firstCoordinator } = environment.addresses;
  if (plan.parameters.root ? !own.hasRoot : own.coordinators.count === 0) return null;
  const context = new ActorContext(arrivals, environment);
  const source = jobSourceOf(plan, replication);
  if (own.hasRoot) return new Arrivals(context, source, inTurn(1), root, { first: root, count: 1 });
  const { arrivalShares, coordinators } = plan.scenario.coordination;
  const choice = arrivalShares
    ? byShares(arrivalShares, streamsOf(plan, replication)('coordinators'))
    : inTurn(coordinators);
  const first = firstCoordinator + own.coordinators.first;
  return new Arrivals(context, source, choice, firstCoordinator, { first, count: own.coordinators.count });
}
