import type { Address, LogicalProcess, Message } from '../../kernel/logical-process.js';
import { Inbox } from '../../network/inbox.js';
import { RunError } from '../../support/errors.js';
import type { JobClass } from '../../workload/classes.js';
import { type MessageCounts, NO_READING, type ServerTotals } from '../measurements.js';
import {
  type Handover,
  isLoadUpdate,
  type LoadUpdate,
  NO_JOB,
  type ProtocolMessage,
  type Request,
  type ToCoordinator,
} from '../messages.js';
import { type Pausable, Pauses } from '../pauses.js';
import type { CoordinatorContext } from './context.js';
import type { LoadSource } from './information/on-demand-loads.js';
import { Job } from './job.js';
import { JobLifeCycle } from './job-life-cycle.js';
import type { CoordinatorParts } from './parts.js';
import { Reader } from './reader.js';

/** Added to a job's number to rank its messages within an instant: ends, then forks, then arrivals. */
const FORKS_LATER = 2 ** 40;
const ARRIVALS_LAST = 2 ** 41;

/** Updates wait for the next decision. After this many they get an instant of their own, which bounds memory. */
const MOST_UPDATES_KEPT = 4096;

/** The coordinator actor. It keeps the order within an instant, and leaves each job to its chart. */
export class Coordinator implements LogicalProcess<ToCoordinator>, Pausable {
  readonly address: Address;
  nextEventAt: number;
  private readonly lifeCycle: JobLifeCycle;
  private readonly reader: Reader | null;
  private readonly pauses: Pauses | null;
  /** Requests, and the jobs that it is handed. Updates of the loads and a protocol's messages wait elsewhere. */
  private readonly inbox = new Inbox<Request | Handover>();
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
    const { messageTicks } = context.parameters;
    this.reader = messageTicks > 0 ? new Reader(messageTicks) : null;
    this.pauses = Pauses.of(context, this);
    this.nextEventAt = this.findNextEvent();
  }

  receive(message: Message<ToCoordinator>): void {
    const { reader } = this;
    this.context.checkDelivery(message);
    this.record(message);
    // The arrival of a job is no message, and needs no reading.
    if (reader === null || message.body.kind === 'arrival') this.accept(message);
    else {
      reader.inbox.add(message);
      this.wakeAt(reader.dueAt);
    }
  }

  runUntil(time: number): void {
    while (this.nextEventAt <= time) {
      this.runInstant(this.nextEventAt);
      // A decision that is still due waits for another turn in this instant, after the pools' turn.
      if (this.nextEventAt === this.context.now) return;
    }
  }

  /** Counts a message, and writes in the ledger. That goes by the time of sending, so it does not wait for the arrival. */
  private record(message: Message<ToCoordinator>): void {
    const { context } = this;
    const { body } = message;
    switch (body.kind) {
      case 'loadReport':
        break;
      case 'protocol':
        this.protocolReceived++;
        break;
      case 'arrival':
      case 'assign':
        this.follow(body, message.arrivesAt);
        break;
      default: {
        const job = body.job === NO_JOB ? null : this.jobOf(body.job);
        context.count(body.kind, job);
        if (job !== null) this.measure(message as Message<Request>, job);
      }
    }
  }

  private follow({ kind, job: number, demand }: Handover, arrivesAt: number): void {
    const { context } = this;
    const entry = context.ledger.open(number, context.number, demand);
    const job = new Job(number, this.classes[demand.jobClass].name, demand, entry);
    this.lifeCycle.followed.add(job);
    if (kind === 'assign') context.count(kind, job);
    context.ledger.noteUnderWay(number, arrivesAt);
  }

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
    ledger.noteUnderWay(number, this.reader?.earliestReadingOf(arrivesAt) ?? arrivesAt);
  }

  /** Keeps a message, for the step of its instant in which it is taken in. */
  private accept(message: Message<ToCoordinator>): void {
    const { arrivesAt, body } = message;
    if (isLoadUpdate(message)) this.acceptUpdate(message);
    else if (body.kind !== 'protocol') {
      this.inbox.add(message as Message<Request | Handover>);
      this.wakeAt(arrivesAt);
    } else if (this.parts.protocol !== null) {
      this.parts.protocol.inbox.add(message as Message<ProtocolMessage>);
      this.wakeAt(arrivesAt);
    }
  }

  private acceptUpdate(update: Message<LoadUpdate>): void {
    const { information, admission } = this.parts;
    const { arrivesAt } = update;
    information.receive?.(update);
    const areTooMany = ++this.updatesKept > MOST_UPDATES_KEPT && arrivesAt > update.sentAt;
    if (areTooMany || admission?.awaitsUpdates) this.wakeAt(arrivesAt);
  }

  private wakeAt(time: number): void {
    this.nextEventAt = Math.min(this.nextEventAt, time);
  }

  private runInstant(now: number): void {
    const { pauses } = this;
    this.context.now = now;
    if (pauses?.dueAt === now) pauses.timeUp();
    if (pauses?.isPaused) {
      this.nextEventAt = pauses.dueAt;
      return;
    }
    this.takeMessagesAndDecide(now);
    this.nextEventAt = this.findNextEvent();
  }

  /** Steps 5 to 7 of the order within an instant, and what follows them. */
  private takeMessagesAndDecide(now: number): void {
    const { reader, lifeCycle } = this;
    const { information, admission, extensions, protocol } = this.parts;
    this.updatesKept = 0;
    protocol?.startIfDue();
    if (reader?.dueAt === now) this.accept(reader.finish());
    information.catchUp?.(now);
    protocol?.takeMessages();
    if (this.inbox.nextArrival === now) this.answerAll(now);
    lifeCycle.timeOutProbes();
    do lifeCycle.server.endDueDecisions(information.awaitsReplies ? 1 : Infinity);
    while (admission !== null && this.startAll(admission.admit(now)));
    for (const extension of extensions) if (extension.dueAt === now) extension.act?.();
    protocol?.runTimerIfDue();
  }

  private findNextEvent(): number {
    const { inbox, lifeCycle, reader, pauses } = this;
    const { information, admission, extensions, protocol } = this.parts;
    let next = Math.min(inbox.nextArrival, lifeCycle.server.dueAt, lifeCycle.nextTimeoutAt);
    for (const { dueAt } of extensions) next = Math.min(next, dueAt);
    if (protocol !== null) next = Math.min(next, protocol.dueAt);
    if (reader !== null) next = Math.min(next, reader.dueAt);
    if (pauses !== null) next = Math.min(next, pauses.dueAt);
    return admission?.awaitsUpdates ? Math.min(next, information.nextUpdateAt) : next;
  }

  /** Work in hand is put off by the length of the pause, and periodic work that falls in it is left out. */
  pause(start: number, end: number): void {
    const { extensions, protocol } = this.parts;
    this.lifeCycle.putOff(end - start);
    this.reader?.pause(start, end);
    protocol?.putOff(end - start);
    for (const extension of extensions) extension.skipUntil?.(end);
  }

  private answerAll(now: number): void {
    const { inbox } = this;
    const due = [inbox.takeFirst()];
    while (inbox.nextArrival === now) due.push(inbox.takeFirst());
    if (due.length > 1) due.sort((one, other) => rankOf(one.body) - rankOf(other.body));
    for (const message of due) this.answer(message);
  }

  private answer(message: Message<Request | Handover>): void {
    const { information, extensions } = this.parts;
    const { chart } = this.lifeCycle;
    const { body } = message;
    if (body.kind === 'processorFreed') {
      for (const extension of extensions) extension.hear?.(body);
      return;
    }
    const job = this.jobOf(body.job);
    if (body.kind === 'arrival' || body.kind === 'assign') this.takeJob(job);
    else if (body.kind === 'probeAnswer' && information.dropLateAnswer?.(message.from, job))
      this.lifeCycle.countLateAnswer(job);
    else {
      information.hear?.(message as Message<Request>, job);
      // By name for the usual request, since V8 is slow to look up a method by a string that varies.
      if (body.kind === 'forkRequest') chart.forkRequest(job);
      else chart[body.kind](job);
    }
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
    const { lifeCycle, reader, pauses, context, protocolReceived } = this;
    // Its work in hand has been put off by the whole of the present pause.
    const workedUntil = pauses?.isPaused ? pauses.dueAt : time;
    return Object.assign(
      lifeCycle.server.totalsAt(workedUntil),
      reader?.totalsAt(workedUntil) ?? NO_READING,
      context.faultTotals,
      {
        pausedTicks: pauses?.ticksBy(time) ?? 0,
        protocolReceived,
      },
    );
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

function rankOf({ kind, job }: ToCoordinator): number {
  if (kind === 'arrival' || kind === 'assign') return job + ARRIVALS_LAST;
  return kind === 'forkRequest' || kind === 'probeAnswer' ? job + FORKS_LATER : job;
}
