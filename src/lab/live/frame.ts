/** One instant of the live run, as plain data. Times are in ticks. */
import type { MessageKind } from '../../core/model/messages.js';
import type { Phase } from '../../core/model/observations.js';
import { sum } from '../../core/support/sum.js';
import type { Actor } from '../../report/actors.js';

/** What the user has picked. A processor comes with its pool, and the root of a tree is the coordinator `ROOT`. */
export interface Selection {
  job?: number;
  pool?: number;
  processor?: number;
  coordinator?: number;
}

export interface ProcessorFrame {
  /** Null while it is idle. */
  job: number | null;
  phase?: Phase;
  /** Whether its thread has moved here from another pool. */
  isGuest: boolean;
  /** Its state's position in the processor chart. */
  state: number;
}

/** A job's threads in a fluid pool. Those that have moved here are a share of their own. */
export interface Share {
  job: number;
  threads: number;
  isGuest: boolean;
  /** The part of their time in which they wait for memory. */
  stall: number;
}

/** When an actor's present pause and cut end. Each is left out while there is none. */
export interface Outages {
  pausedUntil?: number;
  cutUntil?: number;
}

export interface PoolFrame extends Outages {
  size: number;
  load: number;
  /** The least and the most that its coordinators believe. Null if none holds a load for it. */
  believed: [number, number] | null;
  /** The rest is empty in a heat map, unless the pool is picked. */
  processors: ProcessorFrame[];
  /** The job of each waiting thread, up to as many as can be drawn. */
  queue: number[];
  /** So many threads at the start of that list are guests. */
  queuedGuests: number;
  shares: Share[];
  /** In a fluid pool, its state's position in the fluid chart. */
  state?: number;
}

export interface CoordinatorFrame extends Outages {
  /** Jobs that wait for a decision. */
  undecided: number;
  /** Jobs that wait to be admitted, or for the end of its pause. */
  unadmitted: number;
  /** Messages that have reached it, and that it has not finished reading. */
  unread: number;
}

/** One passage over a link. A reliable message has a further one, which is lost, for each attempt that failed. */
export interface MessageFrame {
  kind: MessageKind;
  from: Actor;
  to: Actor;
  job: number;
  /** The job of each thread that it carries. */
  threads: number[];
  /** It waits at its sender from `sentAt` to `leavesAt`, and at a paused receiver from `reachesAt` to `arrivesAt`. */
  sentAt: number;
  leavesAt: number;
  reachesAt: number;
  arrivesAt: number;
  /** Its times are then those that it would have had. */
  isLost: boolean;
}

export interface JobFrame {
  job: number;
  /** A position in the picture's list of colours. */
  colour: number;
}

export interface Story extends JobFrame {
  /** Its state in the job chart. Left out while it is with the root of a tree. */
  state?: string;
  pools: number[];
  lines: { time: number; text: string }[];
}

export interface Frame {
  time: number;
  pools: PoolFrame[];
  coordinators: CoordinatorFrame[];
  root?: CoordinatorFrame;
  /** Those under way, and the latest of those whose way has ended since the last frame. */
  messages: MessageFrame[];
  /** How many more are under way than can be drawn. */
  messagesLeftOut: number;
  /** When the next cut or pause begins; Infinity if none does. */
  nextOutageAt: number;
  /** The jobs in the system, oldest first. */
  jobs: JobFrame[];
  /** How many have arrived so far. */
  arrived: number;
  followed?: Story;
  /** What the last single step did, or why the run began again. */
  caption?: string;
  /** `seeking`: it has not yet reached the moment that was asked for. `over`: it begins again if it is played on. */
  status?: 'seeking' | 'over';
}

/** Past these, single processors are too small to see. */
const MOST_DRAWN = { processors: 1024, pools: 48 };

/** Whether pools of these sizes are drawn as one tile each. A dormant pool, of size 0, is not drawn at all. */
export function isHeatMap(sizes: readonly number[]): boolean {
  return sum(sizes) > MOST_DRAWN.processors || sizes.filter(Boolean).length > MOST_DRAWN.pools;
}

export const sizesIn = ({ pools }: Frame): number[] => pools.map(({ size }) => size);

/** The numbers of the pools that are not dormant. */
export const poolsIn = ({ pools }: Frame): number[] =>
  [...pools.keys()].filter((pool) => pools[pool].size > 0);

export function coordinatorIn({ coordinators, root }: Frame, number: number): CoordinatorFrame {
  return coordinators[number] ?? root;
}

export function outagesIn(frame: Frame, { kind, number }: Actor): Outages {
  return kind === 'pool' ? frame.pools[number] : coordinatorIn(frame, number);
}
