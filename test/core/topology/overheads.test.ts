import { describe, expect, test } from 'vitest';
import { CachePairs } from '../../../dist/src/core/topology/cache-pairs.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { byHand, ENGINES, outcome, simulate } from '../../helpers/simulate.js';
import { listed } from './samples.js';

const ONE_NODE = listed(['0-7'], ['0-3', '4-7']);

/** How much longer than its work a lone job of so many threads takes. */
async function slowdown(system, threads, overheads) {
  const scenario = byHand([8], [[0, threads, 100 * threads]], {
    policy: { spanning: 'unlimited' },
    overheads,
  });
  const { jobs } = await simulate({ ...scenario, system });
  return jobs[0].finish / 100 - 1;
}

describe('cacheShare', () => {
  test.each([
    ['one thread', { poolSize: 8 }, 1, 0],
    ['threads in one cache', { poolBy: 'cache' }, 4, 0],
    ['4 and 2 threads in two pools', { poolBy: 'cache' }, 6, 8 / 15],
    ['two pools that share a cache', { pools: [2, 2, 4] }, 4, 0],
    ['a whole pool of two caches', { poolSize: 8 }, 8, 16 / 28],
    ['two threads anywhere in that pool', { poolSize: 8 }, 2, 4 / 7],
    ['a whole machine whose pools cut a cache', { pools: [6, 2] }, 8, 16 / 28],
  ])('counts the pairs in different caches for %s', async (_, layout, threads, part) => {
    expect(await slowdown({ topology: ONE_NODE, ...layout }, threads, { cacheShare: 0.5 })).toBeCloseTo(
      part / 2,
      7,
    );
  });

  // On two caches of two processors, the fifth and sixth threads share a cache in 1 of 3 ways.
  test.each([
    [5, 6 / 10],
    [6, (8 + 2 * 9) / 3 / 15],
    [8, 16 / 28],
  ])('counts only pairs that can exist when %i threads crowd four processors', (threads, part) => {
    const pool = [0, 0, 1, 1].map((cache) => ({ cache }));
    const pairs = new CachePairs({ processorsByPool: [pool, [{ cache: 2 }]] });
    expect(pairs.apartInPools([{ pool: 0, threads }])).toBeCloseTo(part, 12);
    expect(pairs.apartInPools([{ pool: 1, threads }])).toBe(0);
  });

  test('adds to the slowdown of distance, whose share may exceed 1', async () => {
    const topology = listed(['0-3', '4-7'], ['0-3', '4-7']);
    expect(await slowdown({ topology }, 8, { cacheShare: 0.7, memoryShare: 3 })).toBeCloseTo(0.4 + 1.5, 7);
  });

  test('gives one result on every engine', async () => {
    const scenario = {
      system: { topology: ONE_NODE, pools: [3, 5] },
      overheads: { cacheShare: 0.4 },
      run: { jobs: 100, warmup: 0 },
    };
    const [first, ...others] = await Promise.all(ENGINES.map(([, options]) => simulate(scenario, options)));
    for (const other of others) expect(outcome(other)).toEqual(outcome(first));
  });
});

// A gang that spans pools waits for the next slot, at 10.
test.each([
  ['round-robin', 105],
  ['fluid', 105],
  ['gang', 110],
])('model none leaves only the work under %s', async (inPool, finish) => {
  const { jobs } = await simulate({
    system: { topology: listed(['0-19', '20-39'], ['0-19', '20-39']) },
    workload: { initWork: 0, finalWork: 0, spread: 0, jobs: [{ arrival: 5, parallelism: 40, work: 4000 }] },
    policy: { inPool, spanning: 'unlimited' },
    overheads: { model: 'none', cacheShare: 1 },
  });
  expect(jobs[0].finish).toBe(finish);
});

test.each([
  [1, 1],
  [38, 19.5],
  [39, 20],
  [1000, 20],
])('on %i processors the mean parallelism defaults to %d', async (processors, mean) => {
  const { scenario } = await planOfData({ system: { pools: [processors] } });
  expect(scenario.workload.meanParallelism).toBe(mean);
});

test('a mean parallelism that is given and too large is still refused', async () => {
  const scenario = { system: { pools: [8] }, workload: { meanParallelism: 20 } };
  await expect(planOfData(scenario)).rejects.toThrow('at most 4.5');
});
