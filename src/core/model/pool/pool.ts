import type { LogicalProcess } from '../../kernel/logical-process.js';
import { Ring } from '../../structures/ring.js';
import { checkDelivery } from '../delivery.js';
import type { PoolStatus, PoolTotals } from '../measurements.js';
import type { Command, MasterCommand, SpawnCommand } from '../messages.js';
import type { Observer } from '../observations.js';
import type { PoolParts } from './build-pool.js';
import type { PoolContext } from './context.js';
import type { LoadPublisher } from './information/publisher.js';
import type { Mechanism } from './interfaces.js';
import type { LocalJobs } from './local-jobs.js';
import { asOne } from './mechanisms/as-one.js';
import type { ProcessorSharing } from './processor-sharing.js';
import { Staleness } from './staleness.js';

/** The pool actor. It keeps the order within an instant, and leaves the rest to its parts. */
export class Pool implements LogicalProcess<Command> {
  /** All of a pool's links have one latency, so commands arrive in the order in which they were received. */
  readonly inbox = new Ring<Command>();
  private readonly sharing: ProcessorSharing;
  private readonly localJobs: LocalJobs;
  private readonly mechanisms: Mechanism;
  private readonly staleness: Staleness;
  private nextCommandAt = Infinity;
  /** The next instant that needs more than the processors' timers. */
  private nextActionAt: number;

  constructor(
    readonly context: PoolContext,
    readonly parts: PoolParts,
    readonly publisher: LoadPublisher,
  ) {
    this.sharing = parts.sharing;
    this.localJobs = parts.localJobs;
    this.mechanisms = asOne(parts.mechanisms);
    this.staleness = new Staleness(context);
    this.nextActionAt = publisher.dueAt;
  }

  get nextEventAt(): number {
    return Math.min(this.sharing.nextDue, this.nextActionAt);
  }

  receive(command: Command, arrivesAt: number): void {
    checkDelivery(command, arrivesAt, this.context);
    this.inbox.push(command);
    this.nextCommandAt = Math.min(this.nextCommandAt, arrivesAt);
    this.nextActionAt = Math.min(this.nextActionAt, arrivesAt);
  }

  runUntil(time: number): void {
    while (this.advance(time, 1e6) <= 0);
  }

  /** Runs through the limit, or stops short after an allowance of events. Returns what is left of that. */
  advance(limit: number, allowance: number): number {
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

  /** When a command in the inbox arrives, by its distance from the head. */
  arrivalOf(index: number): number {
    return this.inbox.at(index).time + this.context.parameters.latencyTicks;
  }

  status(): PoolStatus {
    return { load: this.context.load, size: this.sharing.size };
  }

  /** Nothing may be due between now and the time. */
  totalsAt(time: number): PoolTotals {
    const { sharing, localJobs } = this;
    const totals = sharing.totalsAt(time, localJobs.all());
    return Object.assign(totals, this.staleness.totals, { loadReports: this.publisher.reportCount });
  }

  /** Begins or ends being watched. A new watcher is first shown what is running. */
  watch(observer: Observer | null): void {
    this.context.observer = observer;
    this.showLoad();
    this.sharing.showRunning();
  }

  /** The order within one instant, after the slices and threads that end in it. */
  private completeInstant(): void {
    const { now, parameters } = this.context;
    const { localJobs, mechanisms, sharing } = this;
    localJobs.afterEnds();
    if (parameters.latencyTicks > 0) {
      while (this.nextCommandAt === now) this.obeyNext();
    }
    this.settle(now);
    this.publisher.publishIfDue(sharing.size);
    // Without latency, commands are the coordinator's answer to this instant, and so come after its report.
    while (this.nextCommandAt === now) {
      this.obeyNext();
      this.settle(now + 1);
    }
    this.nextActionAt = Math.min(this.nextCommandAt, this.publisher.dueAt, mechanisms.dueAt);
  }

  private obeyNext(): void {
    const command = this.inbox.shift();
    this.nextCommandAt = this.inbox.length > 0 ? this.arrivalOf(0) : Infinity;
    switch (command.kind) {
      case 'start':
      case 'spawn':
      case 'wake':
        this.takeJob(command);
        break;
      case 'release':
        this.staleness.noteSender(command);
        this.countPlacement(command, command.processors, 0);
        this.localJobs.release(command.job);
        break;
      case 'probe':
        this.context.send('probeAnswer', command.from, command.job);
        break;
      default:
        this.mechanisms.hear?.(command);
    }
  }

  private takeJob(command: MasterCommand | SpawnCommand): void {
    const threads = command.kind === 'spawn' ? command.threads : 1;
    this.staleness.noteSender(command);
    if (command.kind !== 'wake') this.staleness.judge(command, threads, this.sharing.size);
    this.countPlacement(command, threads, 1);
    this.localJobs.receive(command);
  }

  private countPlacement(command: Command, threads: number, jobs: number): void {
    this.context.placements++;
    this.context.jobs += jobs;
    this.publisher.noteReceived(command, threads, jobs);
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
    const { observer, now, number } = this.context;
    observer?.({ kind: 'load', time: now, pool: number, ...this.status() });
  }
}
