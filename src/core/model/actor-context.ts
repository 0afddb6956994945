import type { Address } from '../kernel/logical-process.js';
import { toUnits } from '../kernel/ticks.js';
import type { Network, Sender } from '../network/network.js';
import type { ChartRunner } from '../statechart/chart.js';
import { RunError } from '../support/errors.js';
import type { AddressMap } from './address-map.js';
import type { Body, MessageKind, ModelMessage } from './messages.js';
import { COORDINATOR, type MessagePassed, type Observer, type PeerMessagePassed } from './observations.js';
import type { ModelParameters } from './parameters.js';

/** What the actors on one thread are given. None of it is the state of an actor. */
export interface Environment {
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<Body>;
}

/** What the parts of one actor have in common: its address, its clock and its way to the others. */
export class ActorContext implements Environment, Sender {
  /** The actor has run through this tick. */
  now = -1;
  messagesSent = 0;
  /** Set only while somebody watches. */
  observer: Observer | null = null;
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<Body>;

  constructor(
    readonly address: Address,
    environment: Environment,
  ) {
    this.parameters = environment.parameters;
    this.addresses = environment.addresses;
    this.runChart = environment.runChart;
    this.network = environment.network;
  }

  send(to: Address, body: Body): ModelMessage {
    return this.network.send(this, to, body);
  }

  /** Shows a message to whoever watches. A late one would silently corrupt the result, so it stops the run. */
  checkDelivery(message: ModelMessage): void {
    const { now, observer } = this;
    const { arrivesAt } = message;
    if (observer !== null && message.body.kind !== 'arrival') observer(this.passing(message));
    // Over a link with no latency, a message may reopen the instant that its receiver has just run.
    if (arrivesAt > now || (arrivesAt === now && arrivesAt === message.sentAt)) return;
    const name = this.addresses.isPool(message.to) ? `pool ${message.to}` : 'a coordinator';
    throw new RunError(
      `the clock failed: a ${message.body.kind} message for time ${toUnits(arrivesAt)} reached ${name} at ${toUnits(now)}`,
    );
  }

  private passing({
    from,
    to,
    sentAt: time,
    arrivesAt,
    body,
  }: ModelMessage): MessagePassed | PeerMessagePassed {
    const { addresses } = this;
    const lower = Math.min(from, to);
    const common = {
      time,
      message: body.kind as MessageKind,
      job: body.job,
      arrivesAt,
      receiverAt: this.now,
    };
    if (addresses.isPool(from) && addresses.isPool(to))
      return { kind: 'peerMessage', pool: to, from, to, ...common };
    if (lower >= addresses.firstCoordinator) {
      const [sender, receiver] = [from, to].map((address) => address - addresses.firstCoordinator);
      return { kind: 'peerMessage', pool: COORDINATOR, from: sender, to: receiver, ...common };
    }
    return {
      kind: 'message',
      pool: addresses.isPool(lower) ? lower : COORDINATOR,
      coordinator: Math.max(from, to) - addresses.firstCoordinator,
      toPool: addresses.isPool(to) || from === addresses.root,
      seenLoad: body.kind === 'start' || body.kind === 'spawn' ? body.seenLoad : undefined,
      ...common,
    };
  }
}
