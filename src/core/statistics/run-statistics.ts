import { toTicks, toUnits } from '../kernel/ticks.js';
import type { EndedJob } from '../model/ledger.js';
import type { PoolStatus } from '../model/measurements.js';
import { isMeasured } from '../model/parameters.js';
import { type MeasuredSpan, outagesOf } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { BATCHES, batchOf, hasBatchMeans } from './batches.js';
import { bottleneckOf, PoolQueues } from './bottleneck.js';
import { type Part, partsOf } from './confined-work.js';
import { hasFreshJobs } from './estimator.js';
import { Fingerprint } from './fingerprint.js';
import { JobStatistics } from './job-statistics.js';
import type { OverloadTest } from './overload.js';
import { FaultResponse, wasDisturbed } from './recovery.js';
import type { Bottleneck, EarlyStop, JobRecord, Metrics } from './result.js';
import { Imbalance } from './sample-schedule.js';
import { type Saturation, saturationOf } from './saturation.js';
import type { Snapshot } from './snapshot.js';
import { addWindows, type Window, windowBetween } from './snapshot.js';

/** Gathers a run's statistics over its replications, in memory that does not grow with the jobs. */
export class RunStatistics {
  readonly all: JobStatistics;
  readonly byClass: JobStatistics[];
  readonly byPoolsSpanned = new Map<number, { jobs: number; messages: number; responseTicks: number }>();
  readonly phaseTicks = { coordination: 0, init: 0, final: 0 };
  readonly imbalance = new Imbalance();
  readonly replications: Metrics['replications'] = [];
  /** Only for a run with cuts or pauses. */
  readonly faultResponse: FaultResponse | undefined;
  /** The widest of any replication. */
  readonly span: MeasuredSpan = { from: Infinity, to: 0 };
  saturation: Saturation | undefined;
  earlyStop: EarlyStop | undefined;
  private readonly queues: PoolQueues;
  /** Known once a replication has ended. */
  private parts: Part[] | undefined;
  private windowSoFar: Window | null = null;
  private fingerprint: Fingerprint;

  constructor(
    private readonly plan: Plan,
    private replication: number,
    private readonly onJob: ((job: JobRecord) => void) | undefined,
  ) {
    this.fingerprint = new Fingerprint(plan.platform.sha256());
    this.queues = new PoolQueues(plan.poolSizes.length);
    this.faultResponse = outagesOf(plan).length > 0 ? new FaultResponse(plan) : undefined;
    const areJobsFresh = hasFreshJobs(plan.scenario);
    const usesBatches = hasBatchMeans(plan);
    this.all = new JobStatistics(areJobsFresh, usesBatches);
    this.byClass =
      plan.scenario.workload.classes?.map(() => new JobStatistics(areJobsFresh, usesBatches)) ?? [];
  }

  /** Summed over the replications that have ended, of which there must be one. */
  get window(): Window {
    return this.windowSoFar as Window;
  }

  get isSaturated(): boolean {
    return this.saturation !== undefined;
  }

  get bottleneck(): Bottleneck | undefined {
    const queues = wasDisturbed(this.faultResponse?.recovery(this.span)) ? undefined : this.queues;
    return this.parts && bottleneckOf(this.plan, this.parts, queues, this.window.pools);
  }

  /** The pools at a moment of the measured time, which stands for so many ticks. */
  sample(statuses: readonly PoolStatus[], ticks: number): void {
    this.imbalance.sample(statuses, ticks);
    this.queues.sample(statuses, ticks);
  }

  /** Jobs must come in number order, up to the last measured one, so that sums round the same way on every engine. */
  add(job: EndedJob): void {
    const { parameters } = this.plan;
    this.hash(job);
    this.faultResponse?.add(job);
    if (!isMeasured(job.number, parameters)) return;

    const response = job.finish - job.arrival;
    const batch = batchOf(job.number, BATCHES, parameters);
    const alone = parameters.initTicks + toTicks(job.work / job.parallelism) + parameters.finalTicks;
    const slowdown = Math.max(1, response / Math.max(alone, this.plan.slowdownBoundTicks));
    this.all.add(job, batch, slowdown);
    if (this.byClass.length > 0) this.byClass[job.jobClass].add(job, batch, slowdown);
    this.queues.add(job);
    this.phaseTicks.coordination += job.coordinationTicks;
    this.phaseTicks.init += job.initTicks;
    this.phaseTicks.final += job.finalTicks;

    const group = this.byPoolsSpanned.get(job.shares.length) ?? this.newGroup(job.shares.length);
    group.jobs++;
    group.messages += job.messages;
    group.responseTicks += response;
    this.onJob?.(this.recordOf(job, slowdown));
  }

  endReplication(
    opening: Snapshot,
    closing: Snapshot,
    earlyStop: EarlyStop | undefined,
    overloadTest: OverloadTest,
  ): void {
    for (const { switches, busy } of closing.pools) {
      this.fingerprint.add(switches);
      this.fingerprint.add(busy);
    }
    this.faultResponse?.endReplication();
    const mean = this.all.endReplication();
    for (const statistics of this.byClass) statistics.endReplication();
    const window = windowBetween(opening, closing);
    this.windowSoFar = this.windowSoFar ? addWindows(this.windowSoFar, window) : window;
    this.span.from = Math.min(this.span.from, opening.time);
    this.span.to = Math.max(this.span.to, closing.time);
    if (hasFreshJobs(this.plan.scenario) || earlyStop)
      this.saturation = this.judge(closing, window, overloadTest) ?? (earlyStop && {});
    this.replications.push({
      fingerprint: this.fingerprint.digest(),
      meanResponseTime: this.isSaturated ? null : mean,
    });
    this.earlyStop = earlyStop;
    this.fingerprint = new Fingerprint(this.plan.platform.sha256());
    this.replication++;
  }

  private judge(
    closing: Snapshot,
    window: Window,
    { hasOwnPolicy, herdThreads, faults, reading }: OverloadTest,
  ): Saturation | undefined {
    const { plan, queues } = this;
    // Its loads grow old, so whatever else has fallen behind may only be a symptom.
    if (reading.behind !== undefined) return { reader: reading.behind };
    faults.note(closing);
    this.parts ??= partsOf(plan, hasOwnPolicy);
    const [batches, ...classBatches] = [this.all, ...this.byClass].map(
      ({ samples }) => samples.at(-1)?.batches ?? [],
    );
    return saturationOf({
      plan,
      closing,
      window,
      parts: this.parts,
      queues,
      herdThreads,
      faults,
      batches,
      classBatches,
    });
  }

  private newGroup(pools: number): { jobs: number; messages: number; responseTicks: number } {
    const group = { jobs: 0, messages: 0, responseTicks: 0 };
    this.byPoolsSpanned.set(pools, group);
    return group;
  }

  private hash(job: EndedJob): void {
    const { fingerprint } = this;
    fingerprint.add(job.finish);
    fingerprint.add(job.home);
    for (const { pool, threads } of job.shares) {
      fingerprint.add(pool);
      fingerprint.add(threads);
    }
  }

  private recordOf(job: EndedJob, slowdown: number): JobRecord {
    const outsidePara = job.admissionTicks + job.coordinationTicks + job.initTicks + job.finalTicks;
    return {
      replication: this.replication,
      job: job.number,
      className: this.plan.classes[job.jobClass].name,
      arrival: toUnits(job.arrival),
      desired: job.parallelism,
      actual: job.threads,
      home: job.home,
      pools: job.shares.length,
      work: job.work,
      finish: toUnits(job.finish),
      response: toUnits(job.finish - job.arrival),
      slowdown,
      coordination: toUnits(job.coordinationTicks),
      messages: job.messages,
      moved: job.moved,
      init: toUnits(job.initTicks),
      para: toUnits(job.finish - job.arrival - outsidePara),
      final: toUnits(job.finalTicks),
      poolList: job.shares.map(({ pool }) => pool),
    };
  }
}
