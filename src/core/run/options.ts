import type { Engine } from '../engines/engine.js';
import { ENGINE_NAMES, type EngineName } from '../engines/host-cost.js';
import type { Pacing } from '../engines/steps.js';
import { holdsProcessors } from '../model/parameters.js';
import type { PolicySource } from '../placement/policy.js';
import type { Plan } from '../scenario/plan.js';
import type { Inspector } from '../statechart/live.js';
import type { JobRecord } from '../statistics/result.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { eitherOf } from '../support/words.js';
import type { Watcher } from './watch.js';

export interface Progress {
  /** From 0 to 1, over all replications. */
  fraction: number;
  replication: number;
  /** Jobs of this replication that have ended, those of the warm-up too. */
  jobsEnded: number;
  /** Virtual time in this replication. */
  time: number;
}

export interface RunOptions {
  /**
   * `threads`, the default, runs pools on worker threads, and `inline` runs them on the calling thread.
   * `sequential` runs one event at a time, and is the reference for the other two.
   */
  engine?: EngineName;
  /**
   * Worker threads, or `pools` for one each. By default, up to eight pools have one each, and more share one for
   * each core.
   */
  workers?: number | 'pools';
  /** Runs the statecharts as xstate actors: far slower, with the same result. */
  liveActors?: boolean;
  /** Receives xstate's inspection events from the live actors on the calling thread. */
  inspect?: Inspector;
  /** Your own policy, or the path or URL of its module. On the `threads` engine, only a module can have `priority` or `pool`. */
  policy?: PolicySource | string | URL;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface SimulateOptions extends RunOptions {
  policy?: PolicySource;
  /** Runs this replication alone, in place of all of the scenario's. */
  replication?: number;
  /** An engine that the caller keeps between runs, in place of `engine` and `workers`. */
  using?: Engine;
  /** Watches the first replication that is run. */
  watcher?: Watcher;
  /** Wraps each burst, and throws between them if the run seems to hang. */
  watchdog?: Required<Pick<Pacing, 'shield'>> & { check(jobsEnded: number): void };
  onProgress?: (progress: Progress) => void;
  onJob?: (job: JobRecord) => void;
  /** Called at most once, early in a run whose workers mostly wait. */
  onIdleWorkers?: () => void;
}

export function checkOptions(
  { parameters, origin }: Plan,
  { engine = 'threads', workers, policy }: RunOptions,
): void {
  if (!ENGINE_NAMES.includes(engine)) {
    throw new InputError(`engine: expected ${eitherOf(ENGINE_NAMES)}, found "${engine}"`);
  }
  if (policy && holdsProcessors(parameters)) {
    throw new InputError(
      `${origin}: policy.admission: "${parameters.admission}" chooses each job's processors itself, so it cannot be used with your own policy`,
    );
  }
  if (workers === undefined) return;
  if (engine !== 'threads') {
    throw new InputError(`workers: the ${engine} engine has none; leave one of the two out`);
  }
  if (workers === 'pools') return;
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers) {
    throw new InputError(
      `workers: expected a whole number from 1 to ${LIMITS.workers} or "pools", found ${workers}`,
    );
  }
}
