/** One instant of the live run, as plain data. Times are in ticks. */
import type { MessagePassed, Phase } from '../../core/model/observations.js';

/** What the user has picked. A processor comes with its pool. */
export interface Selection {
  job?: number;
  pool?: number;
  processor?: number;
}

export interface ProcessorFrame {
  /** Null while it is idle. */
  job: number | null;
  phase?: Phase;
  /** Its state's position in the processor chart. */
  state: number;
}

/** A job's threads in a fluid pool. */
export interface Share {
  job: number;
  threads: number;
  /** The part of their time in which they wait for memory. */
  stall: number;
}

export interface PoolFrame {
  size: number;
  load: number;
  /** The least and the most that its coordinators believe. Null if none holds a load for it. */
  believed: [number, number] | null;
  isPaused: boolean;
  /** These three are empty in a heat map, unless the pool is picked. */
  processors: ProcessorFrame[];
  /** The job of each waiting thread, up to as many as can be drawn. */
  queue: number[];
  shares: Share[];
  /** In a fluid pool, its state's position in the fluid chart. */
  state?: number;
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
  /** By coordinator, the jobs that wait for a decision. */
  undecided: number[];
  awaitingAdmission: number;
  /** Those under way, and those that have arrived since the last frame. */
  messages: MessagePassed[];
  /** The jobs in the system, oldest first. */
  jobs: JobFrame[];
  followed?: Story;
  /** What the last single step did, or why the run began again. */
  caption?: string;
}
