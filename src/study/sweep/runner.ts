import type { Scenario } from '../../core/schema/scenario.js';
import type { PolicyFile } from './policy-file.js';
import type { RunAddress, RunStore } from './run-store.js';
import type { ReplicationOutcome } from './types.js';

/** One replication of one point. It is plain data, so it can go to a thread or to another computer. */
export interface RunTask extends RunAddress {
  scenario: Scenario;
  policy?: PolicyFile;
  /** What the scenario, its files and numapool were when the sweep was checked. */
  digest: string;
}

export interface Batch {
  tasks: RunTask[];
  store: RunStore;
  /** Called once for each task. A finished run is in the store by then. */
  onEnded(task: RunTask, outcome: ReplicationOutcome): void;
  signal?: AbortSignal;
}

/** Somewhere to do runs: worker threads, or a cluster. */
export interface Runner {
  run(batch: Batch): Promise<void>;
}
