/** For every key of a scenario, the cases in which it has no effect. A test holds the table to the schema. */

import { overheadModelName } from '../model/overheads.js';
import { holdsProcessors } from '../model/parameters.js';
import type { Scenario } from '../schema/scenario.js';
import type { Machine } from '../topology/machine.js';
import type { JobList } from '../workload/job-list.js';
import { drawsBandwidth } from '../workload/traffic.js';

export interface Setup {
  scenario: Scenario;
  machine: Machine;
  jobs?: JobList;
}

interface Case {
  /** Follows the words "has no effect". */
  reason: string;
  holds(setup: Setup): boolean;
  /** The case comes and goes as a user tries layouts, so a default or a zero left in the file is no mistake. */
  isIncidental?: boolean;
}

function when(reason: string, holds: (scenario: Scenario, machine: Machine) => unknown): Case {
  return { reason, holds: ({ scenario, machine }) => Boolean(holds(scenario, machine)) };
}

const incidental = (found: Case): Case => ({ ...found, isIncidental: true });

/** The key always matters, or is refused where it cannot. */
const ALWAYS: Case[] = [];

const LIST = when('with workload.jobs, which gives every job', ({ workload }) => workload.jobs);
const LOG = when(
  'with workload.trace, which gives every job; workload.traceOptions can set its load and length',
  ({ workload }) => workload.trace,
);
const GIVEN_JOBS = [LIST, LOG];
const ALL_WORK_GIVEN = when('when every listed job gives its work', ({ workload }) =>
  workload.jobs?.every(({ work }) => work !== undefined),
);
const replacedByClasses = (key: 'kind' | 'meanParallelism' | 'threadWork' | 'workCv' | 'bandwidth'): Case =>
  when('when every class gives its own', ({ workload }) =>
    workload.classes?.every((own) => own[key] !== undefined),
  );
const NO_WORK_CV = when('while workCv is 0', ({ workload: { classes, workCv } }) =>
  classes ? classes.every((own) => (own.workCv ?? workCv) === 0) : workCv === 0,
);
const NO_DEMAND: Case = {
  reason: 'while no job draws on it: give workload.bandwidth too',
  holds: ({ scenario, jobs }) => !drawsBandwidth(scenario.workload, jobs),
};
const NO_LIMIT = when('without system.bandwidth', ({ system }) => system.bandwidth === undefined);
const ALL_BANDWIDTH_GIVEN = when('when every listed job gives its own', ({ workload }) =>
  workload.jobs?.every(({ bandwidth }) => bandwidth !== undefined),
);

const ONE_POOL = incidental(
  when('on a machine with one pool', ({ policy }, { pools }) => pools.length === 1 && !policy.resizePools),
);
const NO_SPANNING = when('with policy.spanning: none', ({ policy }) => policy.spanning === 'none');
const withoutScheduler = (name: Scenario['policy']['inPool']): Case =>
  when(`without policy.inPool: ${name}`, ({ policy }) => policy.inPool !== name);

const NO_BALANCER = when('without policy.balancer', ({ policy }) => policy.balancer === 'none');

const BATCH = when(
  'with policy.admission: fcfs or easy, which gives each thread a processor of its own',
  ({ policy }) => holdsProcessors(policy),
);
const TOKENS = when(
  'with coordination.information: tokens, where a job goes to the pool of a token',
  ({ coordination }) => coordination.information === 'tokens',
);
const POOL_CHOICE = [BATCH, TOKENS, ONE_POOL];
const withoutInformation = (kind: Scenario['coordination']['information']): Case =>
  when(`without coordination.information: ${kind}`, ({ coordination }) => coordination.information !== kind);
const ONE_COORDINATOR = when(
  'with one coordinator',
  ({ coordination }) => coordination.coordinators === 1 && coordination.structure !== 'tree',
);

const NO_OVERHEADS = when('with overheads.model: none', ({ overheads }) => overheads.model === 'none');
const NO_CACHES = when(
  'unless system.topology names L3 caches',
  (_scenario, { groupings }) => !groupings?.includes('cache'),
);
const DISTANCE_MODEL = when(
  'under the distance model of overheads; overheads.model: linear would use it',
  ({ overheads }, machine) => overheadModelName(overheads, machine) === 'distance',
);
const LINEAR_MODEL = when(
  'under the linear model of overheads; the distance model needs a system.topology with distances',
  ({ overheads }, machine) => overheadModelName(overheads, machine) === 'linear',
);
const SMALL_POOLS = incidental(
  when(
    'when no pool is larger than overheads.threshold',
    ({ overheads, policy }, { pools }) =>
      !policy.resizePools && pools.every(({ size }) => size <= overheads.threshold),
  ),
);
const withoutShape = (shape: Scenario['overheads']['inPoolShape']): Case =>
  when(`without overheads.inPoolShape: ${shape}`, ({ overheads }) => overheads.inPoolShape !== shape);
const NO_SHARED_QUEUE = incidental(
  when('with per-processor queues', ({ policy }) => policy.inPool === 'per-processor'),
);
const FLUID = when('in fluid pools, which make no dispatches', ({ policy }) => policy.inPool === 'fluid');
const NO_CACHE_LOAD = incidental(
  when('while overheads.cacheLoad is 0', ({ overheads }) => !overheads.cacheLoad),
);

const EXACT_LOADS = incidental(
  when(
    'with no latency and no loadInterval, since nothing is then in flight',
    ({ coordination }) =>
      coordination.latency === 0 && coordination.loadInterval === 0 && coordination.information === 'reports',
  ),
);

/** An entry covers the keys below it that have none. The first case that holds gives the reason. */
export const KEY_RELEVANCE: Record<string, Case[]> = {
  $schema: ALWAYS,
  name: ALWAYS,
  timeUnit: ALWAYS,
  sweep: ALWAYS,

  'system.processors': ALWAYS,
  'system.poolSize': ALWAYS,
  'system.pools': ALWAYS,
  'system.topology': ALWAYS,
  'system.distances': ALWAYS,
  'system.bandwidth': [NO_DEMAND],
  'system.poolBy': ALWAYS,
  'system.nodesPerPool': ALWAYS,
  'system.processorUnit': ALWAYS,

  'workload.kind': [...GIVEN_JOBS, replacedByClasses('kind')],
  'workload.load': GIVEN_JOBS,
  'workload.meanParallelism': [...GIVEN_JOBS, replacedByClasses('meanParallelism')],
  'workload.threadWork': [LOG, ALL_WORK_GIVEN, replacedByClasses('threadWork')],
  'workload.workCv': [...GIVEN_JOBS, replacedByClasses('workCv')],
  'workload.workShape': [...GIVEN_JOBS, NO_WORK_CV],
  'workload.arrivalCv': GIVEN_JOBS,
  'workload.bandwidth': [NO_LIMIT, ALL_BANDWIDTH_GIVEN, replacedByClasses('bandwidth')],
  'workload.initWork': ALWAYS,
  'workload.finalWork': ALWAYS,
  'workload.spread': ALWAYS,
  'workload.phases': ALWAYS,
  'workload.io': ALWAYS,
  'workload.jobs': ALWAYS,
  'workload.jobs[].requestedTime': [
    when('without policy.admission: easy', ({ policy }) => policy.admission !== 'easy'),
  ],
  'workload.jobs[].bandwidth': [NO_LIMIT],
  'workload.trace': ALWAYS,
  'workload.traceOptions': ALWAYS,
  'workload.classes': ALWAYS,
  'workload.classes[].share': [LIST],
  'workload.classes[].kind': [LIST],
  'workload.classes[].meanParallelism': [LIST],
  'workload.classes[].workCv': [LIST],
  'workload.classes[].bandwidth': [NO_LIMIT, ALL_BANDWIDTH_GIVEN],
  'workload.classes[].threadWork': [ALL_WORK_GIVEN],

  'policy.home': POOL_CHOICE,
  'policy.spanning': POOL_CHOICE,
  'policy.spanTo': [...POOL_CHOICE, NO_SPANNING],
  'policy.ties': POOL_CHOICE,
  'policy.minParallelism': [BATCH],
  'policy.admission': ALWAYS,
  'policy.timeSlice': [BATCH],
  'policy.inPool': ALWAYS,
  'policy.perProcessor': [withoutScheduler('per-processor')],
  'policy.gang': [withoutScheduler('gang'), NO_OVERHEADS],
  'policy.dynamicParallelism': ALWAYS,
  'policy.processControl': [
    when('without policy.dynamicParallelism', ({ policy }) => !policy.dynamicParallelism),
  ],
  'policy.resizePools': ALWAYS,
  'policy.resizing': [when('without policy.resizePools', ({ policy }) => !policy.resizePools)],
  'policy.balancer': [ONE_POOL],
  'policy.balancing': [NO_BALANCER],
  'policy.balancing.partner': [
    when(
      'with policy.balancer: central, which pairs the pools by load',
      ({ policy }) => policy.balancer === 'central',
    ),
  ],
  // Only a run knows whether it has a policy module, which may read these or move threads: see policy-warnings.ts.
  'policy.params': ALWAYS,

  'overheads.model': ALWAYS,
  'overheads.threshold': [NO_OVERHEADS],
  'overheads.inPool': [NO_OVERHEADS, DISTANCE_MODEL, SMALL_POOLS],
  'overheads.inPoolShape': [NO_OVERHEADS, DISTANCE_MODEL, SMALL_POOLS],
  'overheads.stepSize': [NO_OVERHEADS, DISTANCE_MODEL, withoutShape('step'), SMALL_POOLS],
  'overheads.exponent': [NO_OVERHEADS, DISTANCE_MODEL, withoutShape('power'), SMALL_POOLS],
  'overheads.spanning': [NO_OVERHEADS, DISTANCE_MODEL, ONE_POOL],
  'overheads.memoryShare': [NO_OVERHEADS, LINEAR_MODEL],
  'overheads.cacheShare': [NO_OVERHEADS, NO_CACHES],
  'overheads.runQueue': [NO_OVERHEADS, NO_SHARED_QUEUE, SMALL_POOLS],
  'overheads.cacheLoad': [NO_OVERHEADS],
  'overheads.sameJobFraction': [NO_OVERHEADS, FLUID, NO_CACHE_LOAD],
  'overheads.move': [NO_OVERHEADS, ONE_POOL],
  'overheads.moveCost': [NO_OVERHEADS, ONE_POOL],

  'coordination.latency': ALWAYS,
  'coordination.poolLatency': [ONE_POOL],
  'coordination.decisionTime': ALWAYS,
  'coordination.messageTime': ALWAYS,
  'coordination.loadInterval': [BATCH, withoutInformation('reports')],
  'coordination.countInFlight': [BATCH, TOKENS, EXACT_LOADS],
  'coordination.coordinators': ALWAYS,
  'coordination.structure': [incidental(ONE_COORDINATOR)],
  'coordination.arrivalShares': [ONE_COORDINATOR],
  'coordination.information': [BATCH],
  'coordination.probes': [BATCH, withoutInformation('probes')],
  'coordination.probeTimeout': [BATCH, withoutInformation('probes')],
  'coordination.root': [
    when('without coordination.structure: tree', ({ coordination }) => coordination.structure !== 'tree'),
  ],

  'faults.loss': ALWAYS,
  'faults.resendAfter': [when('while faults.loss is 0', ({ faults }) => faults.loss === 0)],
  'faults.jitter': ALWAYS,
  'faults.cuts': ALWAYS,
  'faults.pauses': ALWAYS,

  'run.seed': ALWAYS,
  'run.jobs': GIVEN_JOBS,
  'run.warmup': GIVEN_JOBS,
  'run.replications': ALWAYS,
  'run.precision': GIVEN_JOBS,
};
