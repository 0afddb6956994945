import type { Address, LogicalProcess, Message } from '../../kernel/logical-process.js';
import { Inbox } from '../../network/inbox.js';
import type { PoolStatus, PoolTotals } from '../measurements.js';
import type { Command, MasterCommand, ProtocolMessage, Signal, SpawnCommand, ToPool } from '../messages.js';
import type { Observer } from '../observations.js';
import { type Pausable, Pauses } from '../pauses.js';
import type { PoolContext } from './context.js';
import type { LocalJobs } from './local-jobs.js';
import type { LoadPublisher, Mechanism, ProcessorSharing } from './parts.js';
import type { PoolProtocol } from './protocol.js';
import { Staleness } from './staleness.js';

export interface PoolParts {
  sharing: ProcessorSharing;
  localJobs: LocalJobs;
  /** In the order in which they act within an instant. */
  mechanisms: Mechanism[];
  protocol: PoolProtocol | null;
}

/**
 * The pool actor. It keeps the order within an instant, and leaves the rest to its parts. Those go by the pool's own
 * clock, which stands still in a pause, so that a pause puts off all that they have due without their knowing.
 */
export class Pool implements LogicalProcess<ToPool>, Pausable {
  readonly address: Address;
  readonly inbox = new Inbox<ToPool>();
  private readonly sharing: ProcessorSharing;
  private readonly localJobs: LocalJobs;
  private readonly mechanisms: Mechanism;
  private readonly protocol: PoolProtocol | null;
  private readonly staleness: Staleness;
  private readonly pauses: Pauses | null;
  /** The processor-ticks of the pauses that have ended. */
  private pausedCapacity = 0;
  /** The next instant that needs more than the processors' timers, by the pool's own clock. */
  private nextActionAt: number;

  constructor(
    readonly context: PoolContext,
    readonly parts: PoolParts,
    readonly publisher: LoadPublisher,
  ) {
    this.address = context.address;
    this.sharing = parts.sharing;
    this.localJobs = parts.localJobs;
    this.mechanisms = asOne(parts.mechanisms);
    this.staleness = new Staleness(context, this.inbox);
    this.protocol = parts.protocol;
    this.pauses = Pauses.of(context, this);
    this.nextActionAt = this.findNextAction();
  }

  get nextEventAt(): number {
    const { pauses } = this;
    if (pauses === null) return this.nextOwnEventAt;
    return pauses.isPaused
      ? pauses.dueAt
      : Math.min(pauses.dueAt, this.nextOwnEventAt + this.context.ticksBehind);
  }

  /** By the pool's own clock, and apart from pauses. */
  get nextOwnEventAt(): number {
    return Math.min(this.sharing.nextDue, this.nextActionAt);
  }

  /** Whatever is due by the pool's own clock happens at least this much later by the machine's. */
  get leastTicksBehind(): number {
    return this.pauses === null ? 0 : this.context.ticksBehind + this.pauses.length;
  }

  receive(message: Message<ToPool>): void {
    this.context.checkDelivery(message);
    this.inbox.add(message);
    this.nextActionAt = Math.min(this.nextActionAt, message.arrivesAt - this.context.ticksBehind);
  }

  runUntil(time: number): void {
    while (this.advance(time, 1e6) <= 0);
  }

  /** Runs through the limit, or stops short after an allowance of events. Returns what is left of that. */
  advance(limit: number, allowance: number): number {
    const { pauses, context } = this;
    if (pauses === null) return this.play(limit, allowance);
    let left = allowance;
    while (left > 0) {
      if (!pauses.isPaused) left = this.play(Math.min(limit, pauses.dueAt - 1) - context.ticksBehind, left);
      if (left <= 0 || pauses.dueAt > limit) break;
      pauses.timeUp();
      left--;
    }
    return left;
  }

  pause(_start: number, end: number): void {
    this.publisher.skipUntil?.(end);
  }

  resume(pausedTicks: number): void {
    this.context.ticksBehind += pausedTicks;
    this.pausedCapacity += this.sharing.size * pausedTicks;
    this.nextActionAt = this.findNextAction();
  }

  /** As `advance`, by the pool's own clock. */
  private play(limit: number, allowance: number): number {
    const { context, sharing } = this;
    let left = allowance;
    while (left > 0) {
      const { nextActionAt } = this;
      const until = Math.min(nextActionAt, limit);
      left = sharing.runUntil(until, left) - 1;
      if (context.changed === false && (left >= 0 || sharing.nextDue > until)) context.now = until;
      if (context.changed === true || context.now === nextActionAt) this.completeInstant();
      else if (context.now === limit) break;
    }
    if (context.now === limit) this.publisher.flush();
    return left;
  }

  status(): PoolStatus {
    return { load: this.context.load, size: this.sharing.size };
  }

  /** Nothing may be due between now and the time. */
  totalsAt(time: number): PoolTotals {
    const { context, sharing, localJobs, protocol } = this;
    const pausedTicks = this.pauses?.ticksBy(time) ?? 0;
    const totals = sharing.totalsAt(time - pausedTicks, localJobs.all());
    const paused = this.pausedCapacity + sharing.size * (pausedTicks - context.ticksBehind);
    return Object.assign(totals, this.staleness.totals, {
      capacity: totals.capacity + paused,
      paused,
      lost: context.messagesLost,
      resent: context.messagesResent,
      loadReports: this.publisher.reportCount,
      threadsMessages: protocol?.threadsMessages ?? 0,
      threadDoneMessages: localJobs.threadDoneMessages,
      protocolMessages: protocol?.messagesSent ?? 0,
    });
  }

  /** Begins or ends being watched. A new watcher is first shown what is running. */
  watch(observer: Observer | null): void {
    this.context.observer = observer;
    this.showLoad();
    this.sharing.showRunning();
  }

  /** The order within one instant, after the slices and threads that end in it. */
  private completeInstant(): void {
    const now = this.context.time;
    const { inbox, localJobs, protocol, sharing } = this;
    // At time 0 no thread can have ended, so this does come before anything else.
    protocol?.startIfDue();
    localJobs.afterEnds();
    while (inbox.nextArrival === now && inbox.messages[0].sentAt < now) this.take(inbox.takeFirst());
    if (protocol !== null) this.runProtocol(protocol);
    this.settle(now);
    this.publisher.publishIfDue(sharing.size);
    // A command that took no time is the coordinator's answer to this instant, and so comes after its report.
    while (inbox.nextArrival === now) {
      this.take(inbox.takeFirst());
      this.settle(now + 1);
    }
    this.nextActionAt = this.findNextAction();
  }

  private findNextAction(): number {
    const { inbox, publisher, mechanisms, protocol } = this;
    const next = Math.min(
      Math.min(inbox.nextArrival, publisher.dueAt) - this.context.ticksBehind,
      mechanisms.dueAt,
    );
    return protocol === null ? next : Math.min(next, protocol.dueAt);
  }

  /** The handlers see the pool as its mechanisms leave it. These settle again afterwards, since threads may move. */
  private runProtocol(protocol: PoolProtocol): void {
    this.mechanisms.settle();
    protocol.runTimerIfDue();
    if (this.context.loadChanged) protocol.noteChange();
  }

  private take(message: Message<ToPool>): void {
    const { from, sentAt, body } = message;
    switch (body.kind) {
      case 'start':
      case 'spawn':
      case 'wake':
        this.takeJob(body, from, sentAt);
        break;
      case 'release':
        this.staleness.noteSender(from);
        this.countPlacement(body, from, body.processors, 0);
        this.localJobs.release(body.job);
        break;
      case 'probe':
        this.context.request('probeAnswer', from, body.job);
        break;
      case 'protocol':
        this.protocol?.takeMessage(message as Message<ProtocolMessage>);
        break;
      case 'threads':
        for (const thread of body.threads) this.localJobs.receiveGuest(thread, from);
        break;
      case 'threadDone':
        this.localJobs.hearThreadDone(body.job);
        break;
      default:
        this.mechanisms.hear?.(body);
    }
  }

  private takeJob(command: MasterCommand | SpawnCommand, from: Address, decidedAt: number): void {
    const threads = command.kind === 'spawn' ? command.threads : 1;
    this.staleness.noteSender(from);
    if (command.kind !== 'wake') this.staleness.judge(command, decidedAt, threads, this.sharing.size);
    this.countPlacement(command, from, threads, 1);
    this.localJobs.receive(command, from);
  }

  private countPlacement(command: Command, from: Address, threads: number, jobs: number): void {
    this.context.placements++;
    this.context.jobs += jobs;
    this.publisher.noteReceived(command, from, threads, jobs);
  }

  private settle(reportFrom: number): void {
    const { context } = this;
    this.mechanisms.settle();
    if (context.changed === false) return;
    context.changed = false;
    this.publisher.noteChange(reportFrom, this.sharing.size);
    context.loadChanged = false;
    this.staleness.noteLoad();
    if (context.observer !== null) this.showLoad();
  }

  private showLoad(): void {
    const { observer, time, number } = this.context;
    observer?.({ kind: 'load', time, pool: number, ...this.status() });
  }
}

const NONE: Mechanism = { dueAt: Infinity, settle() {} };

/** Mechanisms that act in turn, as one. Most pools have one or none, and so need no loop in each instant. */
function asOne(mechanisms: readonly Mechanism[]): Mechanism {
  if (mechanisms.length === 0) return NONE;
  return mechanisms.reduce((first, second) => new Pair(first, second));
}

class Pair implements Mechanism {
  constructor(
    private readonly first: Mechanism,
    private readonly second: Mechanism,
  ) {}

  get dueAt(): number {
    return Math.min(this.first.dueAt, this.second.dueAt);
  }

  settle(): void {
    this.first.settle();
    this.second.settle();
  }

  hear(signal: Signal): void {
    this.first.hear?.(signal);
    this.second.hear?.(signal);
  }
}
