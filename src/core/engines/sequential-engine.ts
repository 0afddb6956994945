/** The reference engine: one scheduler runs every actor, an event at a time, with no lookahead or short cut. */
import type { LogicalProcess } from '../kernel/logical-process.js';
import { SequentialScheduler } from '../kernel/sequential-scheduler.js';
import type { ControlPlane } from '../model/control-plane.js';
import type { JobEnded, PoolStatus, PoolTotals } from '../model/measurements.js';
import type { ModelMessage } from '../model/messages.js';
import type { Observer } from '../model/observations.js';
import type { PoolOutbox } from '../model/pool/context.js';
import type { Pool } from '../model/pool/pool.js';
import type { ChartRunner } from '../statechart/chart.js';
import { type ControlMaker, type Engine, type Execution, haltedAt } from './engine.js';
import { type PoolMaker, poolMakerOf } from './pool-setup.js';
import type { Steps } from './steps.js';

const EVENTS_BETWEEN_PAUSES = 1024;

export function sequentialEngine(runChart: ChartRunner): Engine {
  return {
    name: 'sequential',
    deploy: async (setup, makeControl) =>
      new SequentialExecution(
        setup.sizes.length,
        poolMakerOf(setup, runChart, { takesShortCuts: false }),
        makeControl,
      ),
  };
}

export class SequentialExecution implements Execution, PoolOutbox {
  readonly control: ControlPlane;
  readonly syncRounds = 0;
  readonly pools: readonly Pool[];
  readonly scheduler: SequentialScheduler<ModelMessage>;

  constructor(poolCount: number, makePools: PoolMaker, makeControl: ControlMaker) {
    this.pools = makePools([...Array(poolCount).keys()], this);
    this.control = makeControl(this);
    const processes: LogicalProcess<ModelMessage>[] = [...this.pools, ...this.control.processes];
    this.scheduler = new SequentialScheduler(processes, this.control.addresses);
  }

  get statuses(): PoolStatus[] {
    return this.pools.map((pool) => pool.status());
  }

  send(message: ModelMessage): void {
    this.scheduler.send(message);
  }

  measure(ended: JobEnded): void {
    this.control.measure(ended);
  }

  *runThrough(time: number): Steps {
    yield* this.runWhile((next) => next <= time);
    this.bringPoolsTo(time);
  }

  *drainThrough(time: number): Steps<number> {
    const { scheduler, control } = this;
    const lastTick = (): number => (control.jobs.haveMeasuredEnded ? scheduler.now : time);
    yield* this.runWhile((next) => next <= lastTick());
    if (!control.jobs.haveMeasuredEnded && scheduler.nextEventAt === Infinity) throw haltedAt(scheduler.now);
    this.bringPoolsTo(lastTick());
    return lastTick();
  }

  *totalsAt(time: number): Steps<PoolTotals[]> {
    yield;
    return this.pools.map((pool) => pool.totalsAt(time));
  }

  *watch(observer: Observer | null): Steps {
    this.control.watch(observer);
    for (const pool of this.pools) pool.watch(observer);
    yield;
  }

  check(): void {}

  workerTimes(): [] {
    return [];
  }

  describeWaits(): string[] {
    return [];
  }

  async close(): Promise<[]> {
    return [];
  }

  private *runWhile(isDue: (nextEventAt: number) => boolean): Steps {
    for (let events = 1; isDue(this.scheduler.nextEventAt); events++) {
      this.scheduler.step();
      if (events % EVENTS_BETWEEN_PAUSES === 0) yield;
    }
  }

  /** No event is left before the time, so this only moves their clocks. */
  private bringPoolsTo(time: number): void {
    for (const pool of this.pools) pool.runUntil(time);
  }
}
