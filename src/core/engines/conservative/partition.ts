/** What the synchronizer and its partitions say to each other. None of it is part of the model. */

import type { JobEnded, PoolStatus, PoolTotals } from '../../model/measurements.js';
import type { Command, PoolMessage } from '../../model/messages.js';
import type { Observation } from '../../model/observations.js';
import type { PoolSetup } from '../pool-setup.js';
import type { OutputBounds } from './output-bounds.js';

/**
 * - `run`: run the pools that may have something to send, up to the time.
 * - `survey`: bring every pool to the time, and give its status.
 * - `forecast`: the same, and say when the measured jobs can end.
 * - `total`: give every pool's totals at the time.
 * - `watch` and `unwatch`: begin and stop giving observations.
 */
export const TASKS = ['run', 'survey', 'forecast', 'total', 'watch', 'unwatch'] as const;
export type Task = (typeof TASKS)[number];

/** Some of the pools, on this thread or another. Of n partitions, number i has pools i, i + n, i + 2n and so on. */
export interface Partition extends Readonly<OutputBounds> {
  /** Whether the last task was left unfinished, so that a long one cannot hold up a cancellation. */
  readonly isPaused: boolean;
  deliver(command: Command): void;
  begin(task: Task, time: number): void;
  /** Passes on the task's output. False if that is still awaited after a short while. */
  collect(): boolean;
}

export interface PartitionSetup extends PoolSetup {
  partition: number;
  partitions: number;
}

export interface StatusMeasurement extends PoolStatus {
  kind: 'status';
  pool: number;
}

export interface TotalsMeasurement {
  kind: 'totals';
  pool: number;
  totals: PoolTotals;
}

/** For a whole partition, whose first pool is `pool`. */
export interface Forecast {
  kind: 'forecast';
  pool: number;
  nextEventAt: number;
  /** The measured jobs that are in the partition cannot all have ended before this. */
  measuredUntil: number;
}

/** All that a partition gives out besides the model's messages. */
export type Measurement = JobEnded | StatusMeasurement | TotalsMeasurement | Forecast | Observation;

export interface PartitionOutbox {
  send(message: PoolMessage): void;
  measure(measurement: Measurement): void;
}
