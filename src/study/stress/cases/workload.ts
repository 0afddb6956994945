import { sum } from '../../../core/support/sum.js';
import type { Dice, Section } from './dice.js';
import type { Has } from './features.js';

type Workload = Section<'workload'>;

/** A case that may have periodic messages would be mostly those if it lasted longer. */
const LAST_ARRIVAL = 100;

export function drawLoad(dice: Dice, sizes: number[]): Workload {
  return {
    kind: dice.pick('correlated', 'uncorrelated'),
    load: dice.pick(0.3, 0.7, 0.95, 1.3),
    meanParallelism: dice.between(1, Math.min(20, Math.floor((sum(sizes) + 1) / 2))),
    threadWork: dice.pick(2, 8),
  };
}

interface ListTerms {
  sizes: number[];
  favoursTies: boolean;
  /** The list ends once its jobs have this many threads, which keeps the case quick. */
  mostThreads: number;
}

/** Jobs that come steadily or in bursts, at anything from a light load to all at once. */
export function drawList(dice: Dice, has: Has, { sizes, favoursTies, mostThreads }: ListTerms): Workload {
  const processors = sum(sizes);
  const poolSize = Math.max(...sizes);
  const rounded = (time: number): number => (favoursTies ? Math.round(time) : Math.round(time * 1000) / 1000);
  const drawWide = dice.pick(
    () => dice.between(1, poolSize),
    () => dice.between(Math.ceil(poolSize / 2), poolSize),
    () => dice.between(1, Math.min(processors, 3 * poolSize)),
    () => dice.pick(processors, dice.between(1, processors)),
  );
  // Jobs of one thread bring many decisions at little cost, which a large pool would otherwise lack.
  const narrowPart =
    has('large pools') && !has('fluid pools') ? dice.pick(0.7, 0.9) : dice.pick(0.1, 0.3, 0.5, 0.7);
  const longPart = dice.pick(0, 0.05, 0.3);
  const count = has('many pools', 'large pools') ? 200 : dice.pick(dice.between(1, 8), 30, 60, 100, 100, 200);

  const demands: { parallelism: number; work: number }[] = [];
  for (let threads = 0; demands.length < count && threads < mostThreads; ) {
    const parallelism = dice.chance(narrowPart) ? 1 : drawWide();
    const isLong = dice.chance(longPart);
    demands.push({ parallelism, work: parallelism * rounded(dice.draw() * (isLong ? 40 : 10)) });
    threads += parallelism * (isLong ? 4 : 1);
  }

  const load = dice.pick(0.3, 0.6, 1, 1, 2, Infinity);
  const burstiness = dice.pick(0, 0, 0.5, 0.9);
  const meanGap = sum(demands.map(({ work }) => work)) / (demands.length * processors * load);
  let time = dice.pick(0, 3);
  const jobs = demands.map((demand, job) => {
    if (job > 0 && !dice.chance(burstiness)) time += (2 * dice.draw() * meanGap) / (1 - burstiness);
    return { arrival: rounded(time), ...demand, ...(has('classes') && { class: dice.pick('free', 'held') }) };
  });
  const lastArrival = has('latency', 'periodic reports', 'process control', 'resizing', 'tree')
    ? LAST_ARRIVAL
    : Infinity;
  return { jobs: jobs.filter(({ arrival }) => arrival <= lastArrival) };
}
