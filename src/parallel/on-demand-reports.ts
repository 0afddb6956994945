import type { LoadSource } from '../model/coordinator/information/on-demand-loads.js';
import type { Pool } from '../model/pool/pool.js';
import { MinTree } from '../structures/min-tree.js';
import type { Lookahead } from './lookahead/lookahead.js';

/** A decision cannot pause a pool that catches up, so none may fall further behind than this. */
const MOST_SLICES_BEHIND = 1024;

/**
 * Spares busy pools a visit for each change of load. Such a pool guarantees a floor under its load, and may fall
 * behind until that runs out, or until a decision needs a load that low.
 */
export class OnDemandReports implements LoadSource {
  /** Infinity for a pool that reports each change. */
  private readonly floors: MinTree;
  /** The highest load that decisions have read of late. It sinks by one in as many decisions as there are pools. */
  private loadRead = 0;

  /** `awaitChange` has a pool visited for its next change of load. */
  constructor(
    private readonly pools: readonly Pool[],
    private readonly lookaheadOf: (pool: number) => Lookahead,
    private readonly awaitChange: (pool: number) => void,
  ) {
    this.floors = new MinTree(pools.length);
  }

  /** When a pool that has just run must next report. */
  nextReportAt(pool: number): number {
    const { now, load, observer, parameters } = this.pools[pool].context;
    const lookahead = this.lookaheadOf(pool);
    const floor = Math.ceil(this.loadRead) + 1;
    const mayLag = load > floor && observer === null;
    const until = mayLag
      ? Math.min(lookahead.keepsLoadUntil(floor), now + MOST_SLICES_BEHIND * parameters.sliceTicks)
      : 0;
    this.floors.set(pool, until > lookahead.changeAt ? floor : Infinity);
    return Math.max(until, lookahead.changeAt);
  }

  update(pool: number, now: number): void {
    if (this.floors.get(pool) === Infinity) return;
    this.floors.set(pool, Infinity);
    if (this.lookaheadOf(pool).changeAt <= now) {
      this.pools[pool].runUntil(now);
      this.lookaheadOf(pool).update(this.pools[pool].nextEventAt);
    }
    this.awaitChange(pool);
  }

  updateUpTo(load: number, now: number): boolean {
    const { floors } = this;
    const isAnyBehind = floors.least <= load;
    while (floors.least <= load) this.update(floors.leastPosition, now);
    this.loadRead = Math.max(load, this.loadRead - 1 / this.pools.length);
    return isAnyBehind;
  }
}
