import type { Address } from '../kernel/logical-process.js';
import { log } from '../kernel/math.js';
import { exponential, threadDraw } from '../kernel/random.js';
import { firstFreeTick, type Outage } from './outages.js';

export interface Sender {
  readonly address: Address;
  /** The present tick. */
  readonly time: number;
  messagesSent: number;
  /** Its datagrams that never arrived, and the further attempts that its reliable messages needed. */
  messagesLost: number;
  messagesResent: number;
}

/** All that can go wrong, with times in ticks. */
export interface FaultOptions {
  /** The chance that one attempt to send is lost. */
  loss: number;
  resendAfter: number;
  /** The mean of an exponential delay. */
  jitter: number;
  cuts: ReadonlyMap<Address, readonly Outage[]>;
  pauses: ReadonlyMap<Address, readonly Outage[]>;
}

const DRAW = { loss: 0, jitter: 1 } as const;
/** Links with no message under way are forgotten whenever there are this many more than were kept the last time. */
const LINKS_BETWEEN_CLEARINGS = 4096;

/** Decides what becomes of each message on a network that is not perfect. */
export class Faults {
  private readonly order: LinkOrder;

  /** `key` seeds the draws, and `size` is the number of addresses. */
  constructor(
    private readonly options: FaultOptions,
    private readonly key: number,
    size: number,
  ) {
    this.order = new LinkOrder(size);
  }

  /** When the sender's next message arrives; Infinity if it is lost. Only a datagram can be. */
  arrivalOf(sender: Sender, to: Address, latency: number, isDatagram: boolean): number {
    const { resendAfter, jitter } = this.options;
    // 1. A cut at either end holds the message back. 2. Each attempt may be lost.
    const cuts = this.cutsOf(sender.address, to);
    const failures = this.failedAttempts(sender);
    let leavesAt = cuts ? firstFreeTick(cuts, sender.time) : sender.time;
    if (isDatagram && (failures > 0 || leavesAt > sender.time)) {
      sender.messagesLost++;
      return Infinity;
    }
    sender.messagesResent += failures;
    if (!cuts) leavesAt += failures * resendAfter;
    else for (let left = failures; left > 0; left--) leavesAt = firstFreeTick(cuts, leavesAt + resendAfter);

    // 3. It travels. 4. It cannot overtake the message ahead of it. 5. It waits for a paused receiver.
    const delay = jitter > 0 ? Math.round(exponential(this.draw(sender, DRAW.jitter), jitter)) : 0;
    return this.afterPause(to, this.order.arrivalOf(sender, to, leavesAt + latency + delay));
  }

  /** The first tick, from the time on, at which an actor can take a message. */
  afterPause(actor: Address, time: number): number {
    const pauses = this.options.pauses.get(actor);
    return pauses ? firstFreeTick(pauses, time) : time;
  }

  private cutsOf(from: Address, to: Address): readonly Outage[] | undefined {
    const { cuts } = this.options;
    if (cuts.size === 0) return undefined;
    const [one, other] = [cuts.get(from), cuts.get(to)];
    return one && other ? [...one, ...other] : (one ?? other);
  }

  /** The number is geometric, so one draw stands for those of all the attempts. */
  private failedAttempts(sender: Sender): number {
    const { loss } = this.options;
    const uniform = loss > 0 ? 1 - this.draw(sender, DRAW.loss) : 1;
    return uniform > loss ? 0 : Math.floor(log(uniform) / log(loss));
  }

  /** A message's number is the same on every engine, and so are its draws. */
  private draw({ address, messagesSent }: Sender, purpose: number): number {
    return threadDraw(this.key, address, messagesSent, purpose);
  }
}

/** Keeps a message from overtaking the one ahead of it on its link. */
class LinkOrder {
  /** By sender: the receiver of its newest message, and when that arrives. Most have only that one under way. */
  private readonly newestTo: Int32Array;
  private readonly newestArrival: Float64Array;
  /** When the last message arrives on each of the senders' other links that were used lately. */
  private readonly older = new Map<number, { sender: Sender; lastArrival: number }>();
  private clearAt = LINKS_BETWEEN_CLEARINGS;

  constructor(private readonly size: number) {
    this.newestTo = new Int32Array(size).fill(-1);
    this.newestArrival = new Float64Array(size).fill(-1);
  }

  /** When a message arrives that would by itself arrive at the time. */
  arrivalOf(sender: Sender, to: Address, time: number): number {
    const { address } = sender;
    if (to !== this.newestTo[address]) this.changeLink(sender, to);
    this.newestArrival[address] = Math.max(this.newestArrival[address], time);
    return this.newestArrival[address];
  }

  private changeLink(sender: Sender, to: Address): void {
    const { older, newestTo, newestArrival } = this;
    const { address } = sender;
    const lastArrival = newestArrival[address];
    if (lastArrival > sender.time)
      older.set(address * this.size + newestTo[address], { sender, lastArrival });
    if (older.size >= this.clearAt) this.forgetQuietLinks();
    newestTo[address] = to;
    newestArrival[address] = older.get(address * this.size + to)?.lastArrival ?? -1;
  }

  private forgetQuietLinks(): void {
    const { older } = this;
    for (const [name, { sender, lastArrival }] of older) if (lastArrival <= sender.time) older.delete(name);
    this.clearAt = 2 * older.size + LINKS_BETWEEN_CLEARINGS;
  }
}
