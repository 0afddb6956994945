import { MAX_TICKS } from '../../kernel/ticks.js';
import { AddressMap } from '../../model/address-map.js';
import type { EndedJob } from '../../model/ledger.js';
import {
  type ControlTotals,
  joinControlTotals,
  type PoolStatus,
  type PoolTotals,
} from '../../model/measurements.js';
import type { Body, ModelMessage } from '../../model/messages.js';
import type { Observer } from '../../model/observations.js';
import { measuredJobs } from '../../model/parameters.js';
import type { ModelSetup } from '../../model/setup.js';
import type { Submodel } from '../../model/submodel.js';
import { type Engine, type Execution, haltedAt, type Workers } from '../engine.js';
import type { Steps } from '../steps.js';
import type { Layout } from './layout.js';
import type { OutputBounds, RemotePartition } from './partitions.js';
import {
  type Forecast,
  type Measurement,
  type MeasurementSink,
  SubmodelRunner,
  type Task,
} from './submodel-runner.js';

/** Everything on the calling thread. Lookahead still pays there, since a pool plays many events in a visit. */
export const inlineEngine: Engine = {
  name: 'inline',
  deploy: (setup, retire) => new ConservativeExecution(setup, retire),
};

/** Takes in whatever a worker sends. */
export interface WorkerOutput extends MeasurementSink {
  deliver(message: ModelMessage): void;
}

/** The workers of one execution, each of which has a `SubmodelRunner` for its actors in the layout. */
export interface Transport extends Workers {
  readonly layout: Layout;
  readonly partitions: readonly (RemotePartition<Body> & { perform(task: Task, time: number): void })[];
  /** See `Rounds` for these two. */
  readonly takesTurns: boolean;
  afterRound(): void;
}

/** A replication whose actors run ahead of each other, as far as their lookahead allows. */
export class ConservativeExecution implements Execution, WorkerOutput {
  readonly workers: Transport | null;
  readonly statuses: PoolStatus[];
  control = joinControlTotals([]);
  private readonly runner: SubmodelRunner;
  private readonly measuredJobs: number;
  private time = -1;
  private stopRounds = 0;
  private readonly retired: EndedJob[] = [];
  private observer: Observer | null = null;
  /** What the threads have answered to the present task, the workers in order and then the calling thread. */
  private poolTotals: PoolTotals[] = [];
  private controlTotals: ControlTotals[] = [];
  private forecasts: Forecast[] = [];

  constructor(
    setup: ModelSetup,
    private readonly onRetired: (job: EndedJob) => void,
    connect?: (output: WorkerOutput) => Transport,
  ) {
    const { poolSizes, parameters } = setup.plan;
    const workers = connect?.(this) ?? null;
    const own = workers?.layout.callingThread ?? new AddressMap(poolSizes.length, parameters).everyone;
    this.workers = workers;
    this.runner = new SubmodelRunner(setup, own, this, {
      before: workers?.partitions.map((partition, worker) => ({
        partition,
        actors: [workers.layout.workers[worker]],
      })),
      rounds: {
        takesTurns: workers?.takesTurns ?? false,
        beforeWait: () => this.passOnRetired(),
        afterRound: () => workers?.afterRound(),
      },
    });
    this.statuses = poolSizes.map((size) => ({ load: 0, size }));
    this.measuredJobs = measuredJobs(parameters);
  }

  get submodel(): Submodel {
    return this.runner.submodel;
  }

  /** Only where there are no workers. */
  boundsOf(pool: number): Readonly<OutputBounds> {
    return this.runner.pools.boundsOf(pool);
  }

  get syncRounds(): number {
    return this.runner.synchronizer.rounds + this.stopRounds;
  }

  runThrough(time: number): Steps {
    return this.stopAt(time, 'survey');
  }

  /** No actor may run past the end, which is not known in advance, so it stops at rising lower bounds on it. */
  *drainThrough(time: number): Steps<number> {
    yield* this.everywhere('forecast', this.time);
    while (this.time < time && this.control.measuredEnded < this.measuredJobs) {
      const earliestEnd = this.earliestEnd();
      if (earliestEnd > MAX_TICKS) return earliestEnd;
      yield* this.stopAt(Math.min(time, earliestEnd), 'forecast');
      yield;
    }
    return this.time;
  }

  *totalsAt(time: number): Steps<{ pools: PoolTotals[]; control: ControlTotals }> {
    this.poolTotals = Array.from({ length: this.statuses.length });
    yield* this.everywhere('total', time);
    return { pools: this.poolTotals, control: joinControlTotals(this.controlTotals) };
  }

  watch(observer: Observer | null): Steps {
    this.observer = observer;
    return this.everywhere(observer ? 'watch' : 'unwatch', this.time);
  }

  *flush(): Steps {
    yield* this.everywhere('flush', this.time);
    this.passOnRetired();
  }

  deliver(message: ModelMessage): void {
    this.runner.deliver(message);
  }

  /** The statistics can wait until the workers are busy again. */
  retire(job: EndedJob): void {
    if (this.workers === null) this.onRetired(job);
    else this.retired.push(job);
  }

  measure(measurement: Measurement): void {
    if (measurement.kind === 'jobEnded' || measurement.kind === 'threadLeft')
      this.runner.submodel.ledger.note(measurement);
    else if (measurement.kind === 'status') this.statuses[measurement.pool] = measurement;
    else if (measurement.kind === 'totals') this.poolTotals[measurement.pool] = measurement.totals;
    else if (measurement.kind === 'control') this.controlTotals.push(measurement.totals);
    else if (measurement.kind === 'forecast') this.forecasts.push(measurement);
    else this.observer?.(measurement);
  }

  private passOnRetired(): void {
    for (const job of this.retired) this.onRetired(job);
    this.retired.length = 0;
  }

  private *stopAt(time: number, task: 'survey' | 'forecast'): Steps {
    this.time = time;
    yield* this.runner.perform('run', time);
    yield* this.everywhere(task, time);
    this.control = joinControlTotals(this.controlTotals);
  }

  /** The calling thread comes last, since its ledger may hear of ends from the workers' pools. */
  private *everywhere(task: Task, time: number): Steps {
    const partitions = this.workers?.partitions ?? [];
    this.controlTotals = [];
    this.forecasts = [];
    this.stopRounds++;
    for (const partition of partitions) partition.perform(task, time);
    for (const partition of partitions) while (!partition.collect()) yield;
    this.workers?.afterRound();
    yield* this.runner.perform(task, time);
  }

  private earliestEnd(): number {
    const nextEventAt = Math.min(...this.forecasts.map((forecast) => forecast.nextEventAt));
    if (nextEventAt === Infinity) throw haltedAt(this.time);
    return Math.max(nextEventAt, ...this.forecasts.map(({ measuredUntil }) => measuredUntil));
  }
}
