import type { Command, MasterCommand, SpawnCommand } from '../messages.js';
import { isMeasured } from '../parameters.js';
import type { PoolContext } from './context.js';

/**
 * Measures how far what a decision saw was from the truth. Only the pool knows the truth, and the decision reaches
 * it one latency later, so it remembers its load for that long.
 */
export class Staleness {
  readonly totals = {
    placements: 0,
    misjudgedPlacements: 0,
    loadError: 0,
    absoluteLoadError: 0,
    conflicts: 0,
  };
  /** The latest changes, oldest first, as pairs of a time and the load after it. */
  private readonly changes = [-Infinity, 0];
  private pairs = 1;
  /** Whatever comes before this pair is more than one latency old. It is dropped when the pairs reach `forgetAt`. */
  private oldest = 0;
  private forgetAt = 8;
  private lastSender = -1;
  /** The number of the latest placement that did not come from `lastSender`. */
  private lastRivalPlacement = 0;

  constructor(private readonly context: PoolContext) {}

  noteLoad(): void {
    const { now, load, parameters } = this.context;
    if (parameters.latencyTicks === 0) return;
    if (this.pairs >= this.forgetAt) this.forgetOld();
    this.changes[2 * this.pairs] = now;
    this.changes[2 * this.pairs++ + 1] = load;
  }

  /** Call it for every placement, before the pool counts it. */
  noteSender({ from }: Command): void {
    if (from === this.lastSender) return;
    this.lastSender = from;
    this.lastRivalPlacement = this.context.placements;
  }

  judge(
    { job, seenLoad, seenPlacements }: MasterCommand | SpawnCommand,
    threads: number,
    size: number,
  ): void {
    const { totals, context } = this;
    if (!isMeasured(job, context.parameters) || context.parameters.information === 'none') return;
    const error = seenLoad - this.loadOneLatencyAgo();
    totals.placements++;
    if (error !== 0) totals.misjudgedPlacements++;
    totals.loadError += error;
    totals.absoluteLoadError += Math.abs(error);

    const missedRival = this.lastRivalPlacement > seenPlacements;
    if (missedRival && Math.min(threads, size - seenLoad) > Math.max(0, size - context.load))
      totals.conflicts++;
  }

  private loadOneLatencyAgo(): number {
    const { load, parameters } = this.context;
    return parameters.latencyTicks === 0 ? load : this.changes[2 * this.lastOneLatencyAgo() + 1];
  }

  private lastOneLatencyAgo(): number {
    const { changes, context } = this;
    const time = context.now - context.parameters.latencyTicks;
    while (this.oldest + 1 < this.pairs && changes[2 * this.oldest + 2] <= time) this.oldest++;
    return this.oldest;
  }

  private forgetOld(): void {
    const { changes } = this;
    const old = this.lastOneLatencyAgo();
    this.oldest = 0;
    this.pairs -= old;
    for (let index = 0; index < 2 * this.pairs; index++) changes[index] = changes[2 * old + index];
    this.forgetAt = 2 * this.pairs + 6;
  }
}
