import type { ChartRunner } from '../../statechart/chart.js';
import type { Engine } from '../engine.js';
import { poolMakerOf } from '../pool-setup.js';
import { ConservativeExecution } from './conservative-execution.js';
import { LocalPartition } from './local-partition.js';

/** One partition on the calling thread. Lookahead still pays there, since a pool runs many events in a visit. */
export function inlineEngine(runChart: ChartRunner): Engine {
  return {
    name: 'inline',
    async deploy(setup, makeControl) {
      const makePools = poolMakerOf(setup, runChart);
      return new ConservativeExecution(setup, makeControl, {
        open: (outbox, control) => [
          new LocalPartition({ ...setup, partition: 0, partitions: 1 }, makePools, outbox, control),
        ],
      });
    },
  };
}
