import { MinTree } from '../../../structures/min-tree.js';

/** One cache line of times for each pool. A floor that has sunk by this much falls to 0. */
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
