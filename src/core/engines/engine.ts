import { toUnits } from '../kernel/ticks.js';
import type { EndedJob } from '../model/ledger.js';
import type { ControlTotals, PoolStatus, PoolTotals } from '../model/measurements.js';
import type { Observer } from '../model/observations.js';
import type { ModelSetup } from '../model/setup.js';
import type { Submodel } from '../model/submodel.js';
import { RunError } from '../support/errors.js';
import type { EngineName, ThreadTimes, WorkerCost } from './host-cost.js';
import type { Steps } from './steps.js';

/** An engine only carries messages and advances time. */
export interface Engine {
  readonly name: EngineName;
  /** `retire` is given each job whose measurements are final, in an order that depends on the engine. */
  deploy(setup: ModelSetup, retire: (job: EndedJob) => void): Execution;
}

/** One replication on an engine. Between two calls, every actor stands at the same tick. */
export interface Execution {
  /** The actors on the calling thread. */
  readonly submodel: Submodel;
  /** These two are of the whole model, at the tick that has been reached. */
  readonly statuses: readonly PoolStatus[];
  readonly control: ControlTotals;
  readonly syncRounds: number;
  runThrough(time: number): Steps;
  /**
   * The same, but it stops in the tick in which the last measured job ends. It returns the tick reached, or a tick
   * past `MAX_TICKS` if it can tell that the end is that late.
   */
  drainThrough(time: number): Steps<number>;
  /** Nothing may be due between the tick reached and the time. */
  totalsAt(time: number): Steps<{ pools: PoolTotals[]; control: ControlTotals }>;
  watch(observer: Observer | null): Steps;
  /** Retires every job that has ended. The model cannot run on after this. */
  flush(): Steps;
  /** Null if the execution has none. */
  readonly workers: Workers | null;
}

/** The worker threads of an execution. */
export interface Workers {
  /** Throws if one has died. */
  check(): void;
  /** How each thread has spent its time so far. */
  times(): ThreadTimes;
  /** The workers that have not answered, a line for each. */
  describeWaits(): string[];
  /** Lets go of their actors, and says what each worker cost. */
  close(): Promise<WorkerCost[]>;
}

/** The run has work left, and makes no progress. */
export class StallError extends RunError {}

export function haltedAt(time: number): StallError {
  return new StallError(`the run came to a halt at time ${toUnits(time)}`);
}
