import type { Network } from '../kernel/logical-process.js';
import { toUnits } from '../kernel/ticks.js';
import type { ControlPlane } from '../model/control-plane.js';
import type { PoolStatus, PoolTotals } from '../model/measurements.js';
import type { ModelMessage } from '../model/messages.js';
import type { Observer } from '../model/observations.js';
import { RunError } from '../support/errors.js';
import type { EngineName, WorkerCost, WorkerTime } from './host-cost.js';
import type { PoolSetup } from './pool-setup.js';
import type { Steps } from './steps.js';

export type ControlMaker = (network: Network<ModelMessage>) => ControlPlane;

/** An engine only carries messages and advances time. */
export interface Engine {
  readonly name: EngineName;
  deploy(setup: PoolSetup, makeControl: ControlMaker): Promise<Execution>;
}

/** One replication on an engine. Between two calls, every actor stands at the same tick. */
export interface Execution {
  readonly control: ControlPlane;
  /** By pool, at the tick that has been reached. */
  readonly statuses: readonly PoolStatus[];
  readonly syncRounds: number;
  runThrough(time: number): Steps;
  /**
   * The same, but it stops in the tick in which the last measured job ends. It returns the tick reached, or a tick
   * past `MAX_TICKS` if it can tell that the end is that late.
   */
  drainThrough(time: number): Steps<number>;
  /** By pool. Nothing may be due between the tick reached and the time. */
  totalsAt(time: number): Steps<PoolTotals[]>;
  watch(observer: Observer | null): Steps;
  /** Throws if a worker has died. */
  check(): void;
  /** How each worker has spent its time since its first task. */
  workerTimes(): WorkerTime[];
  /** The workers that have not answered, a line for each. */
  describeWaits(): string[];
  /** Lets go of the pools, and says what each worker cost. */
  close(): Promise<WorkerCost[]>;
}

/** The run has work left, and makes no progress. */
export class StallError extends RunError {}

export function haltedAt(time: number): StallError {
  return new StallError(`the run came to a halt at time ${toUnits(time)}`);
}
