import { nextMultiple } from '../../kernel/ticks.js';
import { type Command, isLoadUpdate, type PoolMessage } from '../../model/messages.js';
import { inflatedTicks } from '../../model/overheads.js';
import { holdsProcessors, type ModelParameters } from '../../model/parameters.js';
import type { Pool } from '../../model/pool/pool.js';
import type { Lookahead } from './lookahead/lookahead.js';

/** What a pool, or a partition of pools, guarantees. Both bounds hold until it is sent another command. */
export interface OutputBounds {
  /** It will send no message before this tick. */
  earliestOutputTime: number;
  /** It will send no message that a coordinator may answer before this tick. */
  earliestRequestTime: number;
  /** See `Lookahead`. */
  coversNewThreads: boolean;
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
  /** Whether a coordinator must wait for the update that a command's own threads cause as they arrive. */
  private readonly awaitsArrivals: boolean;

  constructor(parameters: ModelParameters) {
    const { latencyTicks, information, structure, coordinators, admission } = parameters;
    this.parameters = parameters;
    this.leadTicks = Math.max(0, latencyTicks - 1);
    this.roundTripTicks = latencyTicks + this.leadTicks;
    this.answersUpdates = admission === 'when-idle';
    this.awaitsEveryEnd = holdsProcessors(parameters);
    // A pool's only coordinator has counted its own threads, so their instant report tells it nothing new.
    const hasRivals = structure === 'shared' && coordinators > 1;
    const isFree = latencyTicks === 0 && parameters.reportTicks === 0;
    this.awaitsArrivals = !isFree || information === 'tokens' || hasRivals || this.answersUpdates;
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
    const { latencyTicks, io } = this.parameters;
    const arrival = command.time + latencyTicks;
    const end = bounds.coversNewThreads ? arrival + this.leastTicksOf(command) : arrival;
    const isRequest = !bounds.coversNewThreads || this.endsInRequest(command);
    const changeAt = this.awaitsArrivals ? arrival : Math.max(arrival + 1, io ? 0 : end);
    this.lower(bounds, isRequest ? end : Infinity, this.updateOfChangeAt(changeAt));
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

  /** None of the threads that a command brings can end sooner after its arrival than this. */
  private leastTicksOf(command: Command): number {
    const { initTicks, finalTicks, spread, phases, processControlTicks } = this.parameters;
    if (processControlTicks > 0) return 0;
    if (command.kind === 'start') return initTicks;
    if (command.kind === 'wake') return finalTicks;
    if (command.kind !== 'spawn') return 0;
    const leastWork = Math.max(0, command.threadWork - spread) / phases;
    return inflatedTicks(leastWork, command.inPoolOverhead, command.spanningOverhead);
  }

  private endsInRequest(command: Command): boolean {
    if (this.awaitsEveryEnd || this.parameters.processControlTicks > 0) return true;
    return command.kind === 'spawn' ? !command.joinsHere : command.kind !== 'wake';
  }
}
