/** Finds the job that a user wants explained, and plays its replication again to watch it. */
import { SequentialExecution, sequentialEngine } from '../engines/sequential-engine.js';
import { runInBursts, type Steps } from '../engines/steps.js';
import { TICKS_PER_UNIT, toUnits } from '../kernel/ticks.js';
import type { Observation } from '../model/observations.js';
import { jobSourceOf } from '../model/setup.js';
import type { Submodel } from '../model/submodel.js';
import { instantiate } from '../placement/instantiate.js';
import type { Plan } from '../scenario/plan.js';
import { runCompiled } from '../statechart/compiled.js';
import type { JobRecord } from '../statistics/result.js';
import { mapNumbers } from '../statistics/sums.js';
import { InputError } from '../support/errors.js';
import { plural, quote } from '../support/words.js';
import { CriticalPath, type JobParts } from './critical-path.js';
import type { SimulateOptions } from './options.js';
import { planWithHandlers, userPolicyOf } from './user-policy.js';

export type JobAddress = Pick<JobRecord, 'job' | 'replication'>;

/** One job's story. Times are in units. */
export interface Explanation extends JobAddress {
  /** False for a job of the warm-up, which counts in none of the run's figures. */
  isMeasured: boolean;
  arrival: number;
  finish: number;
  response: number;
  story: { time: number; text: string }[];
  /** Measured along the job's critical path. They add up to its response time. */
  parts: JobParts;
}

export function parseJob(wanted: unknown): JobAddress | 'slowest' {
  const text = String(wanted).trim().toLowerCase();
  if (text === 'slowest') return text;
  const [, job, replication = '0'] = /^(\d{1,15})(?::(\d{1,15}))?$/.exec(text) ?? [];
  if (job !== undefined) return { job: Number(job), replication: Number(replication) };
  throw new InputError(
    `explain: expected "slowest", a job's number such as 512, or a job and its replication such as 512:3, found ${quote(String(wanted))}`,
  );
}

/** `mayGrow` says that `run.precision` can still add jobs. */
export function checkJob(
  { origin, parameters, scenario }: Plan,
  { job, replication }: JobAddress,
  mayGrow: boolean,
): void {
  const { firstMeasured, endMeasured } = parameters;
  const { replications } = scenario.run;
  if (replication >= replications) {
    throw new InputError(
      `${origin}: there is no replication ${replication} to explain: the run has ${plural(replications, 'replication')}, numbered from 0`,
    );
  }
  if (job < endMeasured || mayGrow) return;
  const measured = firstMeasured > 0 ? `, and those from ${firstMeasured} on are measured` : '';
  throw new InputError(
    `${origin}: there is no job ${job} to explain: the jobs are numbered from 0 to ${endMeasured - 1} in order of arrival${measured}`,
  );
}

export interface ReplayOptions<Listener>
  extends Pick<SimulateOptions, 'policy' | 'signal' | 'watchdog' | 'onProgress'> {
  /** Makes what is to hear the job's own observations. It may look at the model as it does. */
  listenerFor(model: Submodel): Listener;
  /** The replay gives up once more jobs than this have arrived. */
  mostArrivals: number;
}

const EVENTS_BETWEEN_PAUSES = 1024;

/**
 * Uses the sequential engine, on which all actors stand at one time, so that true loads can be read at each decision.
 * Undefined if the job has not ended by `mostArrivals`.
 */
export async function replay<Listener extends { see(seen: Observation): void }>(
  given: Plan,
  { job, replication }: JobAddress,
  options: ReplayOptions<Listener>,
): Promise<
  (Pick<Explanation, 'arrival' | 'finish' | 'response' | 'parts'> & { listener: Listener }) | undefined
> {
  const { policy: source, signal, watchdog, onProgress, mostArrivals } = options;
  const named = source && instantiate(source, given.scenario.policy.params);
  const plan = named ? planWithHandlers(given, named) : given;
  const policy = source && named && userPolicyOf(plan, sequentialEngine, source, named);
  const execution = new SequentialExecution({ plan, replication, runChart: runCompiled, policy }, () => {});
  const { submodel, scheduler } = execution;
  const arrival = jobSourceOf(plan, replication).arrivalOf(job, Infinity);
  const listener = options.listenerFor(submodel);
  let finish = -1;

  function* steps(): Steps<JobParts | undefined> {
    if (arrival > 0) yield* execution.runThrough(arrival - 1);
    const path = new CriticalPath(job, submodel, plan.parameters);
    submodel.watch((seen) => {
      if (finish >= 0) return;
      path.see(seen);
      if (!('job' in seen) || seen.job !== job) return;
      listener.see(seen);
      if (seen.kind === 'finished') finish = seen.time;
    });
    for (let events = 1; finish < 0 && scheduler.nextEventAt < Infinity; events++) {
      scheduler.step();
      if (events % EVENTS_BETWEEN_PAUSES > 0) continue;
      if (execution.control.arrived > mostArrivals) break;
      yield;
    }
    return path.parts;
  }

  const parts = await runInBursts(steps(), {
    pause: plan.platform.pause,
    shield: watchdog?.shield.bind(watchdog),
    between() {
      const jobsEnded = submodel.ledger.ended;
      const fraction = Math.min(1, jobsEnded / (job + 1));
      onProgress?.({ fraction, replication, jobsEnded, time: toUnits(Math.max(0, scheduler.now)) });
      signal?.throwIfAborted();
    },
  });
  return (
    parts && {
      listener,
      arrival: toUnits(arrival),
      finish: toUnits(finish),
      response: toUnits(finish - arrival),
      // Digits past a millionth of a tick are rounding error.
      parts: mapNumbers(parts, (ticks) => toUnits(Math.round(ticks * TICKS_PER_UNIT) / TICKS_PER_UNIT) + 0),
    }
  );
}
