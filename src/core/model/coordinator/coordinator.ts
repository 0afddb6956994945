import { EventQueue } from '../../kernel/event-queue.js';
import type { LogicalProcess } from '../../kernel/logical-process.js';
import { checkDelivery } from '../delivery.js';
import type { JobEnded, ServerTotals } from '../measurements.js';
import {
  type Handover,
  isLoadUpdate,
  type LoadUpdate,
  NO_JOB,
  type PoolMessage,
  type Request,
} from '../messages.js';
import type { CoordinatorContext } from './context.js';
import type { LoadSource } from './information/on-demand-loads.js';
import type { Job } from './job.js';
import { type CoordinatorParts, Placement } from './placement.js';

/** Added to a job's number to rank its messages within an instant: ends, then forks, then arrivals. */
const FORKS_LATER = 2 ** 40;
const ARRIVALS_LAST = 2 ** 41;

/** Updates wait for the next decision. After this many they get an instant of their own, which bounds memory. */
const MOST_UPDATES_KEPT = 4096;

/** The coordinator actor. It keeps the order within an instant, and leaves each job to its chart. */
export class Coordinator implements LogicalProcess<PoolMessage | Handover> {
  nextEventAt = Infinity;
  private readonly placement: Placement;
  private readonly inbox = new EventQueue<{ message: Request | Handover; job: Job | null }>();
  private updatesKept = 0;

  constructor(
    readonly context: CoordinatorContext,
    private readonly parts: CoordinatorParts,
  ) {
    this.placement = new Placement(context, parts);
  }

  get awaitingAdmission(): number {
    return this.parts.admission?.waiting ?? 0;
  }

  /** The job whose policy is being asked at this very moment. */
  get deciding(): Job | null {
    return this.placement.server.deciding;
  }

  receive(message: PoolMessage | Handover, arrivesAt: number): void {
    const { context } = this;
    checkDelivery(message, arrivesAt, context);
    if (isLoadUpdate(message)) {
      this.receiveUpdate(message, arrivesAt);
      return;
    }
    const job = message.job === NO_JOB ? null : context.jobs.get(message.job);
    if (message.kind !== 'arrival') context.count(message.kind, job);
    if (job) this.noteTimes(message, job, arrivesAt);
    this.inbox.push(arrivesAt, rankOf(message), { message, job });
    this.nextEventAt = Math.min(this.nextEventAt, arrivesAt);
  }

  runUntil(time: number): void {
    while (this.nextEventAt <= time) {
      this.runInstant(this.nextEventAt);
      // A decision that is still due waits for another turn in this instant, after the pools' turn.
      if (this.nextEventAt === this.context.now) return;
    }
  }

  useLoadSource(source: LoadSource): boolean {
    return this.parts.information.useSource?.(source, this.context) ?? false;
  }

  measure({ time, pool, finalTicks }: JobEnded, job: Job): void {
    job.finalTicks = finalTicks;
    job.noteStalled(pool, time, time);
    this.placement.chart.lastThreadEnded(job);
  }

  totalsAt(time: number): ServerTotals {
    return this.placement.server.totalsAt(time);
  }

  stateOf(job: Job): string {
    return this.placement.chart.stateOf(job);
  }

  /** For a watcher, when every actor has run up to the time. Its next instant would take in the same updates. */
  believedLoad(pool: number, time: number): number | undefined {
    const { information } = this.parts;
    information.catchUp?.(time);
    return information.believedLoad?.(pool);
  }

  private receiveUpdate(update: LoadUpdate, arrivesAt: number): void {
    const { information, admission } = this.parts;
    information.receive?.(update, arrivesAt);
    if (update.kind !== 'loadReport') this.context.count(update.kind, null);
    const areTooMany = ++this.updatesKept > MOST_UPDATES_KEPT && arrivesAt > update.time;
    if (areTooMany || admission?.awaitsUpdates) this.nextEventAt = Math.min(this.nextEventAt, arrivesAt);
  }

  /** Measurements go by the time of sending, so they are made before the message arrives. */
  private noteTimes({ kind, from, time }: Request | Handover, job: Job, arrivesAt: number): void {
    if (kind === 'forkRequest') {
      job.initTicks = time - job.stalledSince;
      job.noteStalled(from, time, arrivesAt);
    } else if (kind === 'shareDone' && this.context.parameters.finalTicks === 0) {
      job.noteStalled(from, time, time);
      this.placement.chart.shareEnded(job);
    } else if (kind === 'shareDone' || kind === 'barrierReached') job.noteStalled(from, time, arrivesAt);
  }

  private runInstant(now: number): void {
    const { inbox } = this;
    const { information, admission, extensions } = this.parts;
    const { server } = this.placement;
    this.context.now = now;
    this.updatesKept = 0;
    information.catchUp?.(now);
    while (inbox.nextTime === now) {
      const { message, job } = inbox.pop();
      this.answer(message, job as Job);
    }
    do server.endDueDecisions(information.awaitsReplies ? 1 : Infinity);
    while (admission !== null && this.startAll(admission.admit(now)));

    let next = Math.min(inbox.nextTime, server.dueAt);
    for (const extension of extensions) {
      if (extension.dueAt === now) extension.act?.();
      next = Math.min(next, extension.dueAt);
    }
    this.nextEventAt = admission?.awaitsUpdates ? Math.min(next, information.nextUpdateAt) : next;
  }

  private answer(message: Request | Handover, job: Job): void {
    const { information, extensions } = this.parts;
    switch (message.kind) {
      case 'arrival':
      case 'assign':
        this.takeJob(job);
        break;
      case 'processorFreed':
        for (const extension of extensions) extension.hear?.(message);
        break;
      default:
        information.hear?.(message, job);
        // By name for the usual request, since V8 is slow to look up a method by a string that varies.
        if (message.kind === 'forkRequest') this.placement.chart.forkRequest(job);
        else this.placement.chart[message.kind](job);
    }
  }

  private takeJob(job: Job): void {
    const { admission, extensions } = this.parts;
    job.queuedAt = this.context.now;
    for (const extension of extensions) extension.arrived?.(job);
    if (admission === null) this.placement.chart.admitted(job);
    else admission.arrived(job);
  }

  /** Returns whether there were any. */
  private startAll(jobs: readonly Job[]): boolean {
    for (const job of jobs) {
      job.noteAdmitted(this.context.now);
      this.placement.chart.admitted(job);
    }
    return jobs.length > 0;
  }
}

function rankOf({ kind, job }: Request | Handover): number {
  if (kind === 'arrival' || kind === 'assign') return job + ARRIVALS_LAST;
  return kind === 'forkRequest' || kind === 'probeAnswer' ? job + FORKS_LATER : job;
}
