import type { LoadSource } from '../model/coordinator/information/on-demand-loads.js';
import type { Pool } from '../model/pool/pool.js';
import { MinTree } from '../structures/min-tree.js';
import type { Lookahead } from './lookahead/lookahead.js';

/** A decision cannot pause a pool that catches up, so none may fall further behind than this. */
const MOST_SLICES_BEHIND = 1024;
/** A pool whose load is no further above the loads that decisions read would be asked again at once. */
const MARGIN = 2;

/**
 * Spares busy pools a visit for each change of load. Such a pool guarantees a floor under its load, and may fall
 * behind until that runs out, or until a decision needs a load that low.
 */
export class OnDemandReports implements LoadSource {
  /** Infinity for a pool that reports each change. */
  private readonly floors: MinTree;
  /** The load up to which the latest decision read. */
  private loadRead = 0;

  /** `awaitChange` has a pool visited for its next change of load. */
  constructor(
    private readonly pools: readonly Pool[],
    private readonly lookaheads: readonly Lookahead[],
    private readonly awaitChange: (pool: number) => void,
  ) {
    this.floors = new MinTree(pools.length);
  }

  /** When a pool that has just run must next report. */
  nextReportAt(pool: number): number {
    const { now, load, observer, parameters } = this.pools[pool].context;
    const lookahead = this.lookaheads[pool];
    const least = this.loadRead + MARGIN;
    const floor = load > least + MARGIN && observer === null ? lookahead.floorAbove(least) : null;
    const until = Math.min(floor?.until ?? 0, now + MOST_SLICES_BEHIND * parameters.sliceTicks);
    this.floors.set(pool, floor && until > lookahead.changeAt ? floor.load : Infinity);
    return Math.max(until, lookahead.changeAt);
  }

  update(pool: number, now: number): void {
    if (this.floors.get(pool) === Infinity) return;
    this.floors.set(pool, Infinity);
    if (this.lookaheads[pool].changeAt <= now) {
      this.pools[pool].runUntil(now);
      this.lookaheads[pool].update(this.pools[pool].nextEventAt);
    }
    this.awaitChange(pool);
  }

  updateUpTo(load: number, now: number): boolean {
    const { floors } = this;
    const isAnyBehind = floors.least <= load;
    while (floors.least <= load) this.update(floors.leastPosition, now);
    this.loadRead = load;
    return isAnyBehind;
  }
}
