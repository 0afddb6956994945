import type { Address } from '../../kernel/logical-process.js';
import { ActorContext, type Environment } from '../actor-context.js';
import type { JobEvent } from '../measurements.js';
import { NO_JOB, type Request } from '../messages.js';
import type { SpareThreads, Thread } from './entities.js';

/** A `ready` thread waits for a processor, or in a fluid pool has its part of them. One that is `gone` has ended or was withdrawn. */
export type ThreadState = 'ready' | 'running' | 'blocked' | 'gone';

/** What the pools on one thread are given. */
export interface PoolEnvironment extends Environment {
  /** Takes what a pool measures to the ledger, on whichever thread that is. */
  readonly measure: (event: JobEvent) => void;
  /** Whether a stretch of steps that nothing outside can see may be taken as one. */
  readonly takesShortCuts: boolean;
  readonly spareThreads: SpareThreads;
}

/** What the parts of one pool have in common: its clock, its load and its way to the coordinators. */
export class PoolContext extends ActorContext {
  /** Running and queued threads. */
  load = 0;
  /** Jobs that have a master or threads here. */
  jobs = 0;
  /** How often threads have come from a coordinator. */
  placements = 0;
  /** Whether a thread or a processor came or left since the pool last took note, and whether a thread did. */
  changed = false;
  loadChanged = false;
  /** Set, together with an observer, only while somebody on this thread follows single threads. */
  onThread: ((thread: Thread, state: ThreadState) => void) | null = null;
  readonly takesShortCuts: boolean;
  readonly spareThreads: SpareThreads;
  readonly measure: (event: JobEvent) => void;

  constructor(number: number, environment: PoolEnvironment) {
    super(number, environment);
    this.takesShortCuts = environment.takesShortCuts;
    this.spareThreads = environment.spareThreads;
    this.measure = environment.measure;
  }

  get number(): number {
    return this.address;
  }

  changeLoad(threads: number): void {
    this.load += threads;
    this.changed = true;
    this.loadChanged = true;
  }

  request(kind: Request['kind'], coordinator: Address, job: number): void {
    const { load, jobs, placements } = this;
    this.send(coordinator, { kind, job, load, jobs, placements });
  }

  /** Tells the coordinator, of which there is only one when pools are resized, that a recalled processor has left. */
  returnProcessor(): void {
    this.request('processorFreed', this.addresses.firstCoordinator, NO_JOB);
  }
}
