import type { Address } from '../kernel/logical-process.js';
import { toUnits } from '../kernel/ticks.js';
import type { Sender } from '../network/faults.js';
import type { Network } from '../network/network.js';
import type { Outage } from '../network/outages.js';
import type { ChartRunner } from '../statechart/chart.js';
import { RunError } from '../support/errors.js';
import type { AddressMap } from './address-map.js';
import type { Body, LoadReport, MessageKind, ModelMessage, ProtocolMessage, Summary } from './messages.js';
import { COORDINATOR, type MessagePassed, type Observer, type PeerMessagePassed } from './observations.js';
import type { ModelParameters } from './parameters.js';

/** What the actors on one thread are given. None of it is the state of an actor. */
export interface Environment {
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<Body>;
  /** By address. */
  readonly pauses: ReadonlyMap<Address, readonly Outage[]>;
}

/** What the parts of one actor have in common: its address, its clock and its way to the others. */
export class ActorContext implements Sender {
  /** The actor has run through this tick, by its own clock. */
  now = -1;
  /** How far its clock is behind the machine's. A pool's clock stands still in a pause, and so falls behind. */
  ticksBehind = 0;
  messagesSent = 0;
  messagesLost = 0;
  messagesResent = 0;
  /** Set only while somebody watches. */
  observer: Observer | null = null;
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<Body>;
  /** Its own pauses, if it has any. */
  readonly pauses: readonly Outage[] | undefined;

  constructor(
    readonly address: Address,
    environment: Environment,
  ) {
    this.parameters = environment.parameters;
    this.addresses = environment.addresses;
    this.runChart = environment.runChart;
    this.network = environment.network;
    this.pauses = environment.pauses.get(address);
  }

  /** The present tick by the machine's clock, which is the one that messages and observations go by. */
  get time(): number {
    return this.now + this.ticksBehind;
  }

  /** The `pool` of its observations. */
  get observedPool(): number {
    return this.addresses.isPool(this.address) ? this.address : COORDINATOR;
  }

  send(to: Address, body: Body): ModelMessage {
    return this.network.send(this, to, body);
  }

  /** Sends a load report, a summary or a protocol's message, which may be lost. */
  sendDatagram(to: Address, body: LoadReport | Summary | ProtocolMessage): ModelMessage {
    const message = this.network.send(this, to, body, 'datagram');
    if (this.observer !== null && message.arrivesAt === Infinity) {
      const { addresses, time, observedPool: pool } = this;
      this.observer({
        kind: 'lost',
        time,
        pool,
        message: body.kind,
        from: addresses.nameOf(this.address),
        to: addresses.nameOf(to),
      });
    }
    return message;
  }

  /** Shows a message to whoever watches. A late one would silently corrupt the result, so it stops the run. */
  checkDelivery(message: ModelMessage): void {
    const { time: now, observer } = this;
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
    number,
    body,
  }: ModelMessage): MessagePassed | PeerMessagePassed {
    const { addresses } = this;
    const lower = Math.min(from, to);
    const common = {
      time,
      message: body.kind as MessageKind,
      job: body.job,
      arrivesAt,
      receiverAt: this.time,
      number,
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
