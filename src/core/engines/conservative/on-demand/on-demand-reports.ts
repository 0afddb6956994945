import type { LoadSource } from '../../../model/coordinator/information/on-demand-loads.js';
import type { Pool } from '../../../model/pool/pool.js';
import type { Claims } from '../../../placement/claims.js';
import type { Lookahead } from '../lookahead/lookahead.js';
import { FloorSchedule } from './floor-schedule.js';
import { Floors, NO_POOL } from './floors.js';

/** A decision cannot pause a pool that catches up, so none may fall further behind than this. */
const MOST_SLICES_BEHIND = 1024;

/** What the partition that holds the pools does for them. */
export interface PoolRunner {
  lookaheadOf(pool: number): Lookahead;
  /** Runs a pool through the time, and renews its lookahead. */
  catchUp(pool: number, now: number): void;
  /** Has a pool visited no later than the time. */
  expectReportAt(pool: number, time: number): void;
}

/**
 * Spares busy pools a visit for each change of load. Such a pool guarantees a floor under its load, which sinks as
 * its threads may end, and it falls behind until a decision needs a load that low.
 */
export class OnDemandReports implements LoadSource {
  private readonly schedule: FloorSchedule;
  private readonly floors: Floors;
  /** The same plus one coordinator's claims, so that a pool with a large claim may fall behind at a low load. */
  private claimed: { claims: Claims; floors: Floors } | null = null;

  constructor(
    private readonly pools: readonly Pool[],
    private readonly runner: PoolRunner,
  ) {
    this.schedule = new FloorSchedule(pools.length);
    this.floors = new Floors(pools.length);
  }

  /** When a pool that has just run must next report. */
  nextReportAt(pool: number): number {
    const { now, load, observer, parameters } = this.pools[pool].context;
    const lookahead = this.runner.lookaheadOf(pool);
    const floor = this.safeFloor(pool);
    const lastStops = observer === null && load >= floor ? lookahead.lastStops(floor) : null;
    if (lastStops === null) this.schedule.clear(pool);
    else this.schedule.set(pool, floor, lastStops);
    this.rank(pool);
    if (lastStops === null) return lookahead.changeAt;
    return Math.max(lookahead.changeAt, now + MOST_SLICES_BEHIND * parameters.sliceTicks);
  }

  update(pool: number, now: number): void {
    if (this.schedule.floorOf(pool) === Infinity) return;
    this.catchUp(pool, now);
    this.awaitChange(pool);
  }

  updateRival(pool: number, value: number, now: number, claims?: Claims): boolean {
    const { schedule } = this;
    while (schedule.nextStepAt <= now) this.rank(schedule.step());
    const floors = claims ? this.floorsWith(claims) : this.floors;
    const rival = floors.rivalOf(pool, value);
    if (rival === NO_POOL) return false;
    const isFalseAlarm = this.catchUp(rival, now) && this.pools[rival].context.load > this.safeFloor(rival);
    if (isFalseAlarm) this.runner.expectReportAt(rival, this.nextReportAt(rival));
    else this.awaitChange(rival);
    return true;
  }

  /** Returns whether the pool was behind. */
  private catchUp(pool: number, now: number): boolean {
    const isBehind = this.runner.lookaheadOf(pool).changeAt <= now;
    if (isBehind) this.runner.catchUp(pool, now);
    return isBehind;
  }

  private awaitChange(pool: number): void {
    this.schedule.clear(pool);
    this.rank(pool);
    this.runner.expectReportAt(pool, this.runner.lookaheadOf(pool).changeAt);
  }

  private safeFloor(pool: number): number {
    const { floors, claimed } = this;
    const floor = Math.max(0, floors.safeFloor(pool));
    return claimed === null
      ? floor
      : Math.max(floor, claimed.floors.safeFloor(pool) - claimed.claims.on(pool));
  }

  /** No claim is negative, so the plain floors hold for the claims of any further coordinator. */
  private floorsWith(claims: Claims): Floors {
    const { pools } = this;
    if (this.claimed === null && claims.poolCount === pools.length) {
      this.claimed = { claims, floors: new Floors(pools.length) };
      for (const pool of pools.keys()) this.rank(pool);
      claims.onChange((pool) => this.rank(pool));
    }
    return this.claimed?.claims === claims ? this.claimed.floors : this.floors;
  }

  private rank(pool: number): void {
    const { claimed } = this;
    const floor = this.schedule.floorOf(pool);
    this.floors.set(pool, floor);
    claimed?.floors.set(pool, floor + claimed.claims.on(pool));
  }
}
