import { StallError } from '../../core/engines/engine.js';
import type { EngineName } from '../../core/engines/host-cost.js';
import { randomStream } from '../../core/kernel/random.js';
import type { Observer } from '../../core/model/observations.js';
import { PolicyError } from '../../core/placement/guarded.js';
import { instantiate, urlOf } from '../../core/placement/instantiate.js';
import type { Policy, PolicySource } from '../../core/placement/policy.js';
import type { SimulateOptions } from '../../core/run/options.js';
import { simulate } from '../../core/run/simulate.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { RunResult } from '../../core/statistics/result.js';
import { InputError, messageOf, RunError } from '../../core/support/errors.js';
import { LIMITS } from '../../core/support/limits.js';
import { plural } from '../../core/support/words.js';
import { interruptibly, isInterruption, withTimeLimit } from '../../shell/interruptibly.js';
import { ThreadEngine } from '../../shell/threads/thread-engine.js';
import { CutShortError, OutOfPatienceError, Watchdog } from '../../shell/watchdog.js';
import { Dice } from './cases/dice.js';
import { boundsKept } from './checkers/bounds-kept.js';
import { Violation } from './checkers/checker.js';
import { checkSameResult } from './checkers/same-result.js';
import { InvariantMonitor } from './invariant-monitor.js';
import { workClock } from './work-clock.js';

/** A generated case uses no more workers than this, so that they need not be started again. */
const MOST_WORKERS_VARIED = 5;

/** Watching is slow, so the inline engine is watched only in short runs, and workers in only some of those. */
const MOST_JOBS_OF_A_SHORT_RUN = 500;
const CASES_FOR_EACH_INSPECTED = 5;

/** A policy that draws at random can place a few jobs alike by chance, so a small case is repeated more often. */
const FEWEST_JOBS_REPEATED = 32;

/** Generated jobs go on ending while a lost one is waited for. Past so many, they no longer count as progress. */
const MOST_JOBS_OF_PROGRESS = { forEachMeasured: 10, more: 10_000 };

/** The run's samples, each of which stops every actor, are spread over this many times its expected length. */
const SAMPLE_SPREAD = { listed: 100, generated: 8 };

export const NO_HANG = 'the run does not hang';
export const VALID_ANSWERS = 'the policy gives valid answers';

export interface Failure {
  invariant: string;
  detail: string;
  /** How the run that failed was made. */
  run: string;
  onWorkers: boolean;
  /** It rests on a clock, and so needs to be confirmed. */
  isTimed: boolean;
}

interface Trial {
  name: string;
  engine: EngineName;
  /** 0 unless the engine is `threads`. */
  workers: number;
  isInspected: boolean;
}

export interface HarnessOptions {
  policy?: PolicySource;
  signal?: AbortSignal;
  /** The scenarios are a user's, and not generated. They are few, and so are run in more ways. */
  hasOwnScenarios?: boolean;
}

/** Runs a scenario in every way that must give the same result, and says what went wrong first. */
export class StressHarness {
  readonly clock = workClock();
  private threads: ThreadEngine | undefined;

  constructor(private readonly options: HarnessOptions = {}) {}

  /** The observer is shown the reference run. */
  async test(
    plan: Plan,
    patienceSeconds: number,
    useWorkers = true,
    observer?: Observer,
  ): Promise<Failure | null> {
    const trials = trialsOf(plan, this.options, useWorkers);
    const rarelyStopped = withFewStops(plan);
    const failure = await this.compare(rarelyStopped, trials, patienceSeconds, observer);
    if (failure || !this.options.hasOwnScenarios || rarelyStopped === plan) return failure;
    return this.compare(plan, trials, patienceSeconds);
  }

  /** One run, which is broken off if it hangs. */
  async run(plan: Plan, patienceSeconds: number, optionsOf: () => SimulateOptions): Promise<RunResult> {
    const { policy, signal } = this.options;
    // Only a user's policy is likely to keep Ctrl-C waiting.
    const runBurst = policy ? interruptibly : withTimeLimit;
    const dog = new Watchdog({ seconds: patienceSeconds, clock: this.clock }, runBurst);
    const { forEachMeasured, more } = MOST_JOBS_OF_PROGRESS;
    const watchdog: SimulateOptions['watchdog'] = {
      shield: (burst) => dog.shield(burst),
      check: (ended) => dog.check(Math.min(ended, forEachMeasured * plan.parameters.endMeasured + more)),
    };
    for (;;) {
      const options = optionsOf();
      try {
        return await simulate(plan, { ...options, signal, watchdog });
      } catch (error) {
        if (options.using) await this.close();
        if (!(error instanceof CutShortError)) throw error;
      }
    }
  }

  /** What an error from a run says is broken. It throws an interruption or a mistake in the input again. */
  failureOf(thrown: unknown, run: string, onWorkers = false): Failure {
    const { signal, hasOwnScenarios } = this.options;
    // A checker or the clock that objects while a handler runs is taken for that handler's failure.
    const cause = thrown instanceof PolicyError && thrown.cause;
    const error = cause instanceof Violation || cause instanceof RunError ? cause : thrown;
    const isMistake = error instanceof InputError && (hasOwnScenarios || !isEndless(error));
    if (signal?.aborted || isInterruption(error) || isMistake) throw error;
    const isTimed = error instanceof OutOfPatienceError;
    return { invariant: invariantOf(error), detail: messageOf(error), run, onWorkers, isTimed };
  }

  async close(): Promise<void> {
    await this.threads?.close();
    this.threads = undefined;
  }

  private async compare(
    plan: Plan,
    trials: Trial[],
    patienceSeconds: number,
    observer?: Observer,
  ): Promise<Failure | null> {
    let first: RunResult | undefined;
    for (const trial of trials) {
      try {
        const result = await this.runTrial(plan, trial, patienceSeconds, first ? undefined : observer);
        first ??= result;
        checkSameResult(first, result);
      } catch (error) {
        return this.failureOf(error, trial.name, trial.workers > 0);
      }
    }
    return null;
  }

  private async runTrial(
    plan: Plan,
    { engine, workers, isInspected }: Trial,
    patienceSeconds: number,
    observer: Observer | undefined,
  ): Promise<RunResult> {
    const { policy: source } = this.options;
    const { policy: settings, run } = plan.scenario;
    // Learnt when the run makes the policy, since a factory may count its calls.
    let hasOwnFork = false;
    const make = (): Policy => {
      const made = instantiate(source as PolicySource, settings.params);
      hasOwnFork = made.fork !== undefined;
      return made;
    };
    const policy = source && Object.assign(make, { url: urlOf(source) });
    if (this.threads && this.threads.size < workers) await this.close();

    let watcher: InvariantMonitor | undefined;
    const result = await this.run(plan, patienceSeconds, () => {
      const bounds = isInspected && engine === 'inline' ? boundsKept(plan) : undefined;
      watcher = isInspected
        ? new InvariantMonitor(plan, () => hasOwnFork, bounds?.see ?? observer)
        : undefined;
      if (workers === 0) return { engine, policy, watcher, using: bounds?.engine };
      this.threads ??= new ThreadEngine(Math.max(workers, MOST_WORKERS_VARIED));
      const using = this.threads.engine({ workers, jitterSeed: run.seed, takesTurns: run.seed % 2 === 0 });
      return { engine, policy, watcher, using };
    });
    watcher?.finish(result);
    return result;
  }
}

/**
 * Even the shortest run is stopped 200 times for samples. Each stop renews every bound, and so can hide one that reaches
 * too far, which a real run would meet between its stops. Generated jobs keep more samples, which find an overload.
 */
function withFewStops(plan: Plan): Plan {
  const { from, to } = plan.expectedSpan;
  if (!isShort(plan)) return plan;
  const spread = SAMPLE_SPREAD[plan.jobs ? 'listed' : 'generated'];
  return { ...plan, expectedSpan: { from, to: from + spread * Math.max(1, to - from) } };
}

function isShort({ parameters }: Plan): boolean {
  return parameters.endMeasured <= MOST_JOBS_OF_A_SHORT_RUN;
}

/** The sequential engine comes first, as the reference: it uses no lookahead. */
function trialsOf(plan: Plan, { policy, hasOwnScenarios }: HarnessOptions, useWorkers: boolean): Trial[] {
  const { parameters, scenario } = plan;
  const inspectsAll =
    isShort(plan) && (hasOwnScenarios || scenario.run.seed % CASES_FOR_EACH_INSPECTED === 0);
  const trials: Trial[] = [];
  const add = (name: string, engine: EngineName, isInspected: boolean, workers = 0): void => {
    trials.push({ name, engine, isInspected, workers });
  };
  add('sequentially', 'sequential', true);
  const repeats = policy ? Math.ceil(FEWEST_JOBS_REPEATED / parameters.endMeasured) : 0;
  for (let left = repeats; left > 0; left--) add('sequentially, a second time', 'sequential', false);
  if (isShort(plan)) add('inline', 'inline', true);
  // A watcher is shown single steps, so only a run without one takes the short cuts.
  add('inline, unwatched', 'inline', false);
  for (const workers of useWorkers ? workerCountsOf(plan, hasOwnScenarios) : [])
    add(`on ${plural(workers, 'worker')}`, 'threads', inspectsAll, workers);
  return trials;
}

/** The count decides which actors share a worker, so it varies with the case's seed. */
export function workerCountsOf({ scenario, parameters, poolSizes }: Plan, isOwnScenario = false): number[] {
  const { coordinators } = parameters;
  const dice = new Dice(randomStream(scenario.run.seed, 0, 'workers'));
  // A worker gets whole groups, with their coordinators, only if there are no more workers than groups.
  const forGroups = dice.between(1, Math.min(coordinators, MOST_WORKERS_VARIED));
  const any = dice.between(1, MOST_WORKERS_VARIED);
  const counts = isOwnScenario
    ? [forGroups, coordinators > 1 ? any : 2, LIMITS.workers]
    : [coordinators > 1 && dice.chance(0.5) ? forGroups : any];
  return [...new Set(counts.map((count) => Math.min(count, poolSizes.length)))];
}

/** A run that waits for a message which never arrives goes past the last tick. */
function isEndless(error: unknown): boolean {
  return error instanceof InputError && error.message.includes('the run goes past time');
}

function invariantOf(error: unknown): string {
  if (error instanceof Violation) return error.invariant;
  if (error instanceof StallError || isEndless(error)) return NO_HANG;
  return error instanceof PolicyError ? VALID_ANSWERS : 'the run ends without an error';
}
