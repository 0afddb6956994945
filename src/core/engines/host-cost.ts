import { sum } from '../support/sum.js';

export const ENGINE_NAMES = ['threads', 'inline', 'sequential'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export interface WorkerTime {
  workingSeconds: number;
  waitingSeconds: number;
}

export interface WorkerCost extends WorkerTime {
  messages: number;
  bytes: number;
}

/** The real cost of running a simulation. */
export interface HostCost {
  engine: EngineName;
  workers: number;
  liveActors: boolean;
  wallSeconds: number;
  syncRounds: number;
  /** Between threads, both ways. */
  messages: number;
  bytes: number;
  byWorker: WorkerCost[];
}

/** A run that lasts this long is told at that point whether its workers mostly wait. */
export const SECONDS_TO_JUDGE_WORKERS = 1;

/** How long the workers have been at it, on average. */
export function secondsOf(workers: readonly WorkerTime[]): number {
  return sum(workers.map((time) => time.workingSeconds + time.waitingSeconds)) / Math.max(1, workers.length);
}

/** Many workers can each wait most of the time and still gain, so their work must also fit in one worker's time. */
export function mostlyWait(workers: readonly WorkerTime[]): boolean {
  const working = sum(workers.map(({ workingSeconds }) => workingSeconds));
  return working < secondsOf(workers) * Math.min(1, workers.length / 2);
}
