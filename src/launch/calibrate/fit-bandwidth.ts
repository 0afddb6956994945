/** Finds the demand for bandwidth at which the model slows a crowded run as much as was measured. */
import { memorySlowdown } from '../../core/model/bandwidth.js';
import { type Estimate, meanOf } from '../../core/statistics/interval.js';
import { inverse } from '../../core/support/inverse.js';
import { formatEstimate } from '../../core/support/words.js';
import { jackknife, type RoundMean } from '../rounds.js';
import type { Crowding } from './spreads.js';

/** One value of each for each round. */
export interface RunTimes {
  seconds: number[];
  cpuSeconds: number[];
}

export type TimedCrowding = Crowding & RunTimes;

export interface FittedBandwidth {
  /** A thread's demand, in percent of the machine's bandwidth. 0 for none, and null if it is not known. */
  value: number | null;
  /** The 90% interval of a value above 0. Its upper end is null if the times set none. */
  interval: [number, number | null] | null;
  /** How many times as long the crowded run took, as far as memory can be the cause. */
  slowdown: Estimate | null;
  remark?: string;
  /** The value from some of the rounds, so that its error reaches the shares. */
  demandIn(mean: RoundMean): number;
}

/** The rule is so flat below saturation that a smaller slowdown would give a large demand from mere noise. */
const NEGLIGIBLE_SLOWDOWN = 1.05;
const LEAST_SURE_SLOWDOWN = 1.02;
/** Once the lighter run alone asks this many times what its node delivers, more changes no ratio of times. */
const MOST_SATURATION = 4;
/** Runs that only share a memory are no slower than if they took turns. This leaves room for error. */
const BEYOND_TURNS = 1.25;
const CPU_TICK_SECONDS = 0.01;

export function unknownBandwidth(remark: string, slowdown: Estimate | null = null): FittedBandwidth {
  return { value: null, interval: null, slowdown, remark, demandIn: () => 0 };
}

/** The two runs do the same work with as many threads. */
export function fitBandwidth(light: TimedCrowding, heavy: TimedCrowding): FittedBandwidth {
  const { delays, isWaiting } = delaysOf(light, heavy);
  const slowdownIn = (mean: RoundMean): number => 1 + mean(delays) / mean(light.seconds);
  const slowdown = jackknife(delays.length, slowdownIn);
  const { mean, halfWidth } = slowdown;
  const [least, most] = [mean - (halfWidth ?? Infinity), mean + (halfWidth ?? Infinity)];
  const shown = `a slowdown of ${formatEstimate(mean, halfWidth)} times, not counting waits for a processor`;

  if (most < NEGLIGIBLE_SLOWDOWN) {
    return { ...unknownBandwidth('none; the copies hardly stall each other', slowdown), value: 0 };
  }
  if (least < LEAST_SURE_SLOWDOWN) {
    const advice = 'try more --rounds, a longer run or a quieter machine';
    return unknownBandwidth(`none that stands out from noise (${shown}); ${advice}`, slowdown);
  }
  if (least > (BEYOND_TURNS * heavy.pressure) / light.pressure) {
    return unknownBandwidth(`bandwidth cannot explain what is worse than taking turns (${shown})`, slowdown);
  }

  const largest = MOST_SATURATION / light.pressure;
  const modelled = (demand: number): number =>
    memorySlowdown(demand * heavy.pressure, 1) / memorySlowdown(demand * light.pressure, 1);
  const demandAt = (ratio: number): number => inverse(modelled, ratio, 0, largest);
  const rounded = (ratio: number): number => Number(demandAt(ratio).toPrecision(4));
  const doubt = isWaiting ? ', spent off the CPU, so a disk or a lock may be the cause' : '';
  return {
    value: rounded(mean),
    interval: [rounded(least), demandAt(most) < largest ? rounded(most) : null],
    slowdown,
    remark: `from ${shown}${doubt}`,
    demandIn: (roundMean) => demandAt(slowdownIn(roundMean)),
  };
}

/**
 * The seconds that crowding added in each round. A stall on memory is CPU time, and a wait behind another program is
 * not, so a delay counts only as far as both clocks show it. Such a wait grows by no more than the run's own CPU time,
 * though, so a much longer delay of a run that mostly sleeps is the copies' doing.
 */
function delaysOf(light: TimedCrowding, heavy: TimedCrowding): { delays: number[]; isWaiting: boolean } {
  const [seconds, cpuSeconds] = [meanOf(light.seconds), meanOf(light.cpuSeconds)];
  const busyThreads = Math.max(1, cpuSeconds / seconds);
  const elapsed = heavy.seconds.map((time, round) => time - light.seconds[round]);
  const computed = heavy.cpuSeconds.map((time, round) => (time - light.cpuSeconds[round]) / busyThreads);
  const isWaiting = cpuSeconds < seconds / 2 && Math.min(...elapsed) > 2 * (cpuSeconds + CPU_TICK_SECONDS);
  return { delays: isWaiting || meanOf(elapsed) < meanOf(computed) ? elapsed : computed, isWaiting };
}
