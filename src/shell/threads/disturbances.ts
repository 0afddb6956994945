/** Ways to disturb the workers' real timing and the order of delivery, which may not change a result. */
import type { WorkerOutput } from '../../core/engines/conservative/conservative-execution.js';
import type { Measurement } from '../../core/engines/conservative/submodel-runner.js';
import { type Random, randomStream, threadDraw } from '../../core/kernel/random.js';
import type { EndedJob } from '../../core/model/ledger.js';
import type { ModelMessage } from '../../core/model/messages.js';

const DELAY_CHANCE = 0.1;
const LONGEST_DELAY_MILLISECONDS = 0.3;

/** Gives a function that sometimes sleeps for a moment. */
export function randomDelays(seed: number, worker: number): () => void {
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let draws = 0;
  return () => {
    const draw = threadDraw(seed, worker, 0, draws++) / DELAY_CHANCE;
    if (draw < 1) Atomics.wait(neverSignalled, 0, 0, draw * LONGEST_DELAY_MILLISECONDS);
  };
}

/** Holds a round's output, then passes it on with its senders interleaved at random. Each sender's keeps its order. */
export class Shuffler implements WorkerOutput {
  private readonly held = new Map<number, (() => void)[]>();
  private readonly random: Random;

  /** A watcher must see a coordinator's decision before what follows from it, so theirs cannot be shuffled. */
  constructor(
    seed: number,
    private readonly output: WorkerOutput,
    private readonly areCoordinatorsOnWorkers: boolean,
  ) {
    this.random = randomStream(seed, 0, 'shuffle');
  }

  deliver(message: ModelMessage): void {
    this.hold(message.from, () => this.output.deliver(message));
  }

  measure(measurement: Measurement): void {
    if (this.areCoordinatorsOnWorkers || !('pool' in measurement)) this.output.measure(measurement);
    else this.hold(measurement.pool, () => this.output.measure(measurement));
  }

  retire(job: EndedJob): void {
    this.hold(job.home, () => this.output.retire(job));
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

  private hold(sender: number, delivery: () => void): void {
    const deliveries = this.held.get(sender) ?? [];
    this.held.set(sender, deliveries);
    deliveries.push(delivery);
  }
}
