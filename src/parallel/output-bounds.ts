import { nextMultiple } from '../kernel/ticks.js';
import { type Command, isLoadUpdate, type PoolMessage } from '../model/messages.js';
import { inflatedTicks } from '../model/overheads.js';
import { holdsProcessors, type ModelParameters } from '../model/parameters.js';
import type { Pool } from '../model/pool/pool.js';
import type { Lookahead } from './lookahead/lookahead.js';

/** What a pool, or a partition of pools, guarantees. Both bounds hold until it is sent another command. */
export interface OutputBounds {
  /** It will send no message before this tick. */
  earliestOutputTime: number;
  /** It will send no message that a coordinator may answer before this tick. */
  earliestRequestTime: number;
  /** Whether a new thread is known to take at least its work, and to hasten no other thread. */
  hasLookahead: boolean;
}

/** Commands further back arrive no sooner than the last one looked at, which keeps a long inbox cheap. */
const COMMANDS_AHEAD = 16;

/** Turns a pool's lookahead, and what is known of its links and its commands, into output bounds. */
export class BoundCalculator {
  /** A pool may run this far past the control plane's next event, because nothing sent then arrives sooner. */
  readonly leadTicks: number;
  /** A pool may run this far past any pool's next request, because no answer to it arrives sooner. */
  readonly roundTripTicks: number;
  private readonly parameters: ModelParameters;
  private readonly answersUpdates: boolean;
  private readonly awaitsEveryEnd: boolean;
  /** The least time from a command to the first update that it causes and that a coordinator must wait for. */
  private readonly echoTicks: number;

  constructor(parameters: ModelParameters) {
    const { latencyTicks, information, structure, coordinators, admission } = parameters;
    this.parameters = parameters;
    this.leadTicks = Math.max(0, latencyTicks - 1);
    this.roundTripTicks = latencyTicks + this.leadTicks;
    this.answersUpdates = admission === 'when-idle';
    this.awaitsEveryEnd = holdsProcessors(parameters);
    // A pool's only coordinator has counted its own threads, so their instant report tells it nothing new.
    const hasRivals = structure === 'shared' && coordinators > 1;
    const awaitsOwnReports = information === 'tokens' || hasRivals || this.answersUpdates;
    this.echoTicks = awaitsOwnReports ? latencyTicks : Math.max(1, latencyTicks);
  }

  mayBeAnswered(message: PoolMessage): boolean {
    return this.answersUpdates || !isLoadUpdate(message);
  }

  /** Sets the bounds of a pool that has just run. No change of its load before `changeAt` needs an update. */
  renew(bounds: OutputBounds, pool: Pool, lookahead: Lookahead, changeAt: number): void {
    const { inbox, publisher } = pool;
    let request = lookahead.earliestRequestTime;
    if (this.awaitsEveryEnd) request = Math.min(request, lookahead.changeAt);
    if (inbox.length > COMMANDS_AHEAD) request = Math.min(request, pool.arrivalOf(COMMANDS_AHEAD));
    const update = publisher.isHoldingBack
      ? pool.context.now
      : Math.min(publisher.dueAt, this.updateOfChangeAt(changeAt));
    bounds.earliestOutputTime = Infinity;
    bounds.earliestRequestTime = Infinity;
    this.lower(bounds, request, update);
    for (let index = Math.min(inbox.length, COMMANDS_AHEAD) - 1; index >= 0; index--) {
      this.allowFor(inbox.at(index), bounds);
    }
  }

  /** Lowers bounds as far as a command could break them. */
  allowFor(command: Command, bounds: OutputBounds): void {
    this.lower(
      bounds,
      bounds.hasLookahead ? this.earliestRequestAfter(command) : command.time + this.parameters.latencyTicks,
      this.updateOfChangeAt(command.time + this.echoTicks),
    );
  }

  private lower(bounds: OutputBounds, request: number, update: number): void {
    bounds.earliestOutputTime = Math.min(bounds.earliestOutputTime, request, update);
    bounds.earliestRequestTime = this.answersUpdates
      ? bounds.earliestOutputTime
      : Math.min(bounds.earliestRequestTime, request);
  }

  private updateOfChangeAt(time: number): number {
    const { information, reportTicks } = this.parameters;
    if (information === 'reports') return reportTicks > 0 ? nextMultiple(time, reportTicks) : time;
    return information === 'tokens' ? time : Infinity;
  }

  private earliestRequestAfter(command: Command): number {
    const { latencyTicks, initTicks, finalTicks, spread, phases } = this.parameters;
    const arrival = command.time + latencyTicks;
    if (this.parameters.processControlTicks > 0) return arrival;
    if (command.kind === 'start') return arrival + initTicks;
    if (command.kind === 'wake') return this.awaitsEveryEnd ? arrival + finalTicks : Infinity;
    if (command.kind !== 'spawn') return arrival;
    if (command.joinsHere && !this.awaitsEveryEnd) return Infinity;
    const leastWork = Math.max(0, command.threadWork - spread) / phases;
    return arrival + inflatedTicks(leastWork, command.inPoolOverhead, command.spanningOverhead);
  }
}
