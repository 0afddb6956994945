/** Stands between the model and a user's policy, which may change nothing and whose answers are checked. */

import { toUnits } from '../kernel/ticks.js';
import { RunError } from '../support/errors.js';
import { literal } from '../support/literal.js';
import type { Freshness } from './claims.js';
import { instantiate, type NamedPolicy } from './instantiate.js';
import type {
  Allocation,
  ForkDecision,
  ForkingJob,
  HomeDecision,
  Loads,
  PlacedJob,
  PolicyParams,
  PolicySource,
  TimedLoads,
} from './policy.js';

export class PolicyError extends RunError {
  override name = 'PolicyError';
}

/** A policy whose decisions take the loads as the model has them. */
export interface GuardedPolicy extends NamedPolicy {
  home?: HomeDecision;
  fork?: ForkDecision;
}

/** `time` is the present tick. */
export interface Clock {
  readonly time: number;
}

export function guard(source: PolicySource, clock: Clock, params?: PolicyParams): GuardedPolicy {
  const policy = instantiate(source, params);
  const { name, home, fork, priority, describe } = policy;
  const views = new Map<Loads, TimedLoads>();

  function failure(decision: string, job: number, error: unknown): PolicyError {
    const what = error instanceof InvalidAnswer ? error.message : `it threw: ${describe(error)}`;
    const where = `the ${decision} of job ${job} at time ${toUnits(clock.time)}`;
    return new PolicyError(`policy "${name}" failed on ${where}: ${what}`, { cause: error });
  }

  function ask<Answer>(
    decision: string,
    job: PlacedJob,
    loads: Loads,
    question: (view: TimedLoads) => Answer,
  ): Answer {
    const view = views.get(loads) ?? readOnlyView(loads, clock);
    views.set(loads, view);
    try {
      return question(view);
    } catch (error) {
      throw failure(decision, job.number, error);
    }
  }

  return {
    ...policy,
    home:
      home &&
      ((job, loads, random) =>
        ask('home', job, loads, (view) => validPool(home(Object.freeze(copyOf(job)), view, random), loads))),
    fork:
      fork &&
      ((job, loads, random) => {
        const copy = Object.freeze({ ...copyOf(job), home: job.home });
        return ask('fork', job, loads, (view) => validShares(fork(copy, view, random), job, loads));
      }),
    priority:
      priority &&
      ((thread) => {
        try {
          return validPriority(priority(Object.freeze(thread)));
        } catch (error) {
          throw failure('priority of a thread', thread.job, error);
        }
      }),
  };
}

function copyOf({ number, parallelism, work, className }: PlacedJob): PlacedJob {
  return { number, parallelism, work, className };
}

export function readOnlyView(loads: Loads & { freshness?: Freshness }, clock: Clock): TimedLoads {
  const checked = (name: string, read: (pool: number) => number) => (pool: number) => {
    if (!isOffered(pool, loads))
      throw new RangeError(`loads.${name}(${shown(pool)}): not one of loads.pools`);
    return read(pool);
  };
  const reader = (name: 'size' | 'load' | 'idle' | 'jobs') => checked(name, (pool) => loads[name](pool));
  const freshness = (name: string): Freshness => {
    if (loads.freshness) return loads.freshness;
    throw new TypeError(`loads.${name} needs coordination.information: reports or protocol`);
  };
  return Object.freeze({
    get pools() {
      return loads.pools;
    },
    get meanSize() {
      return loads.meanSize;
    },
    get now() {
      return toUnits(clock.time);
    },
    age: checked('age', (pool) => toUnits(freshness('age').ageTicks(pool, clock.time))),
    inFlight: checked('inFlight', (pool) => freshness('inFlight').inFlight(pool)),
    size: reader('size'),
    load: reader('load'),
    idle: reader('idle'),
    jobs: reader('jobs'),
    leastLoaded: (count = 1) => loads.leastLoaded(count),
    fewestJobs: () => loads.fewestJobs(),
  });
}

class InvalidAnswer extends Error {}

function shown(value: unknown): string {
  if (!(value instanceof Promise)) return literal(value);
  // Nobody will wait for it, and a rejection must not bring the process down.
  value.catch(() => {});
  return 'a promise (decisions cannot be async)';
}

/** `pools` is sorted, and most often has no gaps. */
function isOffered(pool: unknown, { pools }: Loads): pool is number {
  return typeof pool === 'number' && (pools[pool - pools[0]] === pool || pools.includes(pool));
}

function validPool(pool: unknown, loads: Loads): number {
  if (isOffered(pool, loads)) return pool | 0;
  throw new InvalidAnswer(`it chose ${shown(pool)}, which is not one of the pools ${shown(loads.pools)}`);
}

function validPriority(answer: unknown): number {
  if (Number.isFinite(answer)) return answer as number;
  throw new InvalidAnswer(`it answered ${shown(answer)}, not a finite number`);
}

function validShares(answer: unknown, job: ForkingJob, loads: Loads): Allocation[] {
  if (!Array.isArray(answer)) {
    throw new InvalidAnswer(`it answered ${shown(answer)}, not a list of { pool, threads }`);
  }
  const shares = Array.from(answer, (share: Partial<Allocation> | undefined): Allocation => {
    const threads = share?.threads;
    if (threads === undefined || !Number.isInteger(threads) || threads < 0) {
      throw new InvalidAnswer(`its share ${shown(share)} needs a whole number of threads`);
    }
    return { pool: validPool(share?.pool, loads), threads };
  }).filter(({ threads }) => threads > 0);

  if (new Set(shares.map(({ pool }) => pool)).size < shares.length) {
    throw new InvalidAnswer(`it named a pool twice in ${shown(shares)}`);
  }
  const total = shares.reduce((sum, { threads }) => sum + threads, 0);
  if (total < 1 || total > job.parallelism) {
    throw new InvalidAnswer(`it gave ${total} threads to a job that can have from 1 to ${job.parallelism}`);
  }
  return shares;
}
