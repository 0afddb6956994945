import type { Message } from '../../kernel/logical-process.js';
import { Inbox } from '../../network/inbox.js';
import type { ReadingTotals } from '../measurements.js';
import type { ToCoordinator } from '../messages.js';

/** Searches of the inbox may look at this many messages for each one that has come. */
const SEARCH_ALLOWANCE = 8;
/** A shorter inbox is not worth a search. */
const LONG_INBOX = 1000;

/** A coordinator's reading of its messages: one at a time, in the order of its inbox, beside its deciding. */
export class Reader {
  readonly inbox = new Inbox<ToCoordinator>();
  /** It cannot begin its next message before this. */
  private freeAt = 0;
  private messagesRead = 0;
  private messagesSearched = 0;

  constructor(private readonly messageTicks: number) {}

  /** When it has read its next message; Infinity if there is none. */
  get dueAt(): number {
    return this.startsAt + this.messageTicks;
  }

  private get startsAt(): number {
    return Math.max(this.freeAt, this.inbox.nextArrival);
  }

  /** A message that arrives at a time cannot have been read before this. Near a run's end, that spares the engine many stops. */
  earliestReadingOf(arrivesAt: number): number {
    const { messages } = this.inbox;
    const allowance = SEARCH_ALLOWANCE * (this.messagesRead + messages.length) - this.messagesSearched;
    if (messages.length < LONG_INBOX || messages.length > allowance) return arrivesAt;
    this.messagesSearched += messages.length;
    const ahead = messages.reduce((count, other) => count + +(other.arrivesAt < arrivesAt), 0);
    return ahead > 0 ? Math.max(arrivesAt, this.startsAt + ahead * this.messageTicks) : arrivesAt;
  }

  /** Gives the message that is due. To the rest of the coordinator, it arrives now. */
  finish(): Message<ToCoordinator> {
    const arrivesAt = this.dueAt;
    const { from, to, sentAt, number, body } = this.inbox.takeFirst();
    this.freeAt = arrivesAt;
    this.messagesRead++;
    return { from, to, sentAt, arrivesAt, number, body };
  }

  /** A message that it has begun to read is put off by the length of the pause. */
  pause(start: number, end: number): void {
    if (this.startsAt < start) this.freeAt = this.startsAt + end - start;
  }

  /** `readUntil` is the present time. During a pause it is the pause's end, by which no more will have been read than has been now. */
  totalsAt(readUntil: number): ReadingTotals {
    const { messagesRead, messageTicks, inbox } = this;
    return {
      readingTicks: messagesRead * messageTicks + Math.max(0, readUntil - this.startsAt),
      messagesRead,
      unread: inbox.messages.length,
    };
  }
}
