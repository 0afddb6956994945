import type { Engine } from '../engine/engine.js';
import { poolMakerOf } from '../engine/pool-setup.js';
import type { ChartRunner } from '../statechart/chart.js';
import { ConservativeExecution } from './conservative-execution.js';
import { LocalPartition } from './local-partition.js';

/** With fewer pools, most of them are read by every decision anyway. */
const FEWEST_POOLS_ON_DEMAND = 16;

/** One partition on the calling thread. Lookahead still pays there, since a pool runs many events in a visit. */
export function inlineEngine(runChart: ChartRunner): Engine {
  return {
    name: 'inline',
    async deploy(setup, makeControl) {
      const makePools = await poolMakerOf(setup, runChart);
      return new ConservativeExecution(setup, makeControl, {
        open(outbox, control) {
          const partition = new LocalPartition({ ...setup, partition: 0, partitions: 1 }, makePools, outbox);
          if (setup.sizes.length >= FEWEST_POOLS_ON_DEMAND) partition.offerLoadsTo(control);
          return [partition];
        },
      });
    },
  };
}
