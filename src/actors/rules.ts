import type { Scenario } from '../scenario/schema/scenario.js';
import { toTicks } from '../support/ticks.js';

/** What the actors need of a scenario, in ticks. Plain data, so that it can be sent to a worker. */
export interface Rules {
  initTicks: number;
  finalTicks: number;
  spread: number;
  phases: number;
  io: { everyTicks: number; durationTicks: number; isFixed: boolean } | null;
  /** Infinity when threads run to their end. */
  sliceTicks: number;
  inPool: Scenario['policy']['inPool'];
  stealFrom: number;
  alignTicks: number;
  /** Time between reviews of thread counts; 0 when they are fixed. */
  processControlTicks: number;
  /** The size up to which a pool can grow; 0 when pools keep their sizes. */
  growsTo: number;
  overheads: Scenario['overheads'];
  latencyTicks: number;
  decisionTicks: number;
  /** Time between load reports; 0 when every change is reported. */
  reportTicks: number;
  countInFlight: boolean;
  /** Jobs from `firstMeasured` up to, but without, `endMeasured` are measured. */
  firstMeasured: number;
  endMeasured: number;
}

export function rulesOf(scenario: Scenario, listedJobs: number | undefined): Rules {
  const { workload, policy, overheads, coordination, run } = scenario;
  const { io } = workload;
  return {
    initTicks: toTicks(workload.initWork),
    finalTicks: toTicks(workload.finalWork),
    spread: workload.spread,
    phases: workload.phases,
    io: io
      ? {
          everyTicks: toTicks(io.every),
          durationTicks: toTicks(io.duration),
          isFixed: io.distribution === 'fixed',
        }
      : null,
    sliceTicks: policy.timeSlice === 'none' ? Infinity : toTicks(policy.timeSlice),
    inPool: policy.inPool,
    stealFrom: policy.perProcessor.stealFrom,
    alignTicks: policy.inPool === 'gang' ? toTicks(policy.gang.alignCost) : 0,
    processControlTicks: policy.dynamicParallelism ? toTicks(policy.processControl.interval) : 0,
    growsTo: policy.resizePools ? policy.resizing.maxSize : 0,
    overheads: policy.inPool === 'per-processor' ? { ...overheads, runQueue: 0 } : overheads,
    latencyTicks: toTicks(coordination.latency),
    decisionTicks: toTicks(coordination.decisionTime),
    reportTicks: toTicks(coordination.loadInterval),
    countInFlight: coordination.countInFlight,
    firstMeasured: listedJobs === undefined ? run.warmup : 0,
    endMeasured: listedJobs ?? run.warmup + run.jobs,
  };
}

export function isMeasured(job: number, rules: Rules): boolean {
  return job >= rules.firstMeasured && job < rules.endMeasured;
}

/** What a dispatch costs in a pool of a given size, in ticks. */
export interface SwitchCosts {
  otherJob: number;
  sameJob: number;
  /** The part of either that is contention for the run queue. */
  runQueue: number;
}

export function switchCosts(poolSize: number, { overheads }: Rules): SwitchCosts {
  const contention = overheads.runQueue * Math.max(0, poolSize - overheads.threshold);
  return {
    otherJob: toTicks(contention + overheads.cacheLoad),
    sameJob: toTicks(contention + overheads.sameJobFraction * overheads.cacheLoad),
    runQueue: toTicks(contention),
  };
}
