/** Runs the actors of one thread under a synchronizer. The calling thread has one of these, and so does each worker. */
import { type ActorSet, AddressMap } from '../../model/address-map.js';
import type { EndedJob } from '../../model/ledger.js';
import type { ControlTotals, JobEvent, PoolStatus, PoolTotals } from '../../model/measurements.js';
import type { Body, ModelMessage } from '../../model/messages.js';
import type { Observation } from '../../model/observations.js';
import type { ModelSetup } from '../../model/setup.js';
import { Submodel } from '../../model/submodel.js';
import { runCompiled } from '../../statechart/compiled.js';
import type { Steps } from '../steps.js';
import { controlPlaneIn, poolsIn } from './layout.js';
import { type Partition, SequentialPartition } from './partitions.js';
import { PoolPartition } from './pool-partition.js';
import { type Rounds, Synchronizer } from './synchronizer.js';

/**
 * - `run`: run whatever may have something to send, up to the time.
 * - `survey`: bring every pool to the time, and give its status and the totals of the other actors.
 * - `forecast`: the same, and say when the measured jobs can end.
 * - `total`: give every actor's totals at the time.
 * - `watch` and `unwatch`: begin and stop giving observations.
 * - `flush`: retire every job that has ended.
 */
export const TASKS = ['run', 'survey', 'forecast', 'total', 'watch', 'unwatch', 'flush'] as const;
export type Task = (typeof TASKS)[number];

export interface Forecast {
  kind: 'forecast';
  nextEventAt: number;
  /** The measured jobs that are on the thread cannot all have ended before this. */
  measuredUntil: number;
}

export type Measurement =
  | JobEvent
  | ({ kind: 'status'; pool: number } & PoolStatus)
  | { kind: 'totals'; pool: number; totals: PoolTotals }
  | { kind: 'control'; totals: ControlTotals }
  | Forecast
  | Observation;

/** Where a thread puts all that it gives out besides the model's messages. */
export interface MeasurementSink {
  measure(measurement: Measurement): void;
  retire(job: EndedJob): void;
}

/** A partition, and the actors that it stands for. */
export interface Neighbour {
  partition: Partition<Body>;
  actors: readonly ActorSet[];
}

/** The other threads. Those that hold pools act before this one's coordinators in an instant, and the rest after. */
export interface Neighbours {
  before?: readonly Neighbour[];
  after?: readonly Neighbour[];
  rounds?: Rounds;
}

export class SubmodelRunner {
  readonly submodel: Submodel;
  readonly synchronizer: Synchronizer;
  readonly pools: PoolPartition;
  readonly controlPlane: SequentialPartition<Body>;
  /** The partition of each address. */
  private readonly destinations: Partition<Body>[];

  constructor(
    setup: ModelSetup,
    private readonly actors: ActorSet,
    private readonly sink: MeasurementSink,
    { before = [], after = [], rounds }: Neighbours = {},
  ) {
    const { parameters, poolSizes } = setup.plan;
    const addresses = new AddressMap(poolSizes.length, parameters);
    const destinations = new Array<Partition<Body>>(addresses.size);
    this.destinations = destinations;
    this.submodel = new Submodel(
      setup,
      {
        // Live actors are there to be watched, step by step.
        takesShortCuts: setup.runChart === runCompiled,
        deliver: (message) => destinations[message.to].deliver(message),
        retire: (job) => sink.retire(job),
        forward: actors.coordinators.count > 0 ? undefined : (event) => sink.measure(event),
      },
      actors,
    );
    this.pools = PoolPartition.of(this.submodel, parameters);
    this.controlPlane = new SequentialPartition(this.submodel.controlPlane);

    const members = [
      { partition: this.pools as Partition<Body>, actors: [poolsIn(actors)] },
      ...before,
      { partition: this.controlPlane, actors: [controlPlaneIn(actors)] },
      ...after,
    ].filter((member) => member.actors.some((set) => addresses.addressesOf(set).length > 0));
    for (const { partition, actors: sets } of members) {
      for (const address of sets.flatMap((set) => addresses.addressesOf(set)))
        destinations[address] = partition;
    }
    this.synchronizer = new Synchronizer(
      members.map(({ partition }) => partition),
      (from, to) => leastLatency(addresses, members[from].actors, members[to].actors),
      rounds,
    );
  }

  /** Takes a message from another thread on to its receiver. */
  deliver(message: ModelMessage): void {
    this.destinations[message.to].deliver(message);
  }

  *perform(task: Task, time: number): Steps {
    const { submodel, sink } = this;
    if (task === 'run') yield* this.synchronizer.runThrough(time);
    else if (task === 'survey' || task === 'forecast') yield* this.survey(time, task === 'forecast');
    else if (task === 'total') this.giveTotals(time);
    else if (task === 'flush') submodel.ledger.flush();
    else submodel.watch(task === 'watch' ? (seen) => sink.measure(seen) : null);
  }

  private *survey(time: number, withForecast: boolean): Steps {
    const { submodel, sink, pools, controlPlane } = this;
    yield* pools.bringTo(time);
    for (const pool of submodel.pools) sink.measure({ kind: 'status', pool: pool.address, ...pool.status() });
    this.giveControlTotals(time, false);
    if (!withForecast) return;
    sink.measure({
      kind: 'forecast',
      nextEventAt: Math.min(pools.nextEventAt, controlPlane.nextEventAt),
      measuredUntil: Math.max(pools.measuredUntil(), submodel.ledger.measuredUntil),
    });
  }

  private giveTotals(time: number): void {
    for (const pool of this.submodel.pools) {
      this.sink.measure({ kind: 'totals', pool: pool.address, totals: pool.totalsAt(time) });
    }
    this.giveControlTotals(time, true);
  }

  private giveControlTotals(time: number, withMessages: boolean): void {
    const { coordinators, hasRoot } = this.actors;
    if (coordinators.count === 0 && !hasRoot) return;
    this.sink.measure({ kind: 'control', totals: this.submodel.controlTotalsAt(time, withMessages) });
  }
}

function leastLatency(addresses: AddressMap, from: readonly ActorSet[], to: readonly ActorSet[]): number {
  let least = Infinity;
  for (const one of from) for (const other of to) least = Math.min(least, addresses.leastLatency(one, other));
  return least;
}
