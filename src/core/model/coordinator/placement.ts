import { jobChart } from '../../../../machines/job.js';
import type { Random } from '../../kernel/random.js';
import type { ClaimableLoads, Claims } from '../../placement/claims.js';
import type { HomeRule } from '../../placement/home.js';
import type { Allocation, ForkDecision, Loads } from '../../placement/policy.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import { type JobOrigin, NO_TOKEN } from '../messages.js';
import { COORDINATOR } from '../observations.js';
import type { OverheadModel } from '../overheads.js';
import type { Admission } from './admission/admission.js';
import type { CoordinatorContext } from './context.js';
import { type Decider, DecisionServer } from './decision-server.js';
import type { CoordinatorExtension } from './extension.js';
import type { LoadInformation } from './information/load-information.js';
import type { Job } from './job.js';

type Definition = typeof jobChart;

export interface CoordinatorParts {
  information: LoadInformation;
  admission: Admission | null;
  extensions: readonly CoordinatorExtension[];
  home: HomeRule;
  /** Kept only if the home rule reads them. */
  claims: Claims | undefined;
  fork: ForkDecision;
  /** Whether the pools are told each job's origin. */
  sendsOrigin: boolean;
  overheads: OverheadModel;
  random: Random;
}

/** Where each job goes and when it is told to: the actions and guards of the job chart. `decided` brings the loads. */
export class Placement implements Decider, Behaviour<Definition, Job, ClaimableLoads> {
  readonly chart: Chart<Definition, Job, ClaimableLoads>;
  readonly server: DecisionServer;

  constructor(
    private readonly context: CoordinatorContext,
    private readonly parts: CoordinatorParts,
  ) {
    this.chart = context.runChart<Definition, Job, ClaimableLoads>(jobChart, this);
    this.server = new DecisionServer(context, context.parameters.decisionTicks, this);
  }

  decide(job: Job): void {
    const hadHome = this.hasHome(job);
    this.chart.decided(job, this.parts.information.loadsFor(job));
    const { observer, now, parameters, number } = this.context;
    observer?.({
      kind: 'decided',
      time: now,
      pool: COORDINATOR,
      job: job.number,
      coordinator: number,
      startedAt: now - parameters.decisionTicks,
      decision: hadHome ? 'fork' : job.threads > 0 ? 'home and fork' : 'home',
      home: job.home,
      shares: job.shares,
      desired: job.parallelism,
      work: job.work,
      jobClass: job.jobClass,
    });
  }

  mustProbe(): boolean {
    return this.parts.information.probe !== undefined;
  }

  hasHome(job: Job): boolean {
    return job.home >= 0;
  }

  hasInit(): boolean {
    return this.context.parameters.initTicks > 0;
  }

  isAllAtHome({ shares, home }: Job): boolean {
    return shares.length === 1 && shares[0].pool === home;
  }

  awaitsOtherReplies(job: Job): boolean {
    return job.awaitedReplies > 1;
  }

  otherSharesRun(job: Job): boolean {
    return job.sharesEnded + 1 < job.shares.length;
  }

  sendProbes(job: Job): void {
    job.awaitedReplies = this.parts.information.probe?.(job) ?? 0;
  }

  countReply(job: Job): void {
    job.awaitedReplies--;
  }

  countEndedShare(job: Job): void {
    job.sharesEnded++;
  }

  queueDecision(job: Job): void {
    this.server.request(job);
  }

  chooseHome(job: Job, loads: ClaimableLoads): void {
    job.home = this.parts.home(job, loads, this.parts.random);
  }

  sendStart(job: Job, loads: Loads): void {
    const { information, claims } = this.parts;
    const { home } = job;
    if (claims) job.claim = claims.make(home, loads.size(home), job.parallelism);
    this.sendMaster('start', job, loads.load(home), information.placementsSeen(home), information.token);
  }

  sendWake(job: Job): void {
    this.rehome(job);
    this.sendMaster('wake', job, 0, 0, NO_TOKEN);
  }

  fork(job: Job, loads: Loads): void {
    const { parts } = this;
    // Before the job can be given another home.
    parts.claims?.drop(job.home, job.claim);
    this.rehome(job);
    job.shares = parts.fork(job, loads, parts.random);
    for (const extension of parts.extensions) extension.forked?.(job);
    for (const { threads } of job.shares) job.threads += threads;
    this.beginPhase(job);

    const spanningOverhead = parts.overheads.spanning(job.shares, loads);
    let firstThread = 0;
    for (const share of job.shares) {
      this.sendSpawn(job, share, loads, firstThread, spanningOverhead);
      firstThread += share.threads;
    }
  }

  releaseBarrier(job: Job): void {
    this.beginPhase(job);
    for (const { pool, threads } of job.shares) {
      this.context.signal('release', pool, job, threads);
      this.parts.information.noteSent(pool, threads, 0);
    }
  }

  finish(job: Job): void {
    job.finish = job.stalledSince;
    this.context.jobs.countEnded(job);
    this.context.observer?.({ kind: 'finished', time: job.finish, pool: job.lastPool, job: job.number });
  }

  freeProcessors(job: Job): void {
    this.parts.admission?.ended?.(job);
  }

  private beginPhase(job: Job): void {
    job.awaitedReplies = job.shares.length;
    job.noteResumed(this.context.now + this.context.parameters.latencyTicks);
  }

  private rehome(job: Job): void {
    for (const extension of this.parts.extensions) extension.rehome?.(job);
  }

  private originOf(job: Job): JobOrigin | null {
    return this.parts.sendsOrigin ? { arrival: job.arrival, jobClass: job.jobClass } : null;
  }

  private sendMaster(
    kind: 'start' | 'wake',
    job: Job,
    seenLoad: number,
    seenPlacements: number,
    token: number,
  ): void {
    const { context } = this;
    const { address: from, now: time } = context;
    job.noteResumed(time + context.parameters.latencyTicks);
    context.send(
      {
        kind,
        from,
        to: job.home,
        time,
        job: job.number,
        seenLoad,
        seenPlacements,
        token,
        key: job.key,
        origin: this.originOf(job),
      },
      job,
    );
    this.parts.information.noteSent(job.home, 1, 1);
  }

  private sendSpawn(
    job: Job,
    { pool, threads }: Allocation,
    loads: Loads,
    firstThread: number,
    spanningOverhead: number,
  ): void {
    const { context } = this;
    const { information, overheads } = this.parts;
    context.send(
      {
        kind: 'spawn',
        from: context.address,
        to: pool,
        time: context.now,
        job: job.number,
        seenLoad: loads.load(pool),
        seenPlacements: information.placementsSeen(pool),
        token: information.token,
        key: job.key,
        origin: this.originOf(job),
        threads,
        firstThread,
        maxThreads: Math.floor((job.parallelism * threads) / job.threads),
        threadWork: job.work / job.threads,
        bandwidth: job.bandwidth,
        inPoolOverhead: overheads.inPool(job.shares, loads, pool),
        spanningOverhead,
        poolCount: job.shares.length,
        joinsHere: this.isAllAtHome(job),
      },
      job,
    );
    information.noteSent(pool, threads, 1);
  }
}
