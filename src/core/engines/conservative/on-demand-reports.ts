import type { LoadSource } from '../../model/coordinator/information/on-demand-loads.js';
import type { Pool } from '../../model/pool/pool.js';
import type { Claims } from '../../placement/claims.js';
import { MinTree } from '../../structures/min-tree.js';
import type { Lookahead } from './lookahead/lookahead.js';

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

/** A floor sinks by one this many times, and then falls to 0. The times of so many steps fill one cache line. */
const STEPS = 8;

/** The floor under each pool's load, and the times at which it sinks, kept apart so that a step reads no pool. */
export class FloorSchedule {
  private readonly floors: Float64Array;
  private readonly stepsTaken: Uint8Array;
  private readonly stepTimes: Float64Array;
  private readonly nextSteps: MinTree;

  constructor(pools: number) {
    this.floors = new Float64Array(pools).fill(Infinity);
    this.stepsTaken = new Uint8Array(pools);
    this.stepTimes = new Float64Array(pools * STEPS);
    this.nextSteps = new MinTree(pools);
  }

  get nextStepAt(): number {
    return this.nextSteps.least;
  }

  /** Infinity for a pool that has none. */
  floorOf(pool: number): number {
    return this.floors[pool];
  }

  /** `lastStops` is from the pool's `Lookahead`. */
  set(pool: number, floor: number, lastStops: Float64Array): void {
    const steps = Math.min(floor, STEPS);
    for (let step = 0; step < steps; step++)
      this.stepTimes[pool * STEPS + step] = lastStops[floor - 1 - step];
    this.moveTo(pool, floor, 0);
  }

  clear(pool: number): void {
    this.floors[pool] = Infinity;
    this.nextSteps.set(pool, Infinity);
  }

  /** Takes the next step, and returns its pool. */
  step(): number {
    const pool = this.nextSteps.leastPosition;
    const taken = this.stepsTaken[pool] + 1;
    this.moveTo(pool, taken < STEPS ? this.floors[pool] - 1 : 0, taken);
    return pool;
  }

  private moveTo(pool: number, floor: number, taken: number): void {
    this.floors[pool] = floor;
    this.stepsTaken[pool] = taken;
    this.nextSteps.set(pool, floor > 0 ? this.stepTimes[pool * STEPS + taken] : Infinity);
  }
}

export const NO_POOL = -1;
/**
 * Decisions choose the pools of lowest rank. A pool may fall behind if its floor ranks above the recent choices by
 * this fraction of the number of pools. This constant and the next affect only speed.
 */
const MARGIN = 0.1;
/** With each decision, the highest recent choice is taken to be lower by this many ranks, so that old ones fade. */
const DECAY = 0.2;

/**
 * A lower bound, or floor, on one measure of each pool, such as its load. A pool's rank is its place in the order in
 * which decisions choose: by that value, and then by number.
 */
export class Floors {
  private readonly ranks: MinTree;
  /** The highest rank that recent decisions have chosen. */
  private chosen = 0;

  /** Every floor starts as Infinity, which no decision reaches. */
  constructor(private readonly pools: number) {
    this.ranks = new MinTree(pools);
  }

  set(pool: number, floor: number): void {
    this.ranks.set(pool, floor * this.pools + pool);
  }

  /** The lowest floor that decisions are unlikely to reach. */
  safeFloor(pool: number): number {
    return Math.floor((this.chosen - pool) / this.pools + MARGIN) + 1;
  }

  /** The first pool whose floor does not rule it out against a chosen pool of that value, or NO_POOL. */
  rivalOf(pool: number, value: number): number {
    const rank = value * this.pools + pool;
    const { least } = this.ranks;
    if (least <= rank && least < Infinity) return least - Math.floor(least / this.pools) * this.pools;
    this.chosen = Math.max(rank, this.chosen - DECAY);
    return NO_POOL;
  }
}
