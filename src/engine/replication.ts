import type { Coordinator } from '../actors/coordinator/coordinator.js';
import { Census } from '../metrics/census.js';
import { isOverwhelmed, keptFallingBehind } from '../metrics/saturation.js';
import type { Snapshot } from '../metrics/snapshot.js';
import type { Tally } from '../metrics/tally.js';
import type { Plan } from '../scenario/plan.js';
import { InputError, RunError } from '../support/errors.js';
import { MAX_TICKS, MAX_TIME, toUnits } from '../support/ticks.js';
import { formatNumber } from '../support/words.js';
import type { JobSource } from '../workload/job-source.js';
import type { Clock } from './clock.js';
import type { Steps } from './steps.js';
import type { Switchboard } from './switchboard.js';
import type { Watcher } from './watch.js';

/** The run has work left, and nothing will ever happen again. */
export class StallError extends RunError {}

export interface ReplicationParts {
  plan: Plan;
  source: JobSource;
  clock: Clock;
  switchboard: Switchboard;
  tally: Tally;
  watcher: Watcher | undefined;
}

/**
 * One replication from start to end, as a series of stops at which every actor stands at the same tick.
 * Whatever needs the whole machine at once is measured there, which makes it the same on every engine.
 */
export class Replication {
  private time = -1;
  private readonly coordinator: Coordinator;
  private readonly census: Census;
  /** Null until the first measured job is about to arrive. */
  private opening: Snapshot | null = null;
  private watching: 'not yet' | 'now' | 'over' = 'not yet';

  constructor(private readonly parts: ReplicationParts) {
    this.coordinator = parts.switchboard.coordinator;
    this.census = new Census(parts.plan);
  }

  *run(): Steps {
    const { plan, clock, tally } = this.parts;
    const { book } = this.coordinator;
    const atStart = yield* this.snapshot(0);
    let overwhelmed = false;
    while (book.measuredEnded < plan.rules.endMeasured - plan.rules.firstMeasured && !overwhelmed) {
      this.time = this.nextStop();
      yield* clock.runThrough(this.time);
      yield* clock.everywhere(this.isDraining ? 'forecast' : 'survey', this.time);
      if (this.time === this.openingStop(this.time)) this.opening = yield* this.snapshot(this.time + 1);
      yield* this.tendWatcher();
      if (this.time === this.census.nextAt) overwhelmed = this.takeCensus();
      yield;
    }

    if (this.watching === 'now') this.parts.watcher?.runEnded(this.time);
    for (const job of book.remaining()) if (job.hasEnded) tally.add(job);
    const opening = this.opening ?? atStart;
    const closing = yield* this.snapshot(Math.max(this.time, opening.time));
    tally.endReplication(
      opening,
      closing,
      overwhelmed || (!plan.jobs && keptFallingBehind(opening, closing)),
    );
  }

  /** Returns whether the system is overwhelmed. */
  private takeCensus(): boolean {
    const { plan, switchboard, tally } = this.parts;
    const { book, server } = this.coordinator;
    const ticks = this.census.take();
    if (this.opening) tally.imbalance.sample(switchboard.statuses, ticks);
    for (let job = book.takeEnded(); job; job = book.takeEnded()) tally.add(job);
    return !plan.jobs && isOverwhelmed(book.arrived - book.ended, server.queueLength, switchboard.statuses);
  }

  /** Every measured job has arrived, so the run may end at any moment and no actor may run past that. */
  private get isDraining(): boolean {
    return this.coordinator.book.arrived >= this.parts.plan.rules.endMeasured;
  }

  private nextStop(): number {
    const { plan, source } = this.parts;
    const routine = Math.min(this.census.nextAt, this.watcherStop(), MAX_TICKS);
    if (!this.opening) return Math.min(routine, this.openingStop(routine));
    const landmark = this.isDraining
      ? this.earliestEnd()
      : source.arrivalOf(plan.rules.endMeasured - 1, routine);
    if (this.time >= MAX_TICKS || (this.isDraining && landmark > MAX_TICKS)) throw this.pastTimeLimit();
    return Math.min(routine, landmark);
  }

  /** The tick before the first measured arrival, if that is not after the limit. */
  private openingStop(limit: number): number {
    if (this.opening) return Infinity;
    if (this.time >= MAX_TICKS) throw this.pastTimeLimit();
    return this.parts.source.arrivalOf(this.parts.plan.rules.firstMeasured, limit + 1) - 1;
  }

  private earliestEnd(): number {
    let nextEvent = this.coordinator.nextEventAt;
    let busyUntil = this.coordinator.book.measuredInTransitUntil();
    for (const { nextEventAt, measuredUntil } of this.parts.switchboard.statuses) {
      nextEvent = Math.min(nextEvent, nextEventAt);
      busyUntil = Math.max(busyUntil, measuredUntil);
    }
    if (nextEvent === Infinity) throw new StallError(`the run came to a halt at time ${toUnits(this.time)}`);
    return Math.max(nextEvent, busyUntil);
  }

  private pastTimeLimit(): InputError {
    const limit = formatNumber(MAX_TIME);
    return new InputError(
      `${this.parts.plan.origin}: the run goes past time ${limit}, the last that ticks hold exactly`,
    );
  }

  private watcherStop(): number {
    const { watcher } = this.parts;
    if (!watcher || this.watching === 'over') return Infinity;
    return this.watching === 'now' ? watcher.nextStop : watcher.from - 1;
  }

  private *tendWatcher(): Steps {
    const { watcher, clock } = this.parts;
    if (!watcher || this.time < this.watcherStop()) return;
    const begins = this.watching === 'not yet';
    if (!begins) watcher.caughtUp();
    if (!begins && watcher.nextStop < Infinity) return;
    this.watching = begins ? 'now' : 'over';
    this.coordinator.desk.probe = begins ? (observation) => watcher.see(observation) : null;
    yield* clock.everywhere(begins ? 'watch' : 'unwatch', this.time);
  }

  private *snapshot(time: number): Steps<Snapshot> {
    const { clock, switchboard } = this.parts;
    const { book, server, desk } = this.coordinator;
    yield* clock.everywhere('total', time);
    return {
      time,
      pools: [...switchboard.totals],
      statuses: [...switchboard.statuses],
      messages: { ...desk.messages },
      arrived: book.arrived,
      ended: book.ended,
      decisions: server.decisions,
      decisionWaitTicks: server.waitTicks,
      decisionBusyTicks: server.busyTicksAt(time),
      queuedDecisions: server.queueLength,
    };
  }
}
