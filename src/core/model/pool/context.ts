import type { Address, Network } from '../../kernel/logical-process.js';
import type { ChartRunner } from '../../statechart/chart.js';
import type { AddressMap } from '../address-map.js';
import type { JobEnded } from '../measurements.js';
import { NO_JOB, type PoolMessage, type Request } from '../messages.js';
import type { Observer } from '../observations.js';
import { holdsProcessors, type ModelParameters } from '../parameters.js';
import type { LocalJob, SpareThreads } from './entities.js';

/** Where a pool puts its messages and its measurements. */
export interface PoolOutbox extends Network<PoolMessage> {
  measure(ended: JobEnded): void;
}

/** What the pools on one thread have in common. */
export interface PoolEnvironment {
  parameters: ModelParameters;
  addresses: AddressMap;
  runChart: ChartRunner;
  outbox: PoolOutbox;
  /** Whether a stretch of steps that nothing outside can see may be taken as one. */
  takesShortCuts: boolean;
  spareThreads: SpareThreads;
}

/** What the parts of one pool have in common: its clock, its load and its links to the coordinators. */
export class PoolContext implements PoolEnvironment {
  /** The pool has run through this tick. */
  now = -1;
  /** Running and queued threads. */
  load = 0;
  /** Jobs that have a master or threads here. */
  jobs = 0;
  /** How often threads have come from a coordinator. */
  placements = 0;
  /** Whether a thread or a processor came or left since the pool last took note, and whether a thread did. */
  changed = false;
  loadChanged = false;
  /** Set only while somebody watches. */
  observer: Observer | null = null;
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly outbox: PoolOutbox;
  readonly takesShortCuts: boolean;
  readonly spareThreads: SpareThreads;

  constructor(
    readonly number: number,
    environment: PoolEnvironment,
  ) {
    this.parameters = environment.parameters;
    this.addresses = environment.addresses;
    this.runChart = environment.runChart;
    this.outbox = environment.outbox;
    this.takesShortCuts = environment.takesShortCuts;
    this.spareThreads = environment.spareThreads;
  }

  changeLoad(threads: number): void {
    this.load += threads;
    this.changed = true;
    this.loadChanged = true;
  }

  request(kind: 'forkRequest' | 'shareDone' | 'barrierReached', { job, coordinator }: LocalJob): void {
    this.send(kind, coordinator, job);
  }

  /** Tells the coordinator, of which there is only one when pools are resized, that a recalled processor has left. */
  returnProcessor(): void {
    this.send('processorFreed', this.addresses.firstCoordinator, NO_JOB);
  }

  /** The job's last thread has ended here, after `finalTicks` in its FINAL phase. */
  endJob({ job, coordinator }: LocalJob, finalTicks: number): void {
    this.jobs--;
    this.outbox.measure({ kind: 'jobEnded', time: this.now, pool: this.number, job, finalTicks });
    if (holdsProcessors(this.parameters)) this.send('jobDone', coordinator, job);
  }

  send(kind: Request['kind'], to: Address, job: number): void {
    const { number: from, now: time, load, jobs, placements } = this;
    this.outbox.send({ kind, from, to, time, job, load, jobs, placements });
  }
}
