import type { Address, Network } from '../../kernel/logical-process.js';
import type { ChartRunner } from '../../statechart/chart.js';
import type { AddressMap } from '../address-map.js';
import { type MessageCounts, noMessages } from '../measurements.js';
import {
  type Command,
  type MessageKind,
  type ModelMessage,
  NO_JOB,
  type Signal,
  type Summary,
} from '../messages.js';
import type { Observer } from '../observations.js';
import { isMeasured, type ModelParameters } from '../parameters.js';
import type { Job } from './job.js';
import type { JobTable } from './job-table.js';

/** What the source of arrivals, the root and the coordinators have in common. */
export interface ControlEnvironment {
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<ModelMessage>;
  readonly jobs: JobTable;
}

/** What the parts of one coordinator have in common: its clock and its links. */
export class CoordinatorContext implements ControlEnvironment {
  /** The coordinator has run through this tick. */
  now = -1;
  /** Set only while somebody watches. */
  observer: Observer | null = null;
  /** A map, because V8 is slow to look up a property by a name that varies. */
  private readonly counters = new Map(Object.keys(noMessages()).map((kind) => [kind, { count: 0 }]));
  readonly parameters: ModelParameters;
  readonly addresses: AddressMap;
  readonly runChart: ChartRunner;
  readonly network: Network<ModelMessage>;
  readonly jobs: JobTable;

  constructor(
    readonly address: Address,
    environment: ControlEnvironment,
  ) {
    this.parameters = environment.parameters;
    this.addresses = environment.addresses;
    this.runChart = environment.runChart;
    this.network = environment.network;
    this.jobs = environment.jobs;
  }

  /** From 0 for the coordinators. The root, which comes just before them, is `ROOT`. */
  get number(): number {
    return this.address - this.addresses.firstCoordinator;
  }

  /** Messages about measured jobs, and those about no job. Pools count their own load reports. */
  get messages(): MessageCounts {
    return Object.fromEntries([...this.counters].map(([kind, { count }]) => [kind, count])) as MessageCounts;
  }

  send(message: Command | Summary, job: Job | null): void {
    this.count(message.kind, job);
    this.network.send(message);
  }

  signal(kind: Signal['kind'], pool: number, job: Job | null, processors = 0): void {
    this.send(
      { kind, from: this.address, to: pool, time: this.now, job: job?.number ?? NO_JOB, processors },
      job,
    );
  }

  count(kind: MessageKind, job: Job | null): void {
    if (job !== null) job.messages++;
    if (job !== null && !isMeasured(job.number, this.parameters)) return;
    (this.counters.get(kind) as { count: number }).count++;
  }
}
