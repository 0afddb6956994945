import { EventQueue } from '../../structures/event-queue.js';
import type { JobClass } from '../../workload/classes.js';
import type { JobSource } from '../../workload/job-source.js';
import { checkOnTime, passing } from '../delivery.js';
import { COORDINATOR } from '../observations.js';
import { type LoadReport, NO_JOB, type Request } from '../protocol.js';
import type { DecisionServer } from './decision-server.js';
import type { Desk } from './desk.js';
import { Job } from './job.js';
import { JobBook } from './job-book.js';
import type { LoadBoard } from './load-board.js';
import { Placement, type Strategy } from './placement.js';
import type { Supervisor } from './supervisor.js';

/** Added to a fork request's rank, which is its job's number, so that all other requests come before it. */
const FORKS_LAST = 2 ** 40;

export interface CoordinatorParts {
  desk: Desk;
  board: LoadBoard;
  source: JobSource;
  classes: readonly JobClass[];
  strategy: Strategy;
  supervisors: readonly Supervisor[];
}

/** The coordinator actor. It takes the pools' messages, and runs one instant at a time when told to. */
export class Coordinator {
  readonly desk: Desk;
  readonly book: JobBook;
  readonly server: DecisionServer;
  private readonly placement: Placement;
  private readonly reports = new EventQueue<LoadReport>();
  private readonly requests = new EventQueue<{ request: Request; job: Job | null }>();

  constructor(private readonly parts: CoordinatorParts) {
    const { desk, board, strategy, supervisors } = parts;
    this.desk = desk;
    this.book = new JobBook(desk);
    this.placement = new Placement(desk, board, this.book, strategy, supervisors);
    this.server = this.placement.server;
  }

  /** The next instant at which it may send something, as far as it knows. Load reports cause none. */
  get nextEventAt(): number {
    let next = Math.min(this.parts.source.nextArrival, this.requests.nextTime, this.server.dueAt);
    for (const supervisor of this.parts.supervisors) next = Math.min(next, supervisor.dueAt);
    return next;
  }

  postReport(report: LoadReport): void {
    const { latencyTicks } = this.desk.rules;
    this.accept(report);
    // Without latency no pool runs past the coordinator's next instant, so the report is already due.
    if (latencyTicks === 0) this.parts.board.takeIn(report);
    else this.reports.push(report.time + latencyTicks, 0, report);
  }

  postRequest(request: Request): void {
    this.accept(request);
    const job = request.job === NO_JOB ? null : this.book.get(request.job);
    this.desk.count(request.kind, job);
    if (job) this.book.noteRequest(job, request);
    const rank = request.job + (request.kind === 'forkRequest' ? FORKS_LAST : 0);
    this.requests.push(request.time + this.desk.rules.latencyTicks, rank, { request, job });
  }

  /** Runs the instant that `nextEventAt` gave. Every message that arrives by then must have been posted. */
  step(now: number): void {
    const { board, source, supervisors } = this.parts;
    this.desk.now = now;
    while (this.reports.nextTime <= now) board.takeIn(this.reports.pop());
    while (this.requests.nextTime === now) {
      const { request, job } = this.requests.pop();
      this.answer(request, job as Job);
    }
    while (source.nextArrival === now) this.admit();
    this.server.endDueDecisions();
    for (const supervisor of supervisors) {
      if (supervisor.dueAt === now) supervisor.act?.();
    }
  }

  stateOf(job: Job): string {
    return this.placement.chart.stateOf(job);
  }

  private accept(message: Request | LoadReport): void {
    const { now, rules, probe } = this.desk;
    probe?.(passing(message, false, now, rules));
    checkOnTime(message, false, now, rules);
  }

  private answer(request: Request, job: Job): void {
    const { chart } = this.placement;
    if (request.kind === 'forkRequest') chart.forkRequested(job);
    else if (request.kind === 'shareDone') chart.shareDone(job);
    else if (request.kind === 'barrierReached') chart.barrierReached(job);
    else for (const supervisor of this.parts.supervisors) supervisor.hear?.(request);
  }

  private admit(): void {
    const { source, classes, supervisors } = this.parts;
    const demand = source.take();
    const job = new Job(this.book.arrived, classes[demand.jobClass].name, demand);
    this.book.add(job);
    this.desk.probe?.({ kind: 'arrived', time: job.arrival, pool: COORDINATOR, job: job.number });
    for (const supervisor of supervisors) supervisor.arrived?.(job);
    this.placement.chart.admitted(job);
  }
}
