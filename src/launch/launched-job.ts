/** A job at each stage of a launch. Times are seconds on the launch's clock. */
import type { Allocation } from '../core/placement/policy.js';
import type { OomVictim } from './host/oom-kills.js';
import type { JobLine } from './job-line.js';
import type { Reservation } from './memory-ledger.js';
import type { Termination } from './processes/job-runner.js';

export interface WaitingJob extends JobLine {
  arrival: number;
  /** The threads that it asks for. */
  wanted: number;
  /** The same, up to the size of the machine. */
  parallelism: number;
  /** From 1. Every attempt has the job's first arrival. */
  attempt: number;
}

export interface Grant {
  shares: Allocation[];
  /** Those of the shares, in rising order. */
  pools: number[];
  threads: number;
  reservation?: Reservation;
}

export interface EndedAttempt extends WaitingJob, Grant, Termination {
  start: number;
  end: number;
  /** The processor-seconds that it held. */
  work: number;
  oomVictim?: OomVictim;
  errorFile?: string;
  hasLostOutput?: boolean;
  willRetry?: boolean;
}
