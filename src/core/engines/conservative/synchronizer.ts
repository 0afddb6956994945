/**
 * Conservative synchronisation. The control plane runs an event only when no pool can still send it something that
 * arrives by then, and a pool runs only as far as no command can reach it. Neither ever has to go back.
 */

import type { ModelParameters } from '../../model/parameters.js';
import type { Steps } from '../steps.js';
import { BoundCalculator } from './output-bounds.js';
import type { Partition, Task } from './partition.js';

const ROUNDS_BETWEEN_PAUSES = 64;
const EVENTS_IN_A_ROUND = 2048;

/** The processes that run on the synchronizer's own thread. */
export interface ControlScheduler {
  readonly nextEventAt: number;
  step(): void;
}

export class Synchronizer {
  rounds = 0;
  /** The partitions that have been given a task and have not answered. */
  readonly awaited: Partition[] = [];
  private readonly latencyTicks: number;
  private readonly calculator: BoundCalculator;

  /** `afterRound` is called when every partition has answered. */
  constructor(
    parameters: ModelParameters,
    private readonly control: ControlScheduler,
    private readonly partitions: readonly Partition[],
    private readonly afterRound: (() => void) | undefined,
  ) {
    this.latencyTicks = parameters.latencyTicks;
    this.calculator = new BoundCalculator(parameters);
  }

  /** Runs everything through a tick, except events in pools that nobody else could notice. */
  *runThrough(time: number): Steps {
    while (!this.runSomeRounds(time)) yield;
  }

  /** Gives every partition the same task, and sees it through. */
  *everywhere(task: Task, time: number): Steps {
    for (let left = this.partitions; left.length > 0; left = left.filter(({ isPaused }) => isPaused)) {
      for (const partition of left) this.begin(partition, task, time);
      this.rounds++;
      while (!this.collect()) yield;
      if (left.some(({ isPaused }) => isPaused)) yield;
    }
  }

  /** True when the time has been reached. */
  private runSomeRounds(time: number): boolean {
    const { control } = this;
    for (let round = 0; round < ROUNDS_BETWEEN_PAUSES; round++) {
      if (!this.collect()) return false;
      for (let left = EVENTS_IN_A_ROUND; left > 0 && this.isSafe(control.nextEventAt, time); left--)
        control.step();
      const controlAt = control.nextEventAt;
      this.beginRound(Math.min(time, controlAt + this.calculator.leadTicks));
      if (this.awaited.length === 0) return controlAt > time;
      this.rounds++;
      if (this.awaited[0].isPaused) return false;
    }
    return false;
  }

  private isSafe(eventAt: number, limit: number): boolean {
    if (eventAt > limit) return false;
    for (const partition of this.partitions) {
      if (partition.earliestOutputTime + this.latencyTicks <= eventAt) return false;
    }
    return true;
  }

  /** A partition minds its own requests, so only those of the others hold it back. One with nothing due sits out. */
  private beginRound(horizon: number): void {
    let first = Infinity;
    let second = Infinity;
    for (const { earliestRequestTime } of this.partitions) {
      second = Math.min(second, Math.max(first, earliestRequestTime));
      first = Math.min(first, earliestRequestTime);
    }
    for (const partition of this.partitions) {
      const otherRequestAt = partition.earliestRequestTime === first ? second : first;
      const limit = Math.min(horizon, otherRequestAt + this.calculator.roundTripTicks);
      if (partition.earliestOutputTime <= limit) this.begin(partition, 'run', limit);
    }
  }

  private begin(partition: Partition, task: Task, time: number): void {
    this.awaited.push(partition);
    partition.begin(task, time);
  }

  private collect(): boolean {
    const { awaited } = this;
    while (awaited.length > 0) {
      if (!awaited[awaited.length - 1].collect()) return false;
      awaited.pop();
    }
    this.afterRound?.();
    return true;
  }
}
