import { toUnits } from '../kernel/ticks.js';
import { RunError } from '../support/errors.js';
import type { AddressMap } from './address-map.js';
import type { MessageKind, ModelMessage } from './messages.js';
import { COORDINATOR, type MessagePassed, type Observer } from './observations.js';

export interface Addressee {
  /** The tick that it has run through. */
  readonly now: number;
  readonly observer: Observer | null;
  readonly addresses: AddressMap;
}

/** Shows a message to whoever watches. A late one would silently corrupt the result, so it stops the run. */
export function checkDelivery(message: ModelMessage, arrivesAt: number, addressee: Addressee): void {
  const { now, observer } = addressee;
  if (observer !== null && message.kind !== 'arrival') observer(passing(message, arrivesAt, addressee));
  // Over a link with no latency, a message may reopen the instant that its receiver has just run.
  if (arrivesAt > now || (arrivesAt === now && arrivesAt === message.time)) return;
  const name = addressee.addresses.isPool(message.to) ? `pool ${message.to}` : 'a coordinator';
  throw new RunError(
    `the clock failed: a ${message.kind} message for time ${toUnits(arrivesAt)} reached ${name} at ${toUnits(now)}`,
  );
}

function passing(message: ModelMessage, arrivesAt: number, { now, addresses }: Addressee): MessagePassed {
  const { from, to, time, job } = message;
  const lower = Math.min(from, to);
  return {
    kind: 'message',
    time,
    pool: addresses.isPool(lower) ? lower : COORDINATOR,
    message: message.kind as MessageKind,
    coordinator: Math.max(from, to) - addresses.firstCoordinator,
    toPool: addresses.isPool(to) || from === addresses.root,
    job,
    arrivesAt,
    receiverAt: now,
    seenLoad: message.kind === 'start' || message.kind === 'spawn' ? message.seenLoad : undefined,
  };
}
