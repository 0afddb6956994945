/** What pools, coordinators and the root of a tree say to each other: the bodies of the model's messages. */
import type { Message } from '../kernel/logical-process.js';
import type { Demand } from '../workload/job-source.js';

/** The `job` of a message that concerns none. */
export const NO_JOB = -1;
/** The `token` of a placement that spent none. */
export const NO_TOKEN = 0;

interface About<Kind> {
  readonly kind: Kind;
  readonly job: number;
}

/** What a decision knew of the pool that it chose. The pool measures how wrong that was. */
interface Basis {
  seenLoad: number;
  /** How many placements the pool had received when it gave that load. */
  seenPlacements: number;
  /** The serial number of the pool's token that was spent. */
  token: number;
}

/** What a pool knows of a job only if a user's `priority` may read it. */
export interface JobOrigin {
  /** In ticks. */
  arrival: number;
  jobClass: number;
}

/** Sends a job's master to its home pool: `start` for INIT, `wake` for FINAL. */
export interface MasterCommand extends About<'start' | 'wake'>, Basis {
  /** Seeds the draws of the job's threads. */
  key: number;
  origin: JobOrigin | null;
}

/** Gives a pool its share of a job's parallel threads. */
export interface SpawnCommand extends About<'spawn'>, Basis {
  key: number;
  origin: JobOrigin | null;
  threads: number;
  /** The number, within the job, of the share's first thread. */
  firstThread: number;
  /** The share's part of the desired parallelism, up to which process control may raise its threads. */
  maxThreads: number;
  /** Each thread's work in units, before spread and overheads. */
  threadWork: number;
  /** The traffic that each thread would draw at full rate, with local memory and no limit. */
  bandwidth: number;
  inPoolOverhead: number;
  spanningOverhead: number;
  /** How many pools have a share of the job. */
  poolCount: number;
  /** Whether every thread of the job is in this pool, and it is the job's home. */
  joinsHere: boolean;
}

/**
 * `release` opens a job's barrier for that many `processors` worth of threads, and `align` gives a job the next
 * gang slot. `recall` asks the pool for processors, `grant` hands it one, and `probe` asks for its load.
 */
export interface Signal extends About<'release' | 'align' | 'recall' | 'grant' | 'probe'> {
  processors: number;
}

/** From a coordinator to a pool. */
export type Command = MasterCommand | SpawnCommand | Signal;

/** What a pool says of itself in each of its messages. */
export interface PoolLoad {
  /** Running and queued threads. */
  load: number;
  jobs: number;
  /** How often it has been sent threads so far, by any coordinator. */
  placements: number;
}

export const REQUEST_KINDS = [
  'forkRequest',
  'shareDone',
  'barrierReached',
  'processorFreed',
  'probeAnswer',
  'jobDone',
] as const;

/** A message on which the coordinator acts as soon as it arrives. */
export interface Request extends About<(typeof REQUEST_KINDS)[number]>, PoolLoad {}

export interface LoadReport extends About<'loadReport'>, PoolLoad {
  /** All that the pool has received from this coordinator, which thus knows what is still in flight. */
  threadsReceived: number;
  jobsReceived: number;
}

/** Leaves a token with a coordinator, or withdraws it. */
export interface TokenUpdate extends About<'token' | 'withdrawal'>, PoolLoad {
  /** Counts the pool's messages of both kinds, from 1. */
  serial: number;
}

/** A message that only updates what the coordinator knows. */
export type LoadUpdate = LoadReport | TokenUpdate;

export function isLoadUpdate(message: ModelMessage): message is Message<LoadUpdate> {
  const { kind } = message.body;
  return kind === 'loadReport' || kind === 'token' || kind === 'withdrawal';
}

/** Hands a new job over: its `arrival` from outside, or the root's choice to `assign` it to a group. */
export interface Handover extends About<'arrival' | 'assign'> {
  demand: Demand;
}

/** From a group's coordinator to the root. */
export interface Summary extends About<'summary'> {
  load: number;
  /** The desired threads of all the jobs that the coordinator has been assigned so far. */
  threadsAssigned: number;
}

/** A thread on its way to another pool. Its work is in ticks. */
export interface MovedThread {
  job: number;
  key: number;
  origin: JobOrigin | null;
  /** Its number within the job, and the number of its phase. */
  number: number;
  phase: number;
  /** What it has done so far, and what it has left, with the cost of the move. */
  served: number;
  work: number;
  /** The parts of that work which are overhead. */
  inPoolPart: number;
  spanningPart: number;
  movePart: number;
}

/** From one pool to another. The threads may belong to several jobs. */
export interface Threads extends About<'threads'> {
  threads: MovedThread[];
}

/** From the pool in which a moved thread has ended, to the pool that has its share. */
export type ThreadDone = About<'threadDone'>;

/** From one handler of a protocol to another. */
export interface ProtocolMessage extends About<'protocol'> {
  /** A number, or the JSON text of anything else. */
  data: unknown;
}

export type ToPool = Command | Threads | ThreadDone | ProtocolMessage;
export type ToCoordinator = Request | LoadUpdate | Handover | ProtocolMessage;
export type Body = ToPool | ToCoordinator | Summary;
export type ModelMessage = Message<Body>;

/** The kinds that are counted as coordination. An arrival is not one. */
export type MessageKind = Exclude<Body['kind'], 'arrival'>;
