import type { Request } from '../messages.js';
import type { Job } from './job.js';

/** Optional behaviour of the coordinator. It takes no decision time. */
export interface CoordinatorExtension {
  /** When it wants `act` to be called, after that instant's decisions; Infinity for never. */
  readonly dueAt: number;
  act?(): void;
  /** Hears the requests that concern no job. */
  hear?(request: Request): void;
  arrived?(job: Job): void;
  /** May amend the job's home before it is used again. */
  rehome?(job: Job): void;
  /** May amend the job's shares before they are sent. */
  forked?(job: Job): void;
}
