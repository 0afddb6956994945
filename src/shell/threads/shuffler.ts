/** Disturbs the order of delivery, which may not change a result. Stress tests turn it on. */

import type { Measurement, PartitionOutbox } from '../../core/engines/conservative/partition.js';
import { type Random, randomStream } from '../../core/kernel/random.js';
import type { PoolMessage } from '../../core/model/messages.js';

/** Holds a round's output, then passes it on with the pools interleaved at random. Each pool's keeps its order. */
export class Shuffler implements PartitionOutbox {
  private readonly held = new Map<number, (() => void)[]>();
  private readonly random: Random;

  constructor(
    seed: number,
    private readonly outbox: PartitionOutbox,
  ) {
    this.random = randomStream(seed, 0, 'shuffle');
  }

  send(message: PoolMessage): void {
    this.hold(message.from, () => this.outbox.send(message));
  }

  measure(measurement: Measurement): void {
    this.hold(measurement.pool, () => this.outbox.measure(measurement));
  }

  release(): void {
    const lines = [...this.held.values()].map((deliveries) => deliveries.reverse());
    this.held.clear();
    while (lines.length > 0) {
      const index = Math.floor(this.random() * lines.length);
      lines[index].pop()?.();
      if (lines[index].length === 0) lines.splice(index, 1);
    }
  }

  private hold(pool: number, delivery: () => void): void {
    const deliveries = this.held.get(pool) ?? [];
    this.held.set(pool, deliveries);
    deliveries.push(delivery);
  }
}
