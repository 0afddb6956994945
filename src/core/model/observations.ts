/** What actors tell whoever watches a run: traces, timelines and the stress checkers. Times are in ticks. */
import type { ActorAddress } from '../placement/policy.js';
import type { MessageKind } from './messages.js';

export type Phase = 'init' | 'para' | 'final';

/** The `pool` of what happens in a coordinator, or between one and the root. */
export const COORDINATOR = -1;
/** The `coordinator` of a decision that the root of a tree made. */
export const ROOT = -1;

interface Seen<Kind> {
  kind: Kind;
  time: number;
  pool: number;
}

/** A pool made a thread, with `work` units to do that overheads turned into `workTicks`. */
export interface ThreadMade extends Seen<'threadMade'> {
  job: number;
  phase: Phase;
  work: number;
  workTicks: number;
}

/** A processor took a thread, whose work begins at `workFrom`, after the switch. */
export interface Dispatched extends Seen<'dispatched'> {
  processor: number;
  job: number;
  thread: number;
  phase: Phase;
  workFrom: number;
  /** The thread's number again, if it has moved here. */
  guest?: number;
}

export interface Vacated extends Seen<'vacated'> {
  processor: number;
  /** False if the thread was made to stop with work in hand. */
  ranOut: boolean;
}

export interface LoadChanged extends Seen<'load'> {
  load: number;
  size: number;
}

/** In a fluid pool, which has no dispatches: how many threads of a job now share it. */
export interface JobLoadChanged extends Seen<'jobLoad'> {
  job: number;
  phase: Phase;
  threads: number;
  /** A thread that has moved here is counted apart from the job's others, under its number. */
  guest?: number;
}

/** In a pool with limited bandwidth: how fast every job that is there works, from now until the next of these. */
export interface RatesChanged extends Seen<'rates'> {
  /** The most traffic that the pool's memory can deliver. */
  limit: number;
  jobs: readonly JobRate[];
}

export interface JobRate {
  job: number;
  threads: number;
  /** The traffic of each thread at a rate of 1. */
  demand: number;
  /** Each thread's work in a tick. */
  rate: number;
  /** The part of each thread's time on a processor in which it waits for memory. */
  stall: number;
}

/** A message sent at `time` was handed to its receiver, which had by then run through `receiverAt`. */
export interface MessagePassed extends Seen<'message'> {
  message: MessageKind;
  coordinator: number;
  /** Whether it goes towards the pools: from the coordinator to `pool`, or from the root to the coordinator. */
  toPool: boolean;
  job: number;
  arrivesAt: number;
  receiverAt: number;
  /** How many messages its sender had sent before. */
  number: number;
  /** In a `start` or a `spawn`: the pool's load as the decision saw it. */
  seenLoad?: number;
}

/** The same for a message between two pools, or between two coordinators, whose `pool` is then `COORDINATOR`. */
export interface PeerMessagePassed extends Seen<'peerMessage'> {
  message: MessageKind;
  /** The numbers of the two pools or coordinators. */
  from: number;
  to: number;
  job: number;
  arrivesAt: number;
  receiverAt: number;
  number: number;
}

/** A datagram was lost as it was sent. `pool` is the sender's, and the root of a tree is coordinator `ROOT`. */
export interface MessageLost extends Seen<'lost'> {
  message: MessageKind;
  from: ActorAddress;
  to: ActorAddress;
}

/** An actor stopped, and goes on at `until`. A thread's `workFrom` is put off by a pause like all else. */
export interface Paused extends Seen<'paused'> {
  actor: ActorAddress;
  until: number;
}

/** A waiting thread left `pool` with `remainingTicks` of work, which the move turned into `workTicks`. */
export interface ThreadMoved extends Seen<'threadMoved'> {
  to: number;
  job: number;
  thread: number;
  remainingTicks: number;
  workTicks: number;
  arrivesAt: number;
}

/** A moved thread entered `pool`, or ended there. Its share is in the pool `from`. */
export interface GuestSeen extends Seen<'guestArrived' | 'guestEnded'> {
  from: number;
  job: number;
  thread: number;
  workTicks: number;
}

/** The coordinator ended a decision. `shares` is empty when it chose the home alone. */
export interface Decided extends Seen<'decided'> {
  job: number;
  coordinator: number;
  /** When it joined the queue of decisions, and when its turn came. */
  queuedAt: number;
  startedAt: number;
  /** The root decides on a `group`, which has the number of its coordinator and is given as `home`. */
  decision: 'home' | 'fork' | 'home and fork' | 'group';
  home: number;
  shares: readonly { pool: number; threads: number }[];
  desired: number;
  work: number;
  jobClass: number;
  basis: DecisionBasis;
}

/** What a decision went by, besides the `seenLoad` of its messages. */
export interface DecisionBasis {
  /** How many pools it could choose from, and their mean size. For the root, the groups, and the chosen one's size. */
  choices: number;
  meanSize: number;
  /** The load that the root saw in the group that it chose. */
  groupLoad?: number;
  /** The age of the report that it had from the home. 0 if it knew every change at once, or had no reports. */
  reportAge: number;
  spentToken: boolean;
  /** Which of the rules are a user's own. */
  ownRules: { home: boolean; fork: boolean };
}

export interface Arrived extends Seen<'arrived'> {
  job: number;
  desired: number;
  jobClass: number;
}

export interface Finished extends Seen<'finished'> {
  job: number;
}

export type Observation =
  | ThreadMade
  | Dispatched
  | Vacated
  | LoadChanged
  | JobLoadChanged
  | RatesChanged
  | MessagePassed
  | PeerMessagePassed
  | MessageLost
  | Paused
  | ThreadMoved
  | GuestSeen
  | Decided
  | Arrived
  | Finished;

export type Observer = (observation: Observation) => void;
