import type { Address, Message } from '../kernel/logical-process.js';

export interface Links {
  /** The ticks that a message takes from one process to another. It may be 0. */
  latency(from: Address, to: Address): number;
}

export interface Sender {
  readonly address: Address;
  readonly now: number;
  messagesSent: number;
}

/** Every message is sent here. Each thread has a network of its own, for the processes that it runs. */
export class Network<Body> {
  /** `deliver` is the engine's. It takes a message to its receiver, which keeps it until it arrives. */
  constructor(
    private readonly links: Links,
    private readonly deliver: (message: Message<Body>) => void,
  ) {}

  /** Decides when a message arrives, stamps that on it, and returns it. It is sent at the sender's present time. */
  send(sender: Sender, to: Address, body: Body): Message<Body> {
    const { address: from, now: sentAt } = sender;
    const arrivesAt = sentAt + this.links.latency(from, to);
    const message = { from, to, sentAt, arrivesAt, number: sender.messagesSent++, body };
    this.deliver(message);
    return message;
  }
}
