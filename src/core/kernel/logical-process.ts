/** Names a logical process. Within one tick, the process with the lowest address runs first. */
export type Address = number;

/** What the network carries. Only the model looks inside the body. */
export interface Message<Body> {
  readonly from: Address;
  readonly to: Address;
  /** These two are in ticks. They are equal on a link with no latency. */
  readonly sentAt: number;
  readonly arrivesAt: number;
  /** How many messages its sender had sent before, so the numbers rise along every link. */
  readonly number: number;
  readonly body: Body;
}

/** A part of a model that has a clock of its own, and affects the others only by messages. */
export interface LogicalProcess<Body> {
  readonly address: Address;
  /** The tick of its next event; Infinity if it has none. Only the two methods may change it. */
  readonly nextEventAt: number;
  /** Keeps a message until the tick at which it arrives. Messages on one link are received in the order sent. */
  receive(message: Message<Body>): void;
  /**
   * Plays its events through a tick. It must have received every message that arrives before that. It may stop
   * within an instant, to wait for an answer over a link with no latency.
   */
  runUntil(time: number): void;
}

/** Gives the place in the list of the process that has an address. The addresses must rise. */
export function placesOf(processes: readonly { address: Address }[]): Int32Array {
  const places = new Int32Array((processes.at(-1)?.address ?? -1) + 1);
  for (const [place, { address }] of processes.entries()) places[address] = place;
  return places;
}
