/** What actors tell the statistics. These are not messages of the model: they cost nothing, and no decision sees them. */
import { sum } from '../support/sum.js';
import type { MessageKind } from './messages.js';

/** A job's last thread has ended in its home pool. */
export interface JobEnded {
  kind: 'jobEnded';
  time: number;
  pool: number;
  job: number;
  finalTicks: number;
}

/** One of a job's threads has left the pool of its share. */
export interface ThreadLeft {
  kind: 'threadLeft';
  pool: number;
  job: number;
}

/** What a pool tells the ledger. */
export type JobEvent = JobEnded | ThreadLeft;

export interface PoolStatus {
  load: number;
  size: number;
}

/** An actor's datagrams that never arrived, and the further attempts that its reliable messages needed. */
export interface FaultTotals {
  lost: number;
  resent: number;
}

/** Sums from the start of the run. Times are processor-ticks. */
export interface PoolTotals extends FaultTotals {
  /** With the time in which the pool was paused, which is given apart too. */
  capacity: number;
  paused: number;
  busy: number;
  /** Time spent on threads' work, of which the next four are parts. */
  work: number;
  inPool: number;
  spanning: number;
  memoryStall: number;
  move: number;
  /** Time spent on switches, in its three parts. */
  runQueue: number;
  cacheLoad: number;
  alignment: number;
  switches: number;
  /** Reports to each of the pool's coordinators. */
  loadReports: number;
  /** What it has sent of these three kinds. Only the threads of measured jobs count for the second. */
  threadsMessages: number;
  threadDoneMessages: number;
  protocolMessages: number;
  /** Placements here of measured jobs, with the sums of how far the load seen was from the true one. */
  placements: number;
  misjudgedPlacements: number;
  loadError: number;
  absoluteLoadError: number;
  /** Placements on processors that looked idle, but that another coordinator had taken. */
  conflicts: number;
}

export type MessageCounts = Record<MessageKind, number>;

export function noMessages(): MessageCounts {
  return {
    start: 0,
    forkRequest: 0,
    spawn: 0,
    shareDone: 0,
    wake: 0,
    loadReport: 0,
    barrierReached: 0,
    release: 0,
    align: 0,
    recall: 0,
    processorFreed: 0,
    grant: 0,
    assign: 0,
    summary: 0,
    probe: 0,
    probeAnswer: 0,
    token: 0,
    withdrawal: 0,
    jobDone: 0,
    threads: 0,
    threadDone: 0,
    protocol: 0,
  };
}

export interface DecisionTotals {
  busyTicks: number;
  /** Decisions for measured jobs, and how long they waited to begin. */
  decisions: number;
  waitTicks: number;
  /** Decisions that are waiting now. */
  queued: number;
}

export interface ReadingTotals {
  readingTicks: number;
  messagesRead: number;
  /** Messages that it has been sent, and whose reading has not ended. Some may still be under way. */
  unread: number;
}

export const NO_READING: ReadingTotals = { readingTicks: 0, messagesRead: 0, unread: 0 };

/** The sums of a coordinator, or of the root, from the start of the run. */
export interface ServerTotals extends DecisionTotals, ReadingTotals, FaultTotals {
  pausedTicks: number;
  /** A protocol's messages are counted by their senders. This counts those that it was sent. */
  protocolReceived: number;
}

/** The sums of the actors that are not pools: of all of them, or of those on one thread. */
export interface ControlTotals {
  /** Each coordinator's, and then the root's if there is one. */
  servers: ServerTotals[];
  /** What each coordinator has sent and received: messages about measured jobs, and those about no job. It may be left empty. */
  messages: MessageCounts[];
  /** Jobs that wait to be admitted now. */
  awaitingAdmission: number;
  arrived: number;
  ended: number;
  measuredEnded: number;
}

/** The threads must be in the order of their coordinators, with the root's last. */
export function joinControlTotals(threads: readonly ControlTotals[]): ControlTotals {
  return {
    servers: threads.flatMap(({ servers }) => servers),
    messages: threads.flatMap(({ messages }) => messages),
    awaitingAdmission: sum(threads.map(({ awaitingAdmission }) => awaitingAdmission)),
    arrived: sum(threads.map(({ arrived }) => arrived)),
    ended: sum(threads.map(({ ended }) => ended)),
    measuredEnded: sum(threads.map(({ measuredEnded }) => measuredEnded)),
  };
}

/** The jobs that wait for admission or for a decision. */
export function queuedJobsOf({ servers, awaitingAdmission }: ControlTotals): number {
  return servers.reduce((sum, { queued }) => sum + queued, awaitingAdmission);
}
