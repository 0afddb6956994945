import type { LogicalProcess } from '../kernel/logical-process.js';
import type { AddressMap } from './address-map.js';
import type { Arrivals } from './arrivals.js';
import type { ControlEnvironment } from './coordinator/context.js';
import type { Coordinator } from './coordinator/coordinator.js';
import type { LoadSource } from './coordinator/information/on-demand-loads.js';
import type { Job } from './coordinator/job.js';
import type { JobTable } from './coordinator/job-table.js';
import type { Root } from './coordinator/root.js';
import type { ControlTotals, JobEnded } from './measurements.js';
import type { ModelMessage } from './messages.js';
import type { Observer } from './observations.js';

/** Every actor that is not a pool, as an engine and the statistics see them. They run on the calling thread. */
export class ControlPlane {
  /** In order of address, from the first after the pools. */
  readonly processes: readonly LogicalProcess<ModelMessage>[];
  readonly addresses: AddressMap;
  readonly jobs: JobTable;
  private readonly servers: (Coordinator | Root)[];

  constructor(
    { addresses, jobs }: ControlEnvironment,
    private readonly arrivals: Arrivals,
    root: Root | null,
    readonly coordinators: readonly Coordinator[],
  ) {
    const roots = root ? [root] : [];
    this.addresses = addresses;
    this.jobs = jobs;
    this.processes = [arrivals, ...roots, ...coordinators];
    this.servers = [...coordinators, ...roots];
  }

  /** The latest tick that a coordinator has run. */
  get now(): number {
    return this.servers.reduce((latest, { context }) => Math.max(latest, context.now), 0);
  }

  /** The job whose policy is being asked at this very moment. */
  get deciding(): Job | null {
    return this.coordinators.find(({ deciding }) => deciding)?.deciding ?? null;
  }

  /** Returns whether the coordinators will ask it for every load that they need. */
  useLoadSource(source: LoadSource): boolean {
    return this.coordinators.every((coordinator) => coordinator.useLoadSource(source));
  }

  measure(ended: JobEnded): void {
    const job = this.jobs.get(ended.job);
    this.coordinators[job.coordinator].measure(ended, job);
  }

  watch(observer: Observer | null): void {
    this.arrivals.observer = observer;
    for (const { context } of this.servers) context.observer = observer;
  }

  totalsAt(time: number): ControlTotals {
    const { servers, coordinators } = this;
    return {
      servers: servers.map((server) => server.totalsAt(time)),
      messages: coordinators.map(({ context }) => context.messages),
      awaitingAdmission: coordinators.reduce((sum, { awaitingAdmission }) => sum + awaitingAdmission, 0),
    };
  }

  /** The job's state in its chart, or undefined while it is with the root. */
  stateOf(job: Job): string | undefined {
    return this.coordinators[job.coordinator]?.stateOf(job);
  }
}
