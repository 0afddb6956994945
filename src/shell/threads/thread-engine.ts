import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import {
  ConservativeExecution,
  type Transport,
} from '../../core/engines/conservative/conservative-execution.js';
import type { Engine } from '../../core/engines/engine.js';
import type { PoolSetup } from '../../core/engines/pool-setup.js';
import { roomForWorkers } from '../memory-limits.js';
import { Shuffler } from './shuffler.js';
import { WorkerPartition } from './worker-partition.js';

/** With more workers than this, the idle ones would take longer to pass a core round than a wake-up takes. */
const MOST_AWAKE_ON_A_CORE = 8;

/** Pools make little that lasts, so V8's usual 48 would only cost memory, in every worker. */
const YOUNG_HEAP_MEGABYTES = 12;

export interface ThreadOptions {
  /** How many of the workers to use. All by default, but never more than there are pools. */
  workers?: number;
  liveActors?: boolean;
  /** Seeds random delays in the workers and shuffled delivery from them. */
  jitterSeed?: number;
}

/** Worker threads that run pools, for one run at a time. After a run that failed, it must be closed. */
export class ThreadEngine {
  private readonly workers: Piscina;
  readonly size: number;

  constructor(wanted: number) {
    const { count: size, limits } = roomForWorkers(wanted);
    this.size = size;
    // A task lasts for a whole replication, so each needs a thread of its own from the start.
    this.workers = new Piscina({
      minThreads: size,
      maxThreads: size,
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { ...limits, maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    });
    // A worker that is lost while it has a task rejects that task, and piscina replaces one that has none.
    this.workers.on('error', () => {});
  }

  engine(options: ThreadOptions = {}): Engine {
    return {
      name: 'threads',
      deploy: async (setup, makeControl) =>
        new ConservativeExecution(setup, makeControl, this.transport(setup, options)),
    };
  }

  /** Ends every worker, even in the middle of a task. */
  close(): Promise<void> {
    return this.workers.destroy();
  }

  private transport(
    pools: PoolSetup,
    { workers = this.size, liveActors = false, jitterSeed }: ThreadOptions,
  ): Transport {
    const count = Math.min(workers, this.size, pools.sizes.length);
    const yields = count <= MOST_AWAKE_ON_A_CORE * availableParallelism();
    const partitions: WorkerPartition[] = [];
    let shuffler: Shuffler | undefined;
    return {
      open: (outbox) => {
        shuffler = jitterSeed === undefined ? undefined : new Shuffler(jitterSeed, outbox);
        for (let partition = 0; partition < count; partition++) {
          const setup = { ...pools, partition, partitions: count };
          const terms = { setup, liveActors, delaySeed: jitterSeed, yields };
          partitions.push(new WorkerPartition(this.workers, terms, shuffler ?? outbox));
        }
        return partitions;
      },
      afterRound: () => shuffler?.release(),
      check() {
        for (const { failure } of partitions) if (failure) throw failure;
      },
      workerTimes: () => partitions.map(({ time }) => time),
      close: () => Promise.all(partitions.map((partition) => partition.close())),
    };
  }
}
