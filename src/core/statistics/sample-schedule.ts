import { toTicks } from '../kernel/ticks.js';
import type { PoolStatus } from '../model/measurements.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { ratio } from './sums.js';

const FEWEST_SAMPLES = 200;

/** The times at which the whole machine is looked at. They depend on the scenario alone. */
export class SampleSchedule {
  nextAt: number;
  private lastAt: number;
  private readonly firstAt: number;
  private readonly planned: number;
  private readonly intervalTicks: number;

  constructor({ parameters, poolSizes, expectedSpan }: Plan) {
    // A sample visits every pool, so larger machines get more jobs between two.
    const jobsBetween = Math.max(256, 8 * poolSizes.length);
    const fewest = poolSizes.length > 1000 ? FEWEST_SAMPLES / 10 : FEWEST_SAMPLES;
    this.planned = Math.max(fewest, parameters.endMeasured / jobsBetween);
    this.intervalTicks = Math.max(1, toTicks((expectedSpan.to - expectedSpan.from) / this.planned));
    this.firstAt = toTicks(expectedSpan.from);
    this.lastAt = this.firstAt;
    this.nextAt = this.firstAt + this.intervalTicks;
  }

  /** Moves on, and returns the ticks that this sample stands for. They grow if the run outlasts its forecast. */
  take(): number {
    const ticks = this.nextAt - this.lastAt;
    this.lastAt = this.nextAt;
    this.nextAt += Math.max(
      this.intervalTicks,
      Math.floor((this.lastAt - this.firstAt) / (2 * this.planned)),
    );
    return ticks;
  }
}

/** How unevenly the pools are loaded, as means over time. */
export class Imbalance {
  private ticks = 0;
  private range = 0;
  private deviation = 0;

  sample(statuses: readonly PoolStatus[], ticks: number): void {
    const loads = statuses.filter(({ size }) => size > 0).map(({ load, size }) => load / size);
    const mean = sum(loads) / loads.length;
    const variance = loads.reduce((sum, load) => sum + (load - mean) ** 2, 0) / loads.length;
    this.ticks += ticks;
    this.range += ticks * (loads.reduce((a, b) => Math.max(a, b)) - loads.reduce((a, b) => Math.min(a, b)));
    this.deviation += ticks * Math.sqrt(variance);
  }

  summary(): { meanRange: number; meanDeviation: number } {
    return { meanRange: ratio(this.range, this.ticks), meanDeviation: ratio(this.deviation, this.ticks) };
  }
}
