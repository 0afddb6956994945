import { actorChart } from '../../../machines/actor.js';
import { firstCoveredTick, firstFreeTick, type Outage } from '../network/outages.js';
import type { Behaviour, Chart } from '../statechart/chart.js';
import type { ActorContext } from './actor-context.js';

type Statechart = typeof actorChart;

export interface Pausable {
  /** Nothing has happened at `start` yet, and nothing may until `end`. */
  pause(start: number, end: number): void;
  resume?(pausedTicks: number): void;
}

/** One actor's pauses: the actions of the actor chart. Its times are by the machine's clock. */
export class Pauses implements Behaviour<Statechart, Pauses> {
  state = 0;
  /** When the next pause begins, or the present one ends. */
  dueAt: number;
  /** The length of the present pause; 0 while the actor runs. */
  length = 0;
  /** The length of all the pauses that have begun. */
  private ticksBegun = 0;
  private readonly chart: Chart<Statechart, Pauses>;

  /** Null for an actor that has none. */
  static of(context: ActorContext, actor: Pausable): Pauses | null {
    return context.pauses ? new Pauses(context, context.pauses, actor) : null;
  }

  private constructor(
    private readonly context: ActorContext,
    private readonly outages: readonly Outage[],
    private readonly actor: Pausable,
  ) {
    this.chart = context.runChart<Statechart, Pauses>(actorChart, this);
    this.dueAt = firstCoveredTick(outages, 0);
  }

  get isPaused(): boolean {
    return this.length > 0;
  }

  /** How long the actor has been paused in all, by a time up to `dueAt`. */
  ticksBy(time: number): number {
    return this.ticksBegun - (this.isPaused ? this.dueAt - time : 0);
  }

  /** Begins the pause that is due, or ends it. */
  timeUp(): void {
    this.chart.timeUp(this);
  }

  stopClock(): void {
    const { observer, addresses, address, observedPool: pool } = this.context;
    const start = this.dueAt;
    this.dueAt = firstFreeTick(this.outages, start);
    this.length = this.dueAt - start;
    this.ticksBegun += this.length;
    this.actor.pause(start, this.dueAt);
    observer?.({ kind: 'paused', time: start, pool, actor: addresses.nameOf(address), until: this.dueAt });
  }

  restartClock(): void {
    this.actor.resume?.(this.length);
    this.length = 0;
    this.dueAt = firstCoveredTick(this.outages, this.dueAt);
  }
}
