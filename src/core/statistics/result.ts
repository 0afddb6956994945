/** What a run gives back. Times are in units. A figure that a saturated run cannot give is null. */

import type { HostCost } from '../engines/host-cost.js';
import type { Scenario } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import type { LogFacts } from '../workload/job-list.js';
import type { CoordinationCost } from './coordination-cost.js';

export interface RunResult {
  formatVersion: 1;
  /** As resolved. Running it again gives this result again. */
  scenario: Scenario;
  /** The name of the user's policy, if one was given. */
  customPolicy?: string;
  /** A hash of every job's placement and finish tick, and every pool's switch and busy totals. */
  fingerprint: string;
  status: 'ok' | 'saturated';
  /** Only there if a saturated run was stopped before its measured jobs had ended. */
  earlyStop?: EarlyStop;
  warnings: Warning[];
  /** What was read of the job log, if there is one. */
  trace?: LogFacts;
  metrics: Metrics;
  /** The simulated cost of coordination. */
  coordination: CoordinationCost;
  /** The real cost of running the simulation. Nothing else can differ between two runs. */
  host: HostCost;
}

export interface EarlyStop {
  /** What was offered too much, or `backlog` if the size of the backlog decided. `coordinator` means its decisions. */
  cause: 'processors' | 'coordinator' | 'reading' | 'backlog';
  /** With overheads, and on the coordinator if that is the cause. Null for `backlog` and `reading`. */
  offeredLoad: number | null;
  /** In the last replication, with those of the warm-up. */
  jobsArrived: number;
}

/** A pool, a coordinator's group, or the pools that some classes are held to. */
export interface Bottleneck {
  name: string;
  /** With overheads. */
  load: number;
  /** The part of the jobs that go there. */
  share: number;
}

/** A run in equal steps of time, with its warm-up, as means over the replications. There are at most 400 steps. */
export interface OverTime {
  /** When the first step begins. */
  from: number;
  step: number;
  /** The mean of the jobs that arrived in each step; null if none did. */
  responseTime: (number | null)[];
  /** The mean number of jobs in the system in each step. */
  backlog: number[];
}

/** What followed a cut or a pause that happens once. Those that overlap or touch are one. */
export interface Recovery {
  from: number;
  to: number;
  /**
   * `not recovered`: the backlog was still raised when the run ended. `no usual level`: too little of the run came
   * before the first fault. `not over`: the run ended before the fault did. One such replication decides.
   */
  status: 'recovered' | 'not recovered' | 'no usual level' | 'not over';
  /** From `to` until the backlog was usual again, as a mean over the replications. 0 if it was not visibly raised, and null unless recovered. */
  time: number | null;
  /** Of the 90% interval of `time` over the replications. Null for a single one. */
  halfWidth: number | null;
  /** The mean number of jobs in the system before the first fault. */
  usualBacklog: number | null;
}

/** A 90% confidence interval for a mean. */
export interface Interval {
  low: number;
  high: number;
  halfWidth: number;
  method: 'replications' | 'batch means';
}

/** Parts of the processors' time, which add up to the utilization. */
export interface TimeSplit {
  useful: number;
  inPool: number;
  spanning: number;
  runQueue: number;
  cacheLoad: number;
  /** Keeping spanning jobs' slices together, under gang scheduling. */
  alignment: number;
  /** The work that moves added to threads. */
  move: number;
  /** Waiting for memory. Only there if bandwidth is modelled. */
  memoryStall?: number;
}

export interface JobMetrics {
  /** Measured jobs that ended, over all replications. */
  jobs: number;
  meanResponseTime: number | null;
  /** Null too when there are too few jobs for one, or they arrive together. */
  responseTimeInterval: Interval | null;
  /** Within 0.1%. */
  responseTimePercentiles: { p50: number; p90: number; p95: number; p99: number; max: number } | null;
  /** The wait in the queue of `policy.admission`. */
  meanAdmissionWait: number | null;
  meanBoundedSlowdown: number | null;
  meanDesiredParallelism: number;
  meanActualParallelism: number;
  meanPoolsSpanned: number;
  meanThreadsMoved: number;
}

export interface PoolMetrics extends TimeSplit {
  /** The mean over time, if pools are resized. */
  size: number;
  utilization: number;
  switches: number;
}

export interface Metrics extends JobMetrics {
  /** These add up to the mean response time. Waiting for a processor counts with its phase. `admission` is there if jobs can wait for it. */
  meanPhaseTimes: {
    admission?: number;
    coordination: number;
    init: number;
    para: number;
    final: number;
  } | null;
  /** From the first measured arrival to the last measured finish, summed over replications. */
  measuredTime: number;
  utilization: number;
  processorTime: TimeSplit;
  /** Work done in the measured time, without overheads. */
  usefulWork: number;
  switches: number;
  pools: PoolMetrics[];
  /** Only there if generated jobs load a part of the machine more than they load the whole. */
  bottleneck?: Bottleneck;
  /** Empty unless the workload names classes. */
  classes: (JobMetrics & { name: string })[];
  /** From the first arrival to the last end of a list or a log, averaged over replications. Null for generated jobs. */
  makespan: number | null;
  /** Only there if the scenario has cuts or pauses, and the run was not stopped early. */
  overTime?: OverTime;
  /** In order of time. Only there if some cut or pause happens once within the run, and the run is not saturated. */
  recovery?: Recovery[];
  /** A saturated replication is the last that is run. */
  replications: { fingerprint: string; meanResponseTime: number | null }[];
}

/** A measured job that has ended. */
export interface JobRecord {
  replication: number;
  job: number;
  className: string;
  arrival: number;
  desired: number;
  actual: number;
  home: number;
  /** How many pools had a share of its threads. */
  pools: number;
  work: number;
  finish: number;
  response: number;
  /** Bounded slowdown. */
  slowdown: number;
  /** The part of the response time spent on coordination. */
  coordination: number;
  messages: number;
  /** How many of its threads moved to another pool. */
  moved: number;
  /** The time in each phase. With `coordination` and any wait for admission, they add up to the response time. */
  init: number;
  para: number;
  final: number;
  /** The pools that had a share of its threads at the fork. */
  poolList: number[];
}
