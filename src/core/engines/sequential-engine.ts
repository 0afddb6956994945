/** The reference engine: one scheduler runs every actor, an event at a time, with no lookahead or short cut. */
import { SequentialScheduler } from '../kernel/sequential-scheduler.js';
import type { EndedJob } from '../model/ledger.js';
import type { ControlTotals, PoolStatus, PoolTotals } from '../model/measurements.js';
import type { Body } from '../model/messages.js';
import type { Observer } from '../model/observations.js';
import { measuredJobs } from '../model/parameters.js';
import type { ModelSetup } from '../model/setup.js';
import { Submodel } from '../model/submodel.js';
import { type Engine, type Execution, haltedAt } from './engine.js';
import type { Steps } from './steps.js';

const EVENTS_BETWEEN_PAUSES = 1024;

export const sequentialEngine: Engine = {
  name: 'sequential',
  deploy: (setup, retire) => new SequentialExecution(setup, retire),
};

export class SequentialExecution implements Execution {
  readonly submodel: Submodel;
  readonly scheduler: SequentialScheduler<Body>;
  readonly syncRounds = 0;
  readonly workers = null;
  private readonly measuredJobs: number;
  private time = -1;

  constructor(setup: ModelSetup, retire: (job: EndedJob) => void) {
    this.submodel = new Submodel(setup, {
      takesShortCuts: false,
      deliver: (message) => this.scheduler.deliver(message),
      retire,
    });
    this.scheduler = new SequentialScheduler<Body>([...this.submodel.pools, ...this.submodel.controlPlane]);
    this.measuredJobs = measuredJobs(setup.plan.parameters);
  }

  get statuses(): PoolStatus[] {
    return this.submodel.pools.map((pool) => pool.status());
  }

  get control(): ControlTotals {
    return this.submodel.controlTotalsAt(this.time);
  }

  *runThrough(time: number): Steps {
    yield* this.runWhile((next) => next <= time);
    this.stopAt(time);
  }

  *drainThrough(time: number): Steps<number> {
    const { scheduler, submodel } = this;
    const isOver = (): boolean => submodel.ledger.measuredEnded === this.measuredJobs;
    const lastTick = (): number => (isOver() ? scheduler.now : time);
    yield* this.runWhile((next) => next <= lastTick());
    if (!isOver() && scheduler.nextEventAt === Infinity) throw haltedAt(scheduler.now);
    this.stopAt(lastTick());
    return lastTick();
  }

  *totalsAt(time: number): Steps<{ pools: PoolTotals[]; control: ControlTotals }> {
    const { submodel } = this;
    yield;
    return {
      pools: submodel.pools.map((pool) => pool.totalsAt(time)),
      control: submodel.controlTotalsAt(time, true),
    };
  }

  *watch(observer: Observer | null): Steps {
    this.submodel.watch(observer);
    yield;
  }

  *flush(): Steps {
    this.submodel.ledger.flush();
    yield;
  }

  private *runWhile(isDue: (nextEventAt: number) => boolean): Steps {
    for (let events = 1; isDue(this.scheduler.nextEventAt); events++) {
      this.scheduler.step();
      if (events % EVENTS_BETWEEN_PAUSES === 0) yield;
    }
  }

  /** No event is left before the time, so this only moves the pools' clocks. */
  private stopAt(time: number): void {
    this.time = time;
    for (const pool of this.submodel.pools) pool.runUntil(time);
  }
}
