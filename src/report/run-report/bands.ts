import { sum } from '../../core/support/sum.js';
import { thinned } from '../charts/scales.js';
import type { FluidStay } from '../recorder.js';
import type { PoolSize, Recording } from './recording.js';

/** A rectangle of a timeline: a job has `height` processors of a pool, from `processor` on. Neither need be whole. */
export interface Band {
  pool: number;
  job: number;
  time: number;
  until: number;
  processor: number;
  height: number;
}

/** About one for each pixel. */
const MOST_STEPS = 1000;
const MOST_BANDS = 12_000;

/** Stacks each fluid pool's jobs by their part of its processors, in steps of time as fine as a page has room for. */
export function fluidBands(recording: Recording): Band[] {
  const inJobOrder = recording.fluidStays.toSorted((one, other) => one.job - other.job);
  const pools = recording.drawnSizes.map((_, number) => ({
    stays: inJobOrder.filter(({ pool }) => pool === number),
    sizes: recording.sizesOf(number),
  }));
  for (let steps = MOST_STEPS; ; steps = Math.floor(steps / 2)) {
    const bands = pools.flatMap(({ stays, sizes }) => stacked(stays, sizes, steps));
    if (bands.length <= MOST_BANDS || steps === 1) return bands;
  }
}

function stacked(stays: readonly FluidStay[], sizes: readonly PoolSize[], mostSteps: number): Band[] {
  const times = [...stays.flatMap(({ time, until }) => [time, until]), ...sizes.map(({ time }) => time)];
  const changes = [...new Set(times)].sort((one, other) => one - other);
  const starts = thinned(changes.slice(0, -1), mostSteps);
  const bands: Band[] = [];
  const latest = new Map<number, Band>();
  for (const [step, time] of starts.entries()) {
    const until = starts[step + 1] ?? changes[changes.length - 1];
    const present = stays.filter((stay) => stay.time <= time && time < stay.until);
    const { size } = sizes.findLast((change) => change.time <= time) as PoolSize;
    const perThread = Math.min(1, size / sum(present.map(({ threads }) => threads)));
    let processor = 0;
    for (const { pool, job, threads } of present) {
      const band = { pool, job, time, until, processor, height: threads * perThread };
      const before = latest.get(job);
      if (before?.until === time && before.processor === processor && before.height === band.height) {
        before.until = until;
      } else {
        bands.push(band);
        latest.set(job, band);
      }
      processor += band.height;
    }
  }
  return bands;
}
