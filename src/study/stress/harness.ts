import { StallError } from '../../core/engines/engine.js';
import type { EngineName } from '../../core/engines/host-cost.js';
import { randomStream } from '../../core/kernel/random.js';
import { PolicyError } from '../../core/placement/guarded.js';
import { instantiate, urlOf } from '../../core/placement/instantiate.js';
import type { Policy, PolicySource } from '../../core/placement/policy.js';
import type { SimulateOptions } from '../../core/run/options.js';
import { simulate } from '../../core/run/simulate.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { RunResult } from '../../core/statistics/result.js';
import { InputError, messageOf } from '../../core/support/errors.js';
import { LIMITS } from '../../core/support/limits.js';
import { plural } from '../../core/support/words.js';
import { interruptibly, isInterruption, withTimeLimit } from '../../shell/interruptibly.js';
import { ThreadEngine } from '../../shell/threads/thread-engine.js';
import { CutShortError, OutOfPatienceError, Watchdog } from '../../shell/watchdog.js';
import { Dice } from './cases/dice.js';
import { Violation } from './checkers/checker.js';
import { checkSameResult } from './checkers/same-result.js';
import { InvariantMonitor } from './invariant-monitor.js';
import { workClock } from './work-clock.js';

/** Enough for most cases, so that workers seldom have to be started again. */
const FEWEST_WORKERS_STARTED = 6;

const MOST_WORKERS_VARIED = 5;

/** Watching is slow, so on the parallel engines a longer run is only compared with the reference. */
const MOST_JOBS_ALWAYS_INSPECTED = 500;

/** A policy that draws at random can place a few jobs alike by chance, so a small case is repeated more often. */
const FEWEST_JOBS_REPEATED = 32;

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

/** Runs a scenario in every way that must give the same result, and says what went wrong first. */
export class StressHarness {
  readonly clock = workClock();
  private threads: ThreadEngine | undefined;

  constructor(
    private readonly policy: PolicySource | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async test(plan: Plan, patienceSeconds: number, useWorkers = true): Promise<Failure | null> {
    let first: RunResult | undefined;
    for (const trial of trialsOf(plan, this.policy !== undefined, useWorkers)) {
      try {
        const result = await this.runToVerdict(plan, trial, patienceSeconds);
        first ??= result;
        checkSameResult(first, result);
      } catch (thrown) {
        // A checker that objects while a handler runs is taken for that handler's failure.
        const error =
          thrown instanceof PolicyError && thrown.cause instanceof Violation ? thrown.cause : thrown;
        if (trial.workers > 0) await this.close();
        const isInterrupt = this.signal?.aborted || isInterruption(error);
        if (isInterrupt || error instanceof InputError) throw error;
        return {
          invariant: invariantOf(error),
          detail: messageOf(error),
          run: trial.name,
          onWorkers: trial.workers > 0,
          isTimed: error instanceof OutOfPatienceError,
        };
      }
    }
    return null;
  }

  async close(): Promise<void> {
    await this.threads?.close();
    this.threads = undefined;
  }

  private async runToVerdict(plan: Plan, trial: Trial, patienceSeconds: number): Promise<RunResult> {
    // Only a user's policy is likely to keep Ctrl-C waiting.
    const runBurst = this.policy ? interruptibly : withTimeLimit;
    const watchdog = new Watchdog({ seconds: patienceSeconds, clock: this.clock }, runBurst);
    for (;;) {
      try {
        return await this.run(plan, trial, watchdog);
      } catch (error) {
        if (!(error instanceof CutShortError)) throw error;
        if (trial.workers > 0) await this.close();
      }
    }
  }

  private async run(
    plan: Plan,
    { engine, workers, isInspected }: Trial,
    watchdog: Watchdog,
  ): Promise<RunResult> {
    const { policy: source, signal } = this;
    // Learnt when the run makes the policy, since a factory may count its calls.
    let hasOwnFork = false;
    const make = (): Policy => {
      const made = instantiate(source as PolicySource, plan.scenario.policy.params);
      hasOwnFork = made.fork !== undefined;
      return made;
    };
    const policy = source && Object.assign(make, { url: urlOf(source) });
    const watcher = isInspected ? new InvariantMonitor(plan, () => hasOwnFork) : undefined;
    const options: SimulateOptions = { engine, policy, signal, watcher, watchdog };
    if (workers > 0) {
      if (this.threads && this.threads.size < workers) await this.close();
      this.threads ??= new ThreadEngine(Math.max(workers, FEWEST_WORKERS_STARTED));
      const { seed } = plan.scenario.run;
      options.using = this.threads.engine({ workers, jitterSeed: seed, takesTurns: seed % 2 === 0 });
    }
    const result = await simulate(plan, options);
    watcher?.finish(result);
    return result;
  }
}

/** The sequential engine comes first, as the reference: it uses no lookahead. */
function trialsOf(plan: Plan, hasOwnPolicy: boolean, useWorkers: boolean): Trial[] {
  const { parameters } = plan;
  const isShort = parameters.endMeasured <= MOST_JOBS_ALWAYS_INSPECTED;
  const trials: Trial[] = [];
  const add = (name: string, engine: EngineName, isInspected: boolean, workers = 0): void => {
    trials.push({ name, engine, isInspected, workers });
  };
  add('sequentially', 'sequential', true);
  const repeats = hasOwnPolicy ? Math.ceil(FEWEST_JOBS_REPEATED / parameters.endMeasured) : 0;
  for (let left = repeats; left > 0; left--) add('sequentially, a second time', 'sequential', false);
  if (isShort) add('inline', 'inline', true);
  // A watcher stops the run now and then, which could hide a bound that reaches too far.
  add('inline, unwatched', 'inline', false);
  for (const workers of useWorkers ? workerCountsOf(plan) : [])
    add(`on ${plural(workers, 'worker')}`, 'threads', isShort, workers);
  return trials;
}

/** With several coordinators, the count decides which actors share a worker, so it varies with the case's seed. */
export function workerCountsOf({ scenario, parameters: { coordinators }, poolSizes }: Plan): number[] {
  const dice = new Dice(randomStream(scenario.run.seed, 0, 'workers'));
  // A worker gets whole groups, with their coordinators, only if there are no more workers than groups.
  const forGroups = dice.between(1, Math.min(coordinators, MOST_WORKERS_VARIED));
  const other = coordinators === 1 ? 2 : dice.between(1, MOST_WORKERS_VARIED);
  return [...new Set([forGroups, other, LIMITS.workers].map((count) => Math.min(count, poolSizes.length)))];
}

function invariantOf(error: unknown): string {
  if (error instanceof Violation) return error.invariant;
  if (error instanceof StallError) return NO_HANG;
  return error instanceof PolicyError ? VALID_ANSWERS : 'the run ends without an error';
}
