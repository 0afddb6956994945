import type { MessagePort } from 'node:worker_threads';
import type { Layout } from '../../core/engines/conservative/layout.js';
import type { ActorSet } from '../../core/model/address-map.js';
import type { ModelPlan } from '../../core/model/setup.js';

/** A worker's piscina task, which lasts for a whole replication. */
export interface Assignment {
  plan: ModelPlan;
  replication: number;
  layout: Layout;
  worker: number;
  /** A function cannot be sent, so the worker imports a user's policy itself if its actors need it. */
  policy?: { url: string; hasPriority: boolean };
  /** Seeds random real delays, for stress tests. */
  delaySeed: number | undefined;
  /** Whether the worker stays awake for a while when it waits. */
  yields: boolean;
  tasks: SharedArrayBuffer;
  answers: SharedArrayBuffer;
  port: MessagePort;
}

/** The task code that ends an assignment. */
export const CLOSE = -1;

/** How a task ended: the number that follows an answer's messages. */
export const Outcome = { done: 0, failed: 1, policyFailed: 2 } as const;

/** A plan as plain data, without the large parts that a worker's actors do not read. */
export function planFor({ coordinators }: ActorSet, plan: ModelPlan): ModelPlan {
  const { scenario, parameters, machine, poolSizes, classes, jobs } = plan;
  const { processors, groupings, distanceRows, processorsByPool } = machine;
  const placesJobs = coordinators.count > 0;
  return {
    scenario: { ...scenario, workload: { ...scenario.workload, jobs: undefined } },
    parameters,
    machine: {
      processors,
      pools: [],
      notes: [],
      groupings,
      distanceRows,
      processorsByPool: placesJobs && scenario.overheads.cacheShare > 0 ? processorsByPool : undefined,
    },
    poolSizes,
    classes,
    jobs: placesJobs && !parameters.root ? jobs : undefined,
  };
}
