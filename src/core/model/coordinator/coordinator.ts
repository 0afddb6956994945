import { EventQueue } from '../../kernel/event-queue.js';
import type { Address, LogicalProcess, Message } from '../../kernel/logical-process.js';
import { RunError } from '../../support/errors.js';
import type { JobClass } from '../../workload/classes.js';
import type { MessageCounts, ServerTotals } from '../measurements.js';
import {
  type Handover,
  isLoadUpdate,
  type LoadUpdate,
  NO_JOB,
  type ProtocolMessage,
  type Request,
  type ToCoordinator,
} from '../messages.js';
import type { CoordinatorContext } from './context.js';
import type { LoadSource } from './information/on-demand-loads.js';
import { Job } from './job.js';
import { JobLifeCycle } from './job-life-cycle.js';
import type { CoordinatorParts } from './parts.js';

/** Added to a job's number to rank its messages within an instant: ends, then forks, then arrivals. */
const FORKS_LATER = 2 ** 40;
const ARRIVALS_LAST = 2 ** 41;

/** Updates wait for the next decision. After this many they get an instant of their own, which bounds memory. */
const MOST_UPDATES_KEPT = 4096;

/** The coordinator actor. It keeps the order within an instant, and leaves each job to its chart. */
export class Coordinator implements LogicalProcess<ToCoordinator> {
  readonly address: Address;
  nextEventAt: number;
  private readonly lifeCycle: JobLifeCycle;
  /** The requests that it has received, and the jobs that it has been handed, in the order in which it takes them. */
  private readonly agenda = new EventQueue<Message<Request> | Job>();
  private updatesKept = 0;
  private protocolReceived = 0;

  constructor(
    readonly context: CoordinatorContext,
    private readonly parts: CoordinatorParts,
    private readonly classes: readonly JobClass[],
    usualJobs: number,
  ) {
    this.address = context.address;
    this.lifeCycle = new JobLifeCycle(context, parts, usualJobs);
    this.nextEventAt = parts.protocol?.dueAt ?? Infinity;
  }

  receive(message: Message<ToCoordinator>): void {
    this.context.checkDelivery(message);
    if (isLoadUpdate(message)) this.receiveUpdate(message);
    else if (message.body.kind === 'protocol') this.receiveProtocol(message as Message<ProtocolMessage>);
    else if (this.context.addresses.isPool(message.from)) this.receiveRequest(message as Message<Request>);
    else this.receiveJob(message as Message<Handover>);
  }

  runUntil(time: number): void {
    while (this.nextEventAt <= time) {
      this.runInstant(this.nextEventAt);
      // A decision that is still due waits for another turn in this instant, after the pools' turn.
      if (this.nextEventAt === this.context.now) return;
    }
  }

  private receiveUpdate(update: Message<LoadUpdate>): void {
    const { information, admission } = this.parts;
    const { arrivesAt, body } = update;
    information.receive?.(update);
    if (body.kind !== 'loadReport') this.context.count(body.kind, null);
    const areTooMany = ++this.updatesKept > MOST_UPDATES_KEPT && arrivesAt > update.sentAt;
    if (areTooMany || admission?.awaitsUpdates) this.nextEventAt = Math.min(this.nextEventAt, arrivesAt);
  }

  private receiveProtocol(message: Message<ProtocolMessage>): void {
    const { protocol } = this.parts;
    this.protocolReceived++;
    if (protocol === null) return;
    protocol.inbox.add(message);
    this.nextEventAt = Math.min(this.nextEventAt, message.arrivesAt);
  }

  private receiveRequest(request: Message<Request>): void {
    const { kind, job: number } = request.body;
    const job = number === NO_JOB ? null : this.jobOf(number);
    this.context.count(kind, job);
    if (job !== null) this.measure(request, job);
    const mayLeadToFork = kind === 'forkRequest' || kind === 'probeAnswer';
    this.schedule(request.arrivesAt, mayLeadToFork ? number + FORKS_LATER : number, request);
  }

  private receiveJob({ arrivesAt, body: { kind, job: number, demand } }: Message<Handover>): void {
    const { context } = this;
    const entry = context.ledger.open(number, context.number, demand);
    const job = new Job(number, this.classes[demand.jobClass].name, demand, entry);
    this.lifeCycle.followed.add(job);
    if (kind === 'assign') context.count(kind, job);
    context.ledger.noteUnderWay(number, arrivesAt);
    this.schedule(arrivesAt, number + ARRIVALS_LAST, job);
  }

  private schedule(time: number, rank: number, item: Message<Request> | Job): void {
    this.agenda.push(time, rank, item);
    this.nextEventAt = Math.min(this.nextEventAt, time);
  }

  /** The ledger goes by the time at which a request was sent, so it is written before the request arrives. */
  private measure(
    { from, sentAt, arrivesAt, body: { kind } }: Message<Request>,
    { number, entry }: Job,
  ): void {
    const { ledger } = this.context;
    if (kind === 'probeAnswer' || kind === 'jobDone') return;
    if (kind === 'shareDone' && !this.lifeCycle.hasFinal()) {
      ledger.noteShareEnded(entry, from, sentAt);
      return;
    }
    if (kind === 'forkRequest') entry.initTicks = sentAt - entry.since;
    entry.noteStalled(from, sentAt);
    ledger.noteUnderWay(number, arrivesAt);
  }

  /** Steps 5 to 7 of the order within an instant. */
  private runInstant(now: number): void {
    const { agenda } = this;
    const { information, admission, extensions, protocol } = this.parts;
    const { server } = this.lifeCycle;
    this.context.now = now;
    this.updatesKept = 0;
    protocol?.startIfDue();
    information.catchUp?.(now);
    protocol?.takeMessages();
    while (agenda.nextTime === now) {
      const item = agenda.pop();
      if (item instanceof Job) this.takeJob(item);
      else this.answer(item);
    }
    do server.endDueDecisions(information.awaitsReplies ? 1 : Infinity);
    while (admission !== null && this.startAll(admission.admit(now)));

    let next = Math.min(agenda.nextTime, server.dueAt);
    for (const extension of extensions) {
      if (extension.dueAt === now) extension.act?.();
      next = Math.min(next, extension.dueAt);
    }
    if (protocol !== null) {
      protocol.runTimerIfDue();
      next = Math.min(next, protocol.dueAt);
    }
    this.nextEventAt = admission?.awaitsUpdates ? Math.min(next, information.nextUpdateAt) : next;
  }

  private answer(request: Message<Request>): void {
    const { information, extensions } = this.parts;
    const { body } = request;
    if (body.kind === 'processorFreed') {
      for (const extension of extensions) extension.hear?.(body);
      return;
    }
    const job = this.jobOf(body.job);
    information.hear?.(request, job);
    // By name for the usual request, since V8 is slow to look up a method by a string that varies.
    if (body.kind === 'forkRequest') this.lifeCycle.chart.forkRequest(job);
    else this.lifeCycle.chart[body.kind](job);
  }

  private takeJob(job: Job): void {
    const { admission, extensions } = this.parts;
    job.queuedAt = this.context.now;
    for (const extension of extensions) extension.arrived?.(job);
    if (admission === null) this.lifeCycle.chart.admitted(job);
    else admission.arrived(job);
  }

  /** Returns whether there were any. */
  private startAll(jobs: readonly Job[]): boolean {
    for (const job of jobs) {
      job.entry.noteAdmitted(this.context.now - job.queuedAt);
      this.lifeCycle.chart.admitted(job);
    }
    return jobs.length > 0;
  }

  private jobOf(number: number): Job {
    const job = this.lifeCycle.followed.get(number);
    if (job === undefined) throw new RunError(`a pool spoke of job ${number} after it had ended`);
    return job;
  }

  // What an engine, the statistics or a watcher may ask of it.

  useLoadSource(source: LoadSource): boolean {
    return this.parts.information.useSource?.(source, this.context) ?? false;
  }

  get awaitingAdmission(): number {
    return this.parts.admission?.waiting ?? 0;
  }

  /** The job whose policy is being asked at this very moment. */
  get deciding(): Job | null {
    return this.lifeCycle.server.deciding;
  }

  totalsAt(time: number): ServerTotals {
    return Object.assign(this.lifeCycle.server.totalsAt(time), { protocolReceived: this.protocolReceived });
  }

  get messages(): MessageCounts {
    return Object.assign(this.context.messages, { protocol: this.parts.protocol?.messagesSent ?? 0 });
  }

  /** A job's state in its chart, and the replies that it waits for. Undefined if it is followed no longer. */
  progressOf(number: number): { state: string; awaitedReplies: number } | undefined {
    const job = this.lifeCycle.followed.get(number);
    return job && { state: this.lifeCycle.chart.stateOf(job), awaitedReplies: job.awaitedReplies };
  }

  /** For a watcher, when every actor has run up to the time. Its next instant would take in the same updates. */
  believedLoad(pool: number, time: number): number | undefined {
    const { information } = this.parts;
    information.catchUp?.(time);
    return information.believedLoad?.(pool);
  }
}
