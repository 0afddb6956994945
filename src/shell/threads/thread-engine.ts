import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import {
  ConservativeExecution,
  type Transport,
  type WorkerOutput,
} from '../../core/engines/conservative/conservative-execution.js';
import { layoutOf, separableGroups } from '../../core/engines/conservative/layout.js';
import { MessageBounds } from '../../core/engines/conservative/message-bounds.js';
import type { Engine } from '../../core/engines/engine.js';
import { toUnits } from '../../core/kernel/ticks.js';
import { AddressMap } from '../../core/model/address-map.js';
import type { ModelSetup } from '../../core/model/setup.js';
import { urlOf } from '../../core/placement/instantiate.js';
import { sum } from '../../core/support/sum.js';
import { roomForWorkers } from '../memory-limits.js';
import { planFor } from './assignment.js';
import { Shuffler } from './disturbances.js';
import { WorkerPartition } from './worker-partition.js';

/** With more workers than this, the idle ones would take longer to pass a core round than a wake-up takes. */
const MOST_AWAKE_ON_A_CORE = 8;

/** Pools make little that lasts, so V8's usual 48 would only cost memory, in every worker. */
const YOUNG_HEAP_MEGABYTES = 12;

export interface ThreadOptions {
  /** How many of the workers to use. All by default, but never more than there are pools. */
  workers?: number;
  liveActors?: boolean;
  /** Whether somebody listens to the live actors on the calling thread. */
  isInspected?: boolean;
  /** Seeds random delays in the workers and shuffled delivery from them. */
  jitterSeed?: number;
  /** Whether the calling thread waits while the workers run. By default that depends on the cores. */
  takesTurns?: boolean;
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
      deploy: (setup, retire) =>
        new ConservativeExecution(setup, retire, (output) => this.connect(setup, options, output)),
    };
  }

  /** Ends every worker, even in the middle of a task. */
  close(): Promise<void> {
    return this.workers.destroy();
  }

  private connect(
    { plan, replication, policy }: ModelSetup,
    { workers = this.size, liveActors = false, isInspected = false, jitterSeed, takesTurns }: ThreadOptions,
    output: WorkerOutput,
  ): Transport {
    const { parameters, poolSizes } = plan;
    const startedAt = performance.now();
    const addresses = new AddressMap(poolSizes.length, parameters);
    // A user's rules may keep state in their module, which all coordinators share only while they share a thread.
    const groups = policy?.isInCoordinators || isInspected ? 0 : separableGroups(parameters);
    const layout = layoutOf(addresses, Math.min(workers, this.size, poolSizes.length), groups);
    const areCoordinatorsOnWorkers = layout.callingThread.coordinators.count === 0;
    const shuffler =
      jitterSeed === undefined ? null : new Shuffler(jitterSeed, output, areCoordinatorsOnWorkers);
    const cores = availableParallelism();
    const terms = {
      replication,
      layout,
      policy: policy?.isInPools
        ? { url: urlOf(policy.source) as string, hasPriority: policy.hasPriority }
        : undefined,
      liveActors,
      delaySeed: jitterSeed,
      yields: layout.workers.length <= MOST_AWAKE_ON_A_CORE * cores,
    };
    const messageBounds = new MessageBounds(parameters, addresses);
    const partitions = layout.workers.map(
      (actors, worker) =>
        new WorkerPartition(
          this.workers,
          { ...terms, plan: planFor(actors, plan), worker },
          messageBounds,
          shuffler ?? output,
        ),
    );
    return {
      layout,
      partitions,
      // On two cores that the workers fill, a third running thread gains nothing, and the extra rounds cost a tenth.
      takesTurns: takesTurns ?? (cores <= 2 && layout.workers.length >= cores),
      afterRound: () => shuffler?.release(),
      check() {
        for (const { failure } of partitions) if (failure) throw failure;
      },
      times() {
        const waitingSeconds = sum(partitions.map(({ secondsAwaited }) => secondsAwaited));
        const workingSeconds = (performance.now() - startedAt) / 1000 - waitingSeconds;
        return {
          byWorker: partitions.map(({ time }) => time),
          callingThread: { workingSeconds, waitingSeconds },
        };
      },
      describeWaits: () =>
        partitions.flatMap(({ name, awaitedUntil }) =>
          awaitedUntil === null
            ? []
            : `the run waits for ${name}, to reach time ${toUnits(Math.max(0, awaitedUntil))}`,
        ),
      close: () => Promise.all(partitions.map((partition) => partition.close())),
    };
  }
}
