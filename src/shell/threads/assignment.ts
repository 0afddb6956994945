import type { MessagePort } from 'node:worker_threads';
import type { PartitionSetup } from '../../core/engines/conservative/partition.js';

/** A worker's piscina task, which lasts for a whole replication. */
export interface Assignment {
  setup: Omit<PartitionSetup, 'priority'>;
  /** A function cannot be sent, so the worker imports the policy itself. */
  priority?: { url: string; classNames: readonly string[] };
  liveActors: boolean;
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
export const Outcome = { done: 0, paused: 1, failed: 2, policyFailed: 3 } as const;
