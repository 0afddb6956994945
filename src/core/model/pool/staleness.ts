import type { Address } from '../../kernel/logical-process.js';
import type { Inbox } from '../../network/inbox.js';
import type { MasterCommand, SpawnCommand } from '../messages.js';
import { isMeasured } from '../parameters.js';
import type { PoolContext } from './context.js';

/**
 * Measures how far what a decision saw was from the truth. Only the pool knows the truth, and a decision takes
 * time to reach it, so it remembers its past loads for as long as a command from that time may still arrive.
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
  /** The number of pairs at which those that are no longer needed are dropped. */
  private forgetAt = 8;
  private lastSender = -1;
  /** The number of the latest placement that did not come from `lastSender`. */
  private lastRivalPlacement = 0;

  constructor(
    private readonly context: PoolContext,
    private readonly inbox: Inbox<unknown>,
  ) {}

  noteLoad(): void {
    const { time, load, addresses } = this.context;
    if (addresses.isInstant) return;
    if (this.pairs >= this.forgetAt) this.forgetOld();
    this.changes[2 * this.pairs] = time;
    this.changes[2 * this.pairs++ + 1] = load;
  }

  /** Call it for every placement, before the pool counts it. */
  noteSender(from: Address): void {
    if (from === this.lastSender) return;
    this.lastSender = from;
    this.lastRivalPlacement = this.context.placements;
  }

  judge(
    { job, seenLoad, seenPlacements }: MasterCommand | SpawnCommand,
    decidedAt: number,
    threads: number,
    size: number,
  ): void {
    const { totals, context } = this;
    if (!isMeasured(job, context.parameters) || context.parameters.information === 'none') return;
    const error = seenLoad - (context.addresses.isInstant ? context.load : this.loadAt(decidedAt));
    totals.placements++;
    if (error !== 0) totals.misjudgedPlacements++;
    totals.loadError += error;
    totals.absoluteLoadError += Math.abs(error);

    const missedRival = this.lastRivalPlacement > seenPlacements;
    if (missedRival && Math.min(threads, size - seenLoad) > Math.max(0, size - context.load))
      totals.conflicts++;
  }

  private loadAt(time: number): number {
    return this.changes[2 * this.lastPairBy(time) + 1];
  }

  private lastPairBy(time: number): number {
    let [low, high] = [0, this.pairs - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.changes[2 * middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A command that was sent a latency ago or more is in the inbox by now, or the pool could not have run this far. */
  private forgetOld(): void {
    const { changes, context, inbox } = this;
    let earliestDecision = context.time - context.addresses.leastCommandLatency;
    for (const { sentAt } of inbox.messages) earliestDecision = Math.min(earliestDecision, sentAt);
    const old = this.lastPairBy(earliestDecision);
    this.pairs -= old;
    for (let index = 0; index < 2 * this.pairs; index++) changes[index] = changes[2 * old + index];
    this.forgetAt = 2 * this.pairs + 6 + (inbox.messages.length >> 2);
  }
}
