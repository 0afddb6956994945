import type { LoadSource } from '../model/coordinator/information/on-demand-loads.js';
import type { Pool } from '../model/pool/pool.js';
import type { Claims } from '../placement/claims.js';
import { MinTree } from '../structures/min-tree.js';
import type { Lookahead } from './lookahead/lookahead.js';

/** A decision cannot pause a pool that catches up, so none may fall further behind than this. */
const MOST_SLICES_BEHIND = 1024;

/** The floors under one measure of the pools, which is Infinity for a pool that reports each change. */
class Floors extends MinTree {
  /** The highest value that decisions have read of late. It sinks by one in as many decisions as there are pools. */
  private read = 0;
  private lastRead = 0;

  constructor(private readonly pools: number) {
    super(pools);
  }

  /** A floor that decisions are unlikely to reach before a pool of that value does. A low pool will be there soon. */
  floorFor(value: number): number {
    const safe = Math.ceil(this.read) + 1;
    return value > safe ? safe : this.lastRead + 1;
  }

  noteRead(value: number): void {
    this.lastRead = value;
    this.read = Math.max(value, this.read - 1 / this.pools);
  }
}

/**
 * Spares busy pools a visit for each change of load. Such a pool guarantees a floor under its load, and may fall
 * behind until that runs out, or until a decision needs a load that low.
 */
export class OnDemandReports implements LoadSource {
  private readonly floors: Floors;
  /** The same plus one coordinator's claims, so that a pool with a large claim may fall behind at a low load. */
  private claimed: { claims: Claims; floors: Floors } | null = null;

  /** `awaitChange` has a pool visited for its next change of load. */
  constructor(
    private readonly pools: readonly Pool[],
    private readonly lookaheadOf: (pool: number) => Lookahead,
    private readonly awaitChange: (pool: number) => void,
  ) {
    this.floors = new Floors(pools.length);
  }

  /** When a pool that has just run must next report. */
  nextReportAt(pool: number): number {
    const { floors, claimed } = this;
    const { now, load, observer, parameters } = this.pools[pool].context;
    const lookahead = this.lookaheadOf(pool);
    const claim = claimed === null ? 0 : claimed.claims.on(pool);
    const floor = Math.max(
      floors.floorFor(load),
      claimed === null ? 0 : claimed.floors.floorFor(load + claim) - claim,
    );
    const mayLag = load > floor && observer === null;
    const until = mayLag
      ? Math.min(lookahead.keepsLoadUntil(floor), now + MOST_SLICES_BEHIND * parameters.sliceTicks)
      : 0;
    this.setFloor(pool, until > lookahead.changeAt ? floor : Infinity);
    return Math.max(until, lookahead.changeAt);
  }

  update(pool: number, now: number): void {
    if (this.floors.get(pool) === Infinity) return;
    this.setFloor(pool, Infinity);
    if (this.lookaheadOf(pool).changeAt <= now) {
      this.pools[pool].runUntil(now);
      this.lookaheadOf(pool).update(this.pools[pool].nextEventAt);
    }
    this.awaitChange(pool);
  }

  updateUpTo(value: number, now: number, claims?: Claims): boolean {
    const floors = claims ? this.floorsWith(claims) : this.floors;
    const isAnyBehind = floors.least <= value;
    while (floors.least <= value) this.update(floors.leastPosition, now);
    floors.noteRead(value);
    return isAnyBehind;
  }

  /** No claim is negative, so the plain floors hold for the claims of any further coordinator. */
  private floorsWith(claims: Claims): Floors {
    const { pools, floors } = this;
    if (this.claimed === null && claims.poolCount === pools.length) {
      const renew = (pool: number): void => this.setFloor(pool, floors.get(pool));
      this.claimed = { claims, floors: new Floors(pools.length) };
      for (const pool of pools.keys()) renew(pool);
      claims.onChange(renew);
    }
    return this.claimed?.claims === claims ? this.claimed.floors : floors;
  }

  private setFloor(pool: number, floor: number): void {
    const { claimed } = this;
    this.floors.set(pool, floor);
    claimed?.floors.set(pool, floor + claimed.claims.on(pool));
  }
}
