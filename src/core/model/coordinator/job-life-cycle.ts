import { jobChart } from '../../../../machines/job.js';
import type { ClaimableLoads } from '../../placement/claims.js';
import type { Allocation, Loads } from '../../placement/policy.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import { NumberedItems } from '../../structures/numbered-items.js';
import { Ring } from '../../structures/ring.js';
import { type JobOrigin, type ModelMessage, NO_TOKEN } from '../messages.js';
import { COORDINATOR } from '../observations.js';
import { holdsProcessors } from '../parameters.js';
import type { CoordinatorContext } from './context.js';
import { type Decider, DecisionServer } from './decision-server.js';
import type { Job } from './job.js';
import type { CoordinatorParts } from './parts.js';

type Definition = typeof jobChart;

/**
 * A job's life as its coordinator leads it, from top to bottom: the actions and guards of the job chart. The event
 * `decided` brings the loads that the decision sees.
 */
export class JobLifeCycle implements Decider<Job>, Behaviour<Definition, Job, ClaimableLoads> {
  readonly chart: Chart<Definition, Job, ClaimableLoads>;
  readonly server: DecisionServer<Job>;
  /** The jobs about which a message may still come. */
  readonly followed: NumberedItems<Job>;
  /** When each round of probes times out, in order. A round is known by the job's count of decisions before it. */
  private readonly timeouts = new Ring<{ job: Job; round: number; dueAt: number }>();

  constructor(
    private readonly context: CoordinatorContext,
    private readonly parts: CoordinatorParts,
    usualJobs: number,
  ) {
    const { decisionTicks, coordinators } = context.parameters;
    this.chart = context.runChart<Definition, Job, ClaimableLoads>(jobChart, this);
    this.server = new DecisionServer(context, decisionTicks, this);
    this.followed = new NumberedItems(usualJobs, coordinators);
  }

  // Before each decision.

  mustProbe(): boolean {
    return this.parts.information.probe !== undefined;
  }

  sendProbes(job: Job): void {
    job.awaitedReplies = this.parts.information.probe?.(job) ?? 0;
    const dueAt = this.context.now + this.context.parameters.probeTimeoutTicks;
    if (dueAt < Infinity) this.timeouts.push({ job, round: job.decisionsAsked, dueAt });
  }

  /** Infinity if no probe can time out. */
  get nextTimeoutAt(): number {
    return this.timeouts.length > 0 ? this.timeouts.at(0).dueAt : Infinity;
  }

  timeOutProbes(): void {
    while (this.nextTimeoutAt === this.context.now) {
      const { job, round } = this.timeouts.shift();
      if (job.decisionsAsked === round) this.chart.probesTimedOut(job);
    }
  }

  hasAnyAnswer(job: Job): boolean {
    return this.parts.information.hasAnyAnswer?.(job) ?? false;
  }

  giveUpProbes(job: Job): void {
    this.parts.information.giveUpProbes?.(job);
    job.lateAnswers += job.awaitedReplies;
    job.awaitedReplies = 0;
  }

  countLateAnswer(job: Job): void {
    job.lateAnswers--;
    if (job.isSettled) this.forget(job);
  }

  awaitsOtherReplies(job: Job): boolean {
    return job.awaitedReplies > 1;
  }

  countReply(job: Job): void {
    job.awaitedReplies--;
  }

  queueDecision(job: Job): void {
    job.decisionsAsked++;
    this.server.request(job);
  }

  decide(job: Job): void {
    const hadHome = this.hasHome(job);
    const loads = this.parts.information.loadsFor(job);
    this.chart.decided(job, loads);
    const { observer, now, number } = this.context;
    observer?.({
      kind: 'decided',
      time: now,
      pool: COORDINATOR,
      job: job.number,
      coordinator: number,
      queuedAt: job.queuedAt,
      startedAt: this.server.startedAt,
      decision: hadHome ? 'fork' : job.threads > 0 ? 'home and fork' : 'home',
      home: job.home,
      shares: job.shares,
      desired: job.parallelism,
      work: job.work,
      jobClass: job.jobClass,
      basis: {
        choices: loads.pools.length,
        meanSize: loads.meanSize,
        reportAge: loads.freshness?.ageTicks(job.home, now) ?? 0,
        spentToken: this.parts.information.token !== NO_TOKEN,
        ownRules: this.parts.ownRules,
      },
    });
  }

  // The home, and INIT.

  hasHome(job: Job): boolean {
    return job.home >= 0;
  }

  hasInit(): boolean {
    return this.context.parameters.initTicks > 0;
  }

  chooseHome(job: Job, loads: ClaimableLoads): void {
    job.home = this.parts.home(job, loads, this.parts.random);
    job.entry.home = job.home;
  }

  sendStart(job: Job, loads: Loads): void {
    const { information, claims } = this.parts;
    const { home } = job;
    if (claims) job.claim = claims.make(home, loads.size(home), job.parallelism);
    this.sendMaster('start', job, loads.load(home), information.placementsSeen(home), information.token);
  }

  // The fork, and PARA.

  fork(job: Job, loads: Loads): void {
    const { parts } = this;
    // Before the job can be given another home.
    parts.claims?.drop(job.home, job.claim);
    this.rehome(job);
    job.shares = parts.fork(job, loads, parts.random);
    for (const extension of parts.extensions) extension.forked?.(job);
    for (const { threads } of job.shares) job.threads += threads;
    job.entry.shares = job.shares;
    job.entry.threads = job.threads;

    const spanningOverhead = parts.overheads.spanning(job.shares, loads);
    let firstThread = 0;
    let firstArrival = Infinity;
    for (const share of job.shares) {
      firstArrival = Math.min(
        firstArrival,
        this.sendSpawn(job, share, loads, firstThread, spanningOverhead).arrivesAt,
      );
      firstThread += share.threads;
    }
    this.beginPhase(job, firstArrival);
  }

  isAllAtHome({ shares, home }: Job): boolean {
    return shares.length === 1 && shares[0].pool === home;
  }

  releaseBarrier(job: Job): void {
    let firstArrival = Infinity;
    for (const { pool, threads } of job.shares) {
      firstArrival = Math.min(firstArrival, this.context.signal('release', pool, job, threads).arrivesAt);
      this.parts.information.noteSent(pool, threads, 0);
    }
    this.beginPhase(job, firstArrival);
  }

  // FINAL, and the end.

  hasFinal(): boolean {
    return this.context.parameters.finalTicks > 0;
  }

  sendWake(job: Job): void {
    this.rehome(job);
    this.sendMaster('wake', job, 0, 0, NO_TOKEN);
  }

  leaveToHome(job: Job): void {
    if (!holdsProcessors(this.context.parameters)) this.forget(job);
  }

  freeProcessors(job: Job): void {
    this.parts.admission?.ended?.(job);
  }

  forget(job: Job): void {
    job.isSettled = true;
    if (job.lateAnswers > 0) return;
    this.followed.delete(job);
    this.context.ledger.close(job.entry);
  }

  /** For a pause of the coordinator. */
  putOff(ticks: number): void {
    this.server.dueAt += ticks;
    for (let index = 0; index < this.timeouts.length; index++) this.timeouts.at(index).dueAt += ticks;
  }

  private beginPhase(job: Job, time: number): void {
    job.awaitedReplies = job.shares.length;
    this.noteResumed(job, time);
  }

  private noteResumed(job: Job, time: number): void {
    job.entry.noteResumed(time);
    this.context.ledger.noteUnderWay(job.number, time);
  }

  private rehome(job: Job): void {
    for (const extension of this.parts.extensions) extension.rehome?.(job);
    job.entry.home = job.home;
  }

  private originOf({ demand, jobClass }: Job): JobOrigin | null {
    return this.parts.sendsOrigin ? { arrival: demand.arrival, jobClass } : null;
  }

  private sendMaster(
    kind: 'start' | 'wake',
    job: Job,
    seenLoad: number,
    seenPlacements: number,
    token: number,
  ): void {
    const { number, home, demand } = job;
    const origin = this.originOf(job);
    const command = { kind, job: number, seenLoad, seenPlacements, token, key: demand.key, origin };
    this.noteResumed(job, this.context.tell(home, command, job).arrivesAt);
    this.parts.information.noteSent(home, 1, 1);
  }

  private sendSpawn(
    job: Job,
    { pool, threads }: Allocation,
    loads: Loads,
    firstThread: number,
    spanningOverhead: number,
  ): ModelMessage {
    const { information, overheads } = this.parts;
    const message = this.context.tell(
      pool,
      {
        kind: 'spawn',
        job: job.number,
        seenLoad: loads.load(pool),
        seenPlacements: information.placementsSeen(pool),
        token: information.token,
        key: job.demand.key,
        origin: this.originOf(job),
        threads,
        firstThread,
        maxThreads: Math.floor((job.parallelism * threads) / job.threads),
        threadWork: job.work / job.threads,
        bandwidth: job.demand.bandwidth,
        inPoolOverhead: overheads.inPool(job.shares, loads, pool),
        spanningOverhead,
        poolCount: job.shares.length,
        joinsHere: this.isAllAtHome(job),
      },
      job,
    );
    information.noteSent(pool, threads, 1);
    return message;
  }
}
