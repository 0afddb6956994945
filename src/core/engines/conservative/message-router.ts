import type { Network } from '../../kernel/logical-process.js';
import { SequentialScheduler } from '../../kernel/sequential-scheduler.js';
import type { ControlPlane } from '../../model/control-plane.js';
import type { PoolStatus, PoolTotals } from '../../model/measurements.js';
import type { Command, ModelMessage } from '../../model/messages.js';
import type { Observer } from '../../model/observations.js';
import type { ControlMaker } from '../engine.js';
import type { Forecast, Measurement, Partition, PartitionOutbox } from './partition.js';

export type PartitionMaker = (outbox: PartitionOutbox, control: ControlPlane) => readonly Partition[];

/** Takes each message to its receiver, in a partition or in the control plane, and keeps the latest measurements. */
export class MessageRouter implements Network<ModelMessage> {
  readonly control: ControlPlane;
  /** The control plane's processes share a thread, so they need no lookahead among themselves. */
  readonly scheduler: SequentialScheduler<ModelMessage>;
  readonly partitions: readonly Partition[];
  readonly statuses: PoolStatus[];
  readonly totals: PoolTotals[];
  /** By partition. */
  readonly forecasts: Forecast[] = [];
  /** Set only while somebody watches. */
  observer: Observer | null = null;

  constructor(sizes: readonly number[], makeControl: ControlMaker, makePartitions: PartitionMaker) {
    this.control = makeControl(this);
    const { processes, addresses } = this.control;
    this.scheduler = new SequentialScheduler(processes, addresses, addresses.pools);
    // Pools bypass `send`, since V8 is slow to read a field of more than four kinds of message.
    const outbox: PartitionOutbox = {
      send: (message) => this.scheduler.send(message),
      measure: (measurement) => this.measure(measurement),
    };
    this.partitions = makePartitions(outbox, this.control);
    this.statuses = sizes.map((size) => ({ load: 0, size }));
    this.totals = Array.from({ length: addresses.pools });
  }

  send(message: ModelMessage): void {
    const { partitions } = this;
    if (!this.control.addresses.isPool(message.to)) this.scheduler.send(message);
    else partitions[message.to % partitions.length].deliver(message as Command);
  }

  private measure(measurement: Measurement): void {
    if (measurement.kind === 'jobEnded') this.control.measure(measurement);
    else if (measurement.kind === 'status') this.statuses[measurement.pool] = measurement;
    else if (measurement.kind === 'totals') this.totals[measurement.pool] = measurement.totals;
    else if (measurement.kind === 'forecast') this.forecasts[measurement.pool] = measurement;
    else this.observer?.(measurement);
  }
}
