import type { ChartRunner } from '../actors/charts/chart.js';
import type { Outbox } from '../actors/protocol.js';
import type { Rules } from '../actors/rules.js';
import type { WorkerCost } from '../metrics/result.js';
import type { Host } from './host.js';
import { PoolGroup } from './pool-group.js';

/** The pools of one replication, wherever they run. */
export interface Deployment {
  hosts: Host[];
  afterRound: (() => void) | null;
  /** Throws if a worker has died. */
  check(): void;
  /** Lets go of the pools, and says what each worker cost. */
  close(): Promise<WorkerCost[]>;
}

/** An engine only decides where pools run and how their messages travel. */
export interface Engine {
  readonly name: 'threads' | 'inline';
  deploy(rules: Rules, sizes: readonly number[], outbox: Outbox): Promise<Deployment>;
}

export function inlineEngine(runChart: ChartRunner): Engine {
  return {
    name: 'inline',
    deploy: async (rules, sizes, outbox) => ({
      hosts: [new PoolGroup({ rules, sizes, host: 0, hosts: 1 }, runChart, outbox)],
      afterRound: null,
      check: () => {},
      close: async () => [],
    }),
  };
}
