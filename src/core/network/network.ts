import type { Address, Message } from '../kernel/logical-process.js';
import type { Faults, Sender } from './faults.js';

export interface Links {
  /** The ticks that a message takes from one process to another, if nothing goes wrong. It may be 0. */
  latency(from: Address, to: Address): number;
}

/**
 * - `reliable`: it arrives in the end.
 * - `datagram`: it may be lost.
 * - `outside`: it comes from beyond the network, so only a pause of its receiver can delay it.
 */
export type Service = 'reliable' | 'datagram' | 'outside';

/** Every message is sent here. Each thread has a network of its own, for the processes that it runs. */
export class Network<Body> {
  /** `deliver` is the engine's. It takes a message to its receiver, which keeps it until it arrives. */
  constructor(
    private readonly links: Links,
    private readonly deliver: (message: Message<Body>) => void,
    private readonly faults: Faults | null = null,
  ) {}

  /** Decides when a message arrives, stamps that on it, and returns it. A lost one arrives at Infinity. */
  send(sender: Sender, to: Address, body: Body, service: Service = 'reliable'): Message<Body> {
    const { faults } = this;
    const { address: from, time: sentAt } = sender;
    const latency = this.links.latency(from, to);
    let arrivesAt = sentAt + latency;
    if (faults !== null) {
      arrivesAt =
        service === 'outside'
          ? faults.afterPause(to, arrivesAt)
          : faults.arrivalOf(sender, to, latency, service === 'datagram');
    }
    const message = { from, to, sentAt, arrivesAt, number: sender.messagesSent++, body };
    if (arrivesAt < Infinity) this.deliver(message);
    return message;
  }
}
