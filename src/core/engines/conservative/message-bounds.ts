import { nextMultiple } from '../../kernel/ticks.js';
import type { AddressMap } from '../../model/address-map.js';
import { type Command, isLoadUpdate, type ModelMessage } from '../../model/messages.js';
import { inflatedTicks } from '../../model/overheads.js';
import { holdsProcessors, type ModelParameters } from '../../model/parameters.js';
import type { OutputBounds } from './partitions.js';

/** The model's lookahead for a message on its way: how soon it can make its receiver send one. */
export class MessageBounds {
  /** Whether every end of a job is told to a coordinator, which may answer. */
  readonly isEveryEndTold: boolean;
  /** Whether an update of the loads is a request, since it may let a waiting job in. */
  private readonly areUpdatesAnswered: boolean;
  /** Whether a coordinator must wait for the update that a command's own threads cause as they arrive. */
  private readonly awaitsArrivals: boolean;

  constructor(
    private readonly parameters: ModelParameters,
    private readonly addresses: AddressMap,
  ) {
    const { information, structure, coordinators, admission, reportTicks } = parameters;
    this.isEveryEndTold = holdsProcessors(parameters);
    this.areUpdatesAnswered = admission === 'when-idle';
    // A pool's only coordinator has counted its own threads, so their instant report tells it nothing new.
    const hasRivals = structure === 'shared' && coordinators > 1;
    const isFree = addresses.isInstant && reportTicks === 0;
    this.awaitsArrivals = !isFree || information === 'tokens' || hasRivals || this.areUpdatesAnswered;
  }

  /**
   * Lowers the bounds of a message's receiver, or of the receiver's partition, as far as the message could break
   * them. The last argument is from the `Lookahead` of the pools.
   */
  allowFor(message: ModelMessage, bounds: OutputBounds, newThreadsOnlyDelay: boolean): void {
    const { to, arrivesAt, body } = message;
    if (this.addresses.isPool(to) && !this.parameters.protocol.inPools)
      this.allowForCommand(body as Command, arrivesAt, bounds, newThreadsOnlyDelay);
    else if (this.mayBeAnswered(message)) this.lower(bounds, arrivesAt, Infinity);
  }

  /** Lowers a pool's bounds to its first possible request, and its first possible update of the loads. */
  lower(bounds: OutputBounds, requestAt: number, updateAt: number): void {
    bounds.earliestOutputTime = Math.min(bounds.earliestOutputTime, requestAt, updateAt);
    bounds.earliestRequestTime = this.areUpdatesAnswered
      ? bounds.earliestOutputTime
      : Math.min(bounds.earliestRequestTime, requestAt);
  }

  /** When a pool would send the update that tells of a change in its load. */
  updateOfChangeAt(time: number): number {
    const { information, reportTicks } = this.parameters;
    if (information === 'reports') return reportTicks > 0 ? nextMultiple(time, reportTicks) : time;
    return information === 'tokens' ? time : Infinity;
  }

  /** A pool's handlers may send at any message, since even a command changes its load. */
  private mayBeAnswered(message: ModelMessage): boolean {
    return isLoadUpdate(message) ? this.areUpdatesAnswered : message.body.kind !== 'summary';
  }

  private allowForCommand(
    command: Command,
    arrival: number,
    bounds: OutputBounds,
    newThreadsOnlyDelay: boolean,
  ): void {
    const end = newThreadsOnlyDelay ? arrival + this.leastTicksOf(command) : arrival;
    const isRequest = !newThreadsOnlyDelay || this.endsInRequest(command);
    const changeAt = this.awaitsArrivals ? arrival : Math.max(arrival + 1, this.parameters.io ? 0 : end);
    this.lower(bounds, isRequest ? end : Infinity, this.updateOfChangeAt(changeAt));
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
    if (this.isEveryEndTold || this.parameters.processControlTicks > 0) return true;
    return command.kind === 'spawn' ? !command.joinsHere : command.kind !== 'wake';
  }
}
