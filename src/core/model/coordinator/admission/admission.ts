import type { Job } from '../job.js';

/** Decides when a job that has reached its coordinator may start. With none, every job starts at once. */
export interface Admission {
  readonly waiting: number;
  /** Whether an update of the loads could let a job start. */
  readonly awaitsUpdates: boolean;
  arrived(job: Job): void;
  /** The coordinator has heard that a job has ended. Only jobs that hold processors always say so. */
  ended?(job: Job): void;
  /** The jobs that start now. It is asked again after their decisions, until it gives none. */
  admit(now: number): readonly Job[];
}
