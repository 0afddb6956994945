/**
 * The conservative virtual clock. The coordinator runs an instant only when no pool can still send it something
 * that arrives by then, and a pool runs only as far as no command can reach it. Neither ever has to go back.
 */
import type { Coordinator } from '../actors/coordinator/coordinator.js';
import { type Host, leadTicks, roundTripTicks, type Task } from './host.js';
import type { Steps } from './steps.js';

const ROUNDS_BETWEEN_PAUSES = 64;
const INSTANTS_IN_A_ROUND = 1024;

export class Clock {
  rounds = 0;
  /** The hosts that have been given a task and have not answered. */
  readonly awaited: Host[] = [];
  private readonly latencyTicks: number;
  private readonly leadTicks: number;
  private readonly roundTripTicks: number;

  /** `afterRound` is called when every host has answered. */
  constructor(
    private readonly coordinator: Coordinator,
    private readonly hosts: readonly Host[],
    private readonly afterRound: (() => void) | null,
  ) {
    const { rules } = coordinator.desk;
    this.latencyTicks = rules.latencyTicks;
    this.leadTicks = leadTicks(rules);
    this.roundTripTicks = roundTripTicks(rules);
  }

  /** Runs everything through a tick, except pools' slices that nobody else could notice. */
  *runThrough(time: number): Steps {
    while (!this.runSomeRounds(time)) yield;
  }

  /** Gives every host the same task, and sees it through. */
  *everywhere(task: Task, time: number): Steps {
    for (let hosts = this.hosts; hosts.length > 0; hosts = hosts.filter((host) => host.isPaused)) {
      for (const host of hosts) this.begin(host, task, time);
      this.rounds++;
      while (!this.collect()) yield;
      if (hosts.some((host) => host.isPaused)) yield;
    }
  }

  /** True when the time has been reached. */
  private runSomeRounds(time: number): boolean {
    for (let round = 0; round < ROUNDS_BETWEEN_PAUSES; round++) {
      if (!this.collect()) return false;
      const coordinatorAt = this.runCoordinator(time);
      this.beginRound(Math.min(time, coordinatorAt + this.leadTicks));
      if (this.awaited.length === 0) return coordinatorAt > time;
      this.rounds++;
      if (this.awaited[0].isPaused) return false;
    }
    return false;
  }

  /** Returns the first instant that the coordinator has not run. */
  private runCoordinator(time: number): number {
    const { coordinator } = this;
    let next = coordinator.nextEventAt;
    for (let left = INSTANTS_IN_A_ROUND; left > 0 && next <= time && this.isSafe(next); left--) {
      coordinator.step(next);
      next = coordinator.nextEventAt;
    }
    return next;
  }

  private isSafe(instant: number): boolean {
    for (const host of this.hosts) {
      if (host.quietUntil + this.latencyTicks <= instant) return false;
    }
    return true;
  }

  /** A host minds its own requests, so it is only held back by those of the others. One with nothing due sits out. */
  private beginRound(horizon: number): void {
    let first = Infinity;
    let second = Infinity;
    for (const { requestAt } of this.hosts) {
      second = Math.min(second, Math.max(first, requestAt));
      first = Math.min(first, requestAt);
    }
    for (const host of this.hosts) {
      const limit = Math.min(horizon, (host.requestAt === first ? second : first) + this.roundTripTicks);
      if (host.quietUntil <= limit) this.begin(host, 'run', limit);
    }
  }

  private begin(host: Host, task: Task, time: number): void {
    this.awaited.push(host);
    host.begin(task, time);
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
