import { expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { NO_OVERHEADS } from '../../helpers/simulate.js';

const LOAD = 0.5;

/** One processor that serves jobs of mean 1 to their end, first come first served. */
async function meanResponse(workload) {
  const scenario = {
    system: { pools: [1] },
    workload: {
      meanParallelism: 1,
      threadWork: 1,
      initWork: 0,
      finalWork: 0,
      spread: 0,
      load: LOAD,
      ...workload,
    },
    policy: { timeSlice: 'none' },
    overheads: NO_OVERHEADS,
    run: { jobs: 600_000, warmup: 5000 },
  };
  return (await run(scenario, { engine: 'inline' })).metrics.meanResponseTime;
}

test.each([
  ['lognormal', 1.5],
  ['hyperexponential', 2],
  ['gamma', 0.5],
  ['gamma', 2],
])('%s work with a CV of %f is M/G/1, by Pollaczek–Khinchine', async (workShape, workCv) => {
  const expected = 1 + (LOAD * (1 + workCv ** 2)) / (2 * (1 - LOAD));
  expect(Math.abs((await meanResponse({ workShape, workCv })) / expected - 1)).toBeLessThan(0.03);
});

test.each([0.5, 2])('arrivals with a CV of %f are GI/M/1', async (arrivalCv) => {
  // The chance of waiting is the root of σ = A(1 − σ), where A is the Laplace transform of the gamma gaps.
  const transform = (s) => (1 + (s * arrivalCv ** 2) / LOAD) ** -(arrivalCv ** -2);
  let waitChance = 0;
  for (let step = 0; step < 1000; step++) waitChance = transform(1 - waitChance);
  const measured = await meanResponse({ kind: 'uncorrelated', arrivalCv });
  expect(Math.abs(measured * (1 - waitChance) - 1)).toBeLessThan(0.03);
});
