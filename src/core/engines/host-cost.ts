import { sum } from '../support/sum.js';

export const ENGINE_NAMES = ['threads', 'inline', 'sequential'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export interface WorkerTime {
  workingSeconds: number;
  waitingSeconds: number;
}

/** How each thread of a run has spent its time. */
export interface ThreadTimes {
  byWorker: readonly WorkerTime[];
  callingThread: WorkerTime;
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
  /** Left out if there were no workers. */
  callingThread?: WorkerTime;
}

/** Threads that do no more than so many threads' worth of work together gain less than their messages cost. */
const LEAST_PARALLELISM_THAT_PAYS = 1.1;

export function secondsOf({ workingSeconds, waitingSeconds }: WorkerTime): number {
  return workingSeconds + waitingSeconds;
}

/** Each of many workers can wait most of the time and still gain, so it is the work of all the threads that counts. */
export function isInlineFaster({ byWorker, callingThread }: ThreadTimes): boolean {
  const working = sum([...byWorker, callingThread].map(({ workingSeconds }) => workingSeconds));
  return working < LEAST_PARALLELISM_THAT_PAYS * secondsOf(callingThread);
}
