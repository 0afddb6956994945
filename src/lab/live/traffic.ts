/** Follows the messages of the live run on their way: where each one is, where it waits, and which are lost. */
import type { ActorContext } from '../../core/model/actor-context.js';
import { NO_JOB } from '../../core/model/messages.js';
import type { MessageLost, Observation } from '../../core/model/observations.js';
import type { ActorOutage, ModelParameters } from '../../core/model/parameters.js';
import type { Submodel } from '../../core/model/submodel.js';
import { firstCoveredTick, firstFreeTick } from '../../core/network/outages.js';
import { type Actor, type AnyMessage, endsOf } from '../../report/actors.js';
import type { Frame, MessageFrame, Outages } from './frame.js';

/** More messages than these at once would hide the machine. */
const MOST_DRAWN = { underWay: 800, ended: 100, failedAttempts: 20 };

export class Traffic {
  private messages: MessageFrame[] = [];
  private pruneAt = MOST_DRAWN.underWay;
  /** These three are by address. `resent` is each sender's count of resends as of its last message. */
  private readonly cuts: Map<number, ActorOutage[]>;
  private readonly pauses: Map<number, ActorOutage[]>;
  private readonly senders: Map<number, { context: ActorContext; resent: number }>;
  private readonly resendAfter: number;

  constructor(
    { faults }: ModelParameters,
    private readonly model: Submodel,
  ) {
    const actors = [...model.pools, ...model.controlPlane] as unknown as { context: ActorContext }[];
    this.cuts = model.addresses.byAddress(faults?.cuts ?? []);
    this.pauses = model.addresses.byAddress(faults?.pauses ?? []);
    this.senders = new Map(actors.map(({ context }) => [context.address, { context, resent: 0 }]));
    this.resendAfter = faults?.resendAfter ?? 0;
  }

  see(seen: Observation): void {
    if (seen.kind === 'message' || seen.kind === 'peerMessage') this.follow(seen);
    else if (seen.kind === 'lost') this.lose(seen, seen.time);
    // A moved thread is seen just after the message that carries it.
    else if (seen.kind === 'threadMoved') this.messages.at(-1)?.threads.push(seen.job);
  }

  outagesOf(actor: Actor, time: number): Outages {
    const [pausedUntil, cutUntil] = [this.pauses, this.cuts].map((outages) => {
      const end = firstFreeTick(outages.get(this.addressOf(actor)) ?? [], time);
      return end > time ? end : undefined;
    });
    return { pausedUntil, cutUntil };
  }

  /** When the first cut or pause after a time begins. */
  nextOutageAfter(time: number): number {
    const byActor = [...this.cuts.values(), ...this.pauses.values()];
    return Math.min(...byActor.map((own) => firstCoveredTick(own, firstFreeTick(own, time))));
  }

  /** How many messages have reached a paused coordinator, and wait for it to go on. */
  heldAt(coordinator: number, time: number): number {
    return this.messages.filter(
      ({ to, reachesAt, arrivesAt }) =>
        to.kind === 'coordinator' && to.number === coordinator && reachesAt <= time && time < arrivesAt,
    ).length;
  }

  /** What a frame shows. A message whose way has ended is given once, and then forgotten. */
  take(time: number): Pick<Frame, 'messages' | 'messagesLeftOut'> {
    const ended = this.removeEnded(time);
    const underWay = this.messages.filter(({ sentAt }) => sentAt <= time);
    const drawn = mostTelling(underWay, MOST_DRAWN.underWay);
    return { messages: [...ended, ...drawn], messagesLeftOut: underWay.length - drawn.length };
  }

  private follow(seen: AnyMessage): void {
    const { message: kind, job, time: sentAt, arrivesAt } = seen;
    // Without latency, the loads themselves tell all that their reports would.
    if (kind === 'loadReport' && arrivesAt === sentAt) return;
    const [from, to] = endsOf(seen);
    const [source, target] = [this.addressOf(from), this.addressOf(to)];
    const cuts = [source, target].flatMap((address) => this.cuts.get(address) ?? []);
    let leavesAt = firstFreeTick(cuts, sentAt);
    for (let attempt = 0, failed = this.newResendsOf(source); attempt < failed; attempt++) {
      if (attempt < MOST_DRAWN.failedAttempts) this.lose(seen, leavesAt);
      leavesAt = firstFreeTick(cuts, leavesAt + this.resendAfter);
    }
    // The network does not say how much of a wait for a paused receiver was jitter, so none is taken to be.
    const earliest = leavesAt + this.model.addresses.latency(source, target);
    const pauses = this.pauses.get(target) ?? [];
    const pauseAt = firstCoveredTick(pauses, earliest);
    const reachesAt =
      pauseAt < arrivesAt && firstFreeTick(pauses, pauseAt) === arrivesAt ? pauseAt : arrivesAt;
    const times = { sentAt, leavesAt, reachesAt, arrivesAt };
    this.keep({ kind, from, to, job, threads: [], ...times, isLost: false }, sentAt);
  }

  /** The failed attempts of the message that an actor has just sent. */
  private newResendsOf(address: number): number {
    const sender = this.senders.get(address) as { context: ActorContext; resent: number };
    const before = sender.resent;
    sender.resent = sender.context.messagesResent;
    return sender.resent - before;
  }

  private lose(seen: AnyMessage | MessageLost, at: number): void {
    const [from, to] = endsOf(seen);
    const end = at + this.model.addresses.latency(this.addressOf(from), this.addressOf(to));
    const job = 'job' in seen ? seen.job : NO_JOB;
    const times = { sentAt: at, leavesAt: at, reachesAt: end, arrivesAt: end };
    this.keep({ kind: seen.message, from, to, job, threads: [], ...times, isLost: true }, seen.time);
  }

  private keep(message: MessageFrame, now: number): void {
    if (this.messages.length >= this.pruneAt) {
      const ended = this.removeEnded(now);
      this.messages.unshift(...ended);
      this.pruneAt = 2 * this.messages.length + MOST_DRAWN.underWay;
    }
    this.messages.push(message);
  }

  /** Returns those of them that are worth showing. */
  private removeEnded(time: number): MessageFrame[] {
    const ended = this.messages.filter(({ arrivesAt }) => arrivesAt <= time);
    this.messages = this.messages.filter(({ arrivesAt }) => arrivesAt > time);
    return mostTelling(ended, MOST_DRAWN.ended);
  }

  private addressOf({ kind, number }: Actor): number {
    return kind === 'pool' ? number : this.model.addresses.firstCoordinator + number;
  }
}

/** The latest messages, up to a count. Reports and the like give way to moves, losses and messages about jobs. */
function mostTelling(messages: MessageFrame[], most: number): MessageFrame[] {
  if (messages.length <= most) return messages;
  const rankOf = ({ kind, job, isLost }: MessageFrame): number =>
    kind === 'threads' ? 2 : Number(isLost || job !== NO_JOB);
  return messages.toSorted((one, other) => rankOf(one) - rankOf(other)).slice(-most);
}
