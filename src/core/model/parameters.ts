import { toTicks } from '../kernel/ticks.js';
import type { Outage } from '../network/outages.js';
import type { WrittenOutage } from '../schema/faults.js';
import type { Scenario } from '../schema/scenario.js';
import { groupBy } from '../structures/group-by.js';
import type { JobList } from '../workload/job-list.js';
import { drawsBandwidth } from '../workload/traffic.js';
import { alignmentTicks } from './overheads.js';

/** A cut or a pause of one pool or coordinator. */
export interface ActorOutage extends Outage {
  actor: 'pool' | 'coordinator';
  number: number;
}

/** What the actors need of a scenario, in ticks. Plain data, so that it can be sent to a worker. */
export interface ModelParameters {
  initTicks: number;
  finalTicks: number;
  spread: number;
  phases: number;
  io: { everyTicks: number; durationTicks: number; isFixed: boolean } | null;
  /** Infinity when threads run to their end. */
  sliceTicks: number;
  inPool: Scenario['policy']['inPool'];
  /** Each processor's part of the memory's bandwidth; Infinity when that is not modelled. */
  processorBandwidth: number;
  stealFrom: number;
  alignTicks: number;
  /** Time between reviews of thread counts; 0 when they are fixed. */
  processControlTicks: number;
  /** The size up to which a pool can grow; 0 when pools keep their sizes. */
  growsTo: number;
  overheads: Scenario['overheads'];
  /** Only the network's links read these two. Actors go by the times that it stamps on their messages. */
  latencyTicks: number;
  poolLatencyTicks: number;
  /** Each link is slower than that by a part of this of its own. No scenario sets it; tests of the engines do. */
  linkSpreadTicks: number;
  decisionTicks: number;
  /** Time that a coordinator takes to read a message. */
  messageTicks: number;
  /** Infinity if a decision waits for every probe's answer. */
  probeTimeoutTicks: number;
  /** Null if nothing goes wrong. */
  faults: {
    loss: number;
    resendAfter: number;
    jitter: number;
    cuts: ActorOutage[];
    pauses: ActorOutage[];
  } | null;
  /** Time between load reports; 0 when every change is reported. */
  reportTicks: number;
  countInFlight: boolean;
  coordinators: number;
  structure: Scenario['coordination']['structure'];
  /** A batch queue counts processors itself, and needs `none`. */
  information: Scenario['coordination']['information'] | 'none';
  admission: Scenario['policy']['admission'];
  /** Which actors have handlers, of a balancer or of a user's policy. Threads can move only if the pools do. */
  protocol: { inPools: boolean; inCoordinators: boolean };
  /** Null unless the structure is a tree. */
  root: { latencyTicks: number; decisionTicks: number; summaryTicks: number } | null;
  /** Jobs from `firstMeasured` up to, but without, `endMeasured` are measured. */
  firstMeasured: number;
  endMeasured: number;
}

export function parametersOf(
  scenario: Scenario,
  processors: number,
  jobs: JobList | undefined,
): ModelParameters {
  const { system, workload, policy, overheads, coordination, run } = scenario;
  const { io } = workload;
  const listedJobs = jobs?.count;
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
    processorBandwidth: bandwidthLimitOf(scenario, jobs) / processors,
    stealFrom: policy.perProcessor.stealFrom,
    alignTicks: alignmentTicks(policy, overheads),
    processControlTicks: policy.dynamicParallelism ? toTicks(policy.processControl.interval) : 0,
    growsTo: policy.resizePools ? Math.max(policy.resizing.maxSize, largestPoolOf(system)) : 0,
    overheads,
    latencyTicks: toTicks(coordination.latency),
    poolLatencyTicks: toTicks(coordination.poolLatency ?? coordination.latency),
    linkSpreadTicks: 0,
    decisionTicks: toTicks(coordination.decisionTime),
    messageTicks: toTicks(coordination.messageTime),
    probeTimeoutTicks: coordination.probeTimeout ? toTicks(coordination.probeTimeout) : Infinity,
    faults: faultsOf(scenario),
    reportTicks: toTicks(coordination.loadInterval),
    countInFlight: coordination.countInFlight,
    coordinators: coordination.coordinators,
    structure: coordination.structure,
    information: holdsProcessors(policy) ? 'none' : coordination.information,
    admission: policy.admission,
    protocol: { inPools: policy.balancer !== 'none', inCoordinators: policy.balancer === 'central' },
    root: coordination.structure === 'tree' ? rootOf(coordination) : null,
    firstMeasured: listedJobs === undefined ? run.warmup : 0,
    endMeasured: listedJobs ?? run.warmup + run.jobs,
  };
}

/** The whole machine's bandwidth. It is Infinity unless both the machine and some job give theirs. */
export function bandwidthLimitOf({ system, workload }: Scenario, jobs: JobList | undefined): number {
  return system.bandwidth !== undefined && drawsBandwidth(workload, jobs) ? system.bandwidth : Infinity;
}

export function modelsBandwidth({ processorBandwidth }: ModelParameters): boolean {
  return processorBandwidth < Infinity;
}

const LATENCIES_BEFORE_RESENDING = 4;

function faultsOf({ faults, coordination }: Scenario): ModelParameters['faults'] {
  const { loss, cuts = [], pauses = [] } = faults;
  const jitter = toTicks(faults.jitter);
  if (loss + jitter + cuts.length + pauses.length === 0) return null;
  const resendAfter = toTicks(faults.resendAfter ?? LATENCIES_BEFORE_RESENDING * coordination.latency);
  return { loss, resendAfter, jitter, cuts: cuts.map(outageOf), pauses: pauses.map(outageOf) };
}

function outageOf({ pool, coordinator = 0, at, for: length, every }: WrittenOutage): ActorOutage {
  return {
    actor: pool === undefined ? 'coordinator' : 'pool',
    number: pool ?? coordinator,
    at: toTicks(at),
    length: toTicks(length),
    every: every === undefined ? Infinity : toTicks(every),
  };
}

/** A list for each actor that has any. */
export function outagesByActor(outages: readonly ActorOutage[]): ActorOutage[][] {
  return groupBy(outages, ({ actor, number }) => `${actor} ${number}`);
}

/** Whether a periodic report can matter though it only repeats the last: that one may be lost, or this one cost time. */
export function sendsRepeatedReports({ reportTicks, faults, messageTicks }: ModelParameters): boolean {
  return reportTicks > 0 && (faults !== null || messageTicks > 0);
}

function rootOf({ root, latency, decisionTime }: Scenario['coordination']): ModelParameters['root'] {
  return {
    latencyTicks: toTicks(root.latency ?? latency),
    decisionTicks: toTicks(root.decisionTime ?? decisionTime),
    summaryTicks: toTicks(root.summaryInterval),
  };
}

/** A machine whose pools are resized has no topology, so one of these keys gives their sizes. */
function largestPoolOf({ pools = [], poolSize = 0 }: Scenario['system']): number {
  return pools.reduce((most, size) => Math.max(most, size), poolSize);
}

/** Whether each job has processors of its own from its start to its end, as under a batch scheduler. */
export function holdsProcessors({ admission }: Pick<ModelParameters, 'admission'>): boolean {
  return admission === 'fcfs' || admission === 'easy';
}

/** What a scenario has that relies on a job's threads staying in their pools, if anything. */
export function obstacleToMoves(
  { policy, workload }: Scenario,
  parameters: ModelParameters,
): string | undefined {
  const obstacles = {
    'gang scheduling': policy.inPool === 'gang',
    'policy.dynamicParallelism': policy.dynamicParallelism,
    'policy.resizePools': policy.resizePools,
    [`policy.admission: ${policy.admission}`]: holdsProcessors(policy),
    'memory bandwidth': modelsBandwidth(parameters),
    'a class that is held to pools': workload.classes?.some(({ pools }) => pools),
  };
  return Object.keys(obstacles).find((name) => obstacles[name]);
}

export function measuredJobs({ firstMeasured, endMeasured }: ModelParameters): number {
  return endMeasured - firstMeasured;
}

export function isMeasured(job: number, parameters: ModelParameters): boolean {
  return job >= parameters.firstMeasured && job < parameters.endMeasured;
}
