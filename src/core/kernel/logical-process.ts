/** Names a logical process. Within one tick, the process with the lowest address runs first. */
export type Address = number;

export interface Message {
  readonly from: Address;
  readonly to: Address;
  /** The tick at which it was sent. It arrives after its link's latency. */
  readonly time: number;
}

/** A part of a model that has a clock of its own, and affects the others only by messages. */
export interface LogicalProcess<Incoming extends Message> {
  /** The tick of its next event; Infinity if it has none. Only the two methods may change it. */
  readonly nextEventAt: number;
  /** Keeps a message until the tick at which it arrives. Messages on one link come in the order sent. */
  receive(message: Incoming, arrivesAt: number): void;
  /**
   * Plays its events through a tick. It must have received every message that arrives before that. It may stop
   * within an instant, to wait for an answer over a link with no latency.
   */
  runUntil(time: number): void;
}

/** Where a process puts what it sends. */
export interface Network<Outgoing extends Message> {
  send(message: Outgoing): void;
}

export interface Links {
  /** The ticks that a message takes from one process to another. It may be 0. */
  latency(from: Address, to: Address): number;
}
