import type { ClaimableLoads } from '../../../placement/claims.js';
import type { LoadUpdate, Request } from '../../messages.js';
import type { Job } from '../job.js';
import type { LoadSource } from './on-demand-loads.js';

/** How a coordinator learns the pools' loads. */
export interface LoadInformation {
  /** After `catchUp`, when the next update that has been received arrives; Infinity if there is none. */
  readonly nextUpdateAt: number;
  /** The token that the decision in hand spends, or NO_TOKEN. */
  readonly token: number;
  /** Whether a pool's reply to a placement can change the next decision of the same instant. */
  readonly awaitsReplies?: boolean;
  receive?(update: LoadUpdate, arrivesAt: number): void;
  /** Offers it a source of loads. Returns whether it will ask that for every load that it needs. */
  useSource?(source: LoadSource, clock: { readonly now: number }): boolean;
  /** Takes in the updates that have arrived. */
  catchUp?(now: number): void;
  /** Asks some pools before the job's next decision, and returns how many answers to wait for. */
  probe?(job: Job): number;
  /** Hears each request about a job as it arrives, since a request also gives its pool's load. */
  hear?(request: Request, job: Job): void;
  /** What the job's decision is to see. It is called once for each decision. */
  loadsFor(job: Job): ClaimableLoads;
  /** For a watcher: the load that it holds for one of its pools between decisions, if it holds one. */
  believedLoad?(pool: number): number | undefined;
  /** How many placements a pool had received when it gave the load that the decision in hand sees. */
  placementsSeen(pool: number): number;
  noteSent(pool: number, threads: number, jobs: number): void;
}
