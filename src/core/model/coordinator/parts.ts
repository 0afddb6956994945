/** The parts that a coordinator is made of, which are the seams at which new behaviour joins it. */
import type { Message } from '../../kernel/logical-process.js';
import type { Random } from '../../kernel/random.js';
import type { ClaimableLoads, Claims } from '../../placement/claims.js';
import type { HomeRule } from '../../placement/home.js';
import type { ForkDecision } from '../../placement/policy.js';
import type { LoadUpdate, Request } from '../messages.js';
import type { OverheadModel } from '../overheads.js';
import type { LoadSource } from './information/on-demand-loads.js';
import type { Job } from './job.js';
import type { CoordinatorProtocol } from './protocol.js';

export interface CoordinatorParts {
  information: LoadInformation;
  admission: Admission | null;
  extensions: readonly CoordinatorExtension[];
  protocol: CoordinatorProtocol | null;
  home: HomeRule;
  /** Kept only if the home rule reads them. */
  claims: Claims | undefined;
  fork: ForkDecision;
  /** Which of those two are a user's own. Only a watcher is told. */
  ownRules: { home: boolean; fork: boolean };
  /** Whether the pools are told each job's origin. */
  sendsOrigin: boolean;
  overheads: OverheadModel;
  random: Random;
}

/** How a coordinator learns the pools' loads. */
export interface LoadInformation {
  /** After `catchUp`, when the next update that has been received arrives; Infinity if there is none. */
  readonly nextUpdateAt: number;
  /** The token that the decision in hand spends, or NO_TOKEN. */
  readonly token: number;
  /** Whether a pool's reply to a placement can change the next decision of the same instant. */
  readonly awaitsReplies?: boolean;
  /** Keeps an update until it arrives. */
  receive?(update: Message<LoadUpdate>): void;
  /** Offers it a source of loads. Returns whether it will ask that for every load that it needs. */
  useSource?(source: LoadSource, clock: { readonly now: number }): boolean;
  /** Takes in the updates that have arrived. */
  catchUp?(now: number): void;
  /** Asks some pools before the job's next decision, and returns how many answers to wait for. */
  probe?(job: Job): number;
  /** Whether the job's next decision knows of any pool, though probes are unanswered. */
  hasAnyAnswer?(job: Job): boolean;
  /** The job's next decision goes ahead without the answers that have not come. */
  giveUpProbes?(job: Job): void;
  /** Whether a pool's next answer about a job is to a probe that was given up. If so, it is counted off. */
  dropLateAnswer?(pool: number, job: Job): boolean;
  /** Hears each request about a job as it arrives, since a request also gives its pool's load. */
  hear?(request: Message<Request>, job: Job): void;
  /** What the job's decision is to see. It is called once for each decision. */
  loadsFor(job: Job): ClaimableLoads;
  /** For a watcher: the load that it holds for one of its pools between decisions, if it holds one. */
  believedLoad?(pool: number): number | undefined;
  /** How many placements a pool had received when it gave the load that the decision in hand sees. */
  placementsSeen(pool: number): number;
  noteSent(pool: number, threads: number, jobs: number): void;
}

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

/** Optional behaviour of the coordinator. It takes no decision time. */
export interface CoordinatorExtension {
  /** When it wants `act` to be called, after that instant's decisions; Infinity for never. */
  readonly dueAt: number;
  act?(): void;
  /** The coordinator is paused until the time, and what falls due before then is left out. */
  skipUntil?(time: number): void;
  /** Hears the requests that concern no job. */
  hear?(request: Request): void;
  arrived?(job: Job): void;
  /** May amend the job's home before it is used again. */
  rehome?(job: Job): void;
  /** May amend the job's shares before they are sent. */
  forked?(job: Job): void;
}
