/** Who sent an observed message, and to whom. */
import {
  COORDINATOR,
  type MessageLost,
  type MessagePassed,
  type PeerMessagePassed,
  ROOT,
  type ThreadMoved,
} from '../core/model/observations.js';
import type { ActorAddress } from '../core/placement/policy.js';

export type AnyMessage = MessagePassed | PeerMessagePassed;

export interface Actor {
  kind: 'pool' | 'coordinator';
  /** The root of a tree is the coordinator `ROOT`. */
  number: number;
}

export function actorAt(address: ActorAddress): Actor {
  return address.pool === undefined
    ? { kind: 'coordinator', number: address.coordinator }
    : { kind: 'pool', number: address.pool };
}

export function nameOf({ kind, number }: Actor): string {
  return kind === 'coordinator' && number === ROOT ? 'the root' : `${kind} ${number}`;
}

export function endsOf(message: AnyMessage | MessageLost | ThreadMoved): [from: Actor, to: Actor] {
  const pool = (number: number): Actor => ({ kind: 'pool', number });
  const coordinator = (number: number): Actor => ({ kind: 'coordinator', number });
  if (message.kind === 'lost') return [actorAt(message.from), actorAt(message.to)];
  if (message.kind === 'threadMoved') return [pool(message.pool), pool(message.to)];
  if (message.kind === 'peerMessage') {
    const peer = message.pool === COORDINATOR ? coordinator : pool;
    return [peer(message.from), peer(message.to)];
  }
  const [upper, lower] =
    message.pool === COORDINATOR
      ? [coordinator(ROOT), coordinator(message.coordinator)]
      : [coordinator(message.coordinator), pool(message.pool)];
  return message.toPool ? [upper, lower] : [lower, upper];
}
