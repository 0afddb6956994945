import type { Address, Message } from '../kernel/logical-process.js';

export interface Links {
  /** How many addresses there are. */
  readonly size: number;
  /** The ticks that a message takes from one process to another. It may be 0. */
  latency(from: Address, to: Address): number;
}

/** Every message is sent here. Each thread has a network of its own, for the processes that it runs. */
export class Network<Body> {
  /** By sender. */
  private readonly messagesSent: number[];

  /** `deliver` is the engine's. It takes a message to its receiver, which keeps it until it arrives. */
  constructor(
    private readonly links: Links,
    private readonly deliver: (message: Message<Body>) => void,
  ) {
    this.messagesSent = new Array(links.size).fill(0);
  }

  /** Decides when a message arrives, and returns that tick. */
  send(from: Address, to: Address, sentAt: number, body: Body): number {
    const arrivesAt = sentAt + this.links.latency(from, to);
    this.deliver({ from, to, sentAt, arrivesAt, number: this.messagesSent[from]++, body });
    return arrivesAt;
  }
}
