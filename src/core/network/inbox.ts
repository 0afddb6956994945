import type { Message } from '../kernel/logical-process.js';

/** Messages in order of arrival, then of sender, then as sent. That order is the same on every engine. */
export class Inbox<Body> {
  /** A binary heap, in which the first message comes first. */
  readonly messages: Message<Body>[] = [];
  /** Infinity when the inbox is empty. */
  nextArrival = Infinity;

  add(message: Message<Body>): void {
    const { messages } = this;
    let hole = messages.length;
    for (; hole > 0 && precedes(message, messages[(hole - 1) >> 1]); hole = (hole - 1) >> 1) {
      messages[hole] = messages[(hole - 1) >> 1];
    }
    messages[hole] = message;
    if (hole === 0) this.nextArrival = message.arrivesAt;
  }

  takeFirst(): Message<Body> {
    const { messages } = this;
    const first = messages[0];
    const last = messages.pop() as Message<Body>;
    if (last === first) {
      this.nextArrival = Infinity;
      return first;
    }
    let hole = 0;
    for (let child = 1; child < messages.length; child = 2 * hole + 1) {
      if (child + 1 < messages.length && precedes(messages[child + 1], messages[child])) child++;
      if (precedes(last, messages[child])) break;
      messages[hole] = messages[child];
      hole = child;
    }
    messages[hole] = last;
    this.nextArrival = messages[0].arrivesAt;
    return first;
  }
}

function precedes(one: Message<unknown>, other: Message<unknown>): boolean {
  return (one.arrivesAt - other.arrivesAt || one.from - other.from || one.number - other.number) < 0;
}
