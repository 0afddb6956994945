import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { InputError, messageOf } from '../../core/support/errors.js';
import { LIMITS } from '../../core/support/limits.js';
import { builtFile } from '../../shell/files/package-files.js';
import { roomForWorkers } from '../../shell/memory-limits.js';
import type { Batch, Runner, RunTask } from './runner.js';
import type { ReplicationOutcome } from './types.js';

/** Worker threads that do a run at a time each. Any number of sweeps can share them. */
export class WorkerPool implements Runner {
  private readonly threads: Piscina;
  private isClosed = false;

  constructor(private readonly size = Math.min(availableParallelism(), LIMITS.workers)) {
    if (!Number.isInteger(size) || size < 1 || size > LIMITS.workers) {
      throw new InputError(`workers: expected a whole number from 1 to ${LIMITS.workers}, found ${size}`);
    }
    const { count, limits } = roomForWorkers(size);
    this.threads = new Piscina({
      filename: builtFile('study/sweep/perform-run.js'),
      // Threads start when there is work for them, and then stay: a new one has to warm up again.
      minThreads: 0,
      maxThreads: count,
      resourceLimits: limits,
      idleTimeout: Infinity,
      recordTiming: false,
    });
    // A worker that is lost while it has a run rejects that run, and piscina replaces it.
    this.threads.on('error', () => {});
  }

  /** Without a store, nothing is kept. */
  async run({ tasks, store, onEnded, signal }: Omit<Batch, 'store'> & Partial<Batch>): Promise<void> {
    const waiting = tasks.values();
    const feed = async (): Promise<void> => {
      for (const task of waiting) {
        const outcome = await this.perform(task);
        if (this.isClosed || signal?.aborted) return;
        if (outcome.status !== 'failed') store?.save(task, outcome);
        onEnded(task, outcome);
      }
    };
    // With two feeds for each worker, its next run is already queued while its last is written to disk.
    await unlessAborted(Promise.all(Array.from({ length: 2 * this.size }, feed)), signal);
  }

  /** Ends every worker, even in the middle of a run. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.threads.destroy();
  }

  private perform(task: RunTask): Promise<ReplicationOutcome> {
    return this.threads.run(task).catch((error) => ({
      replication: task.replication,
      status: 'failed',
      error: `its worker died: ${messageOf(error)}`,
    }));
  }
}

function unlessAborted(work: Promise<unknown>, signal?: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal?.reason);
    signal?.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
    if (signal?.aborted) stop();
  });
}
