import { describe, expect, test } from 'vitest';
import { forkDecision } from '../../../dist/src/core/placement/fork.js';
import { byHand, column, simulate } from '../../helpers/simulate.js';

const homes = async (pools, jobs, home) =>
  column(await simulate(byHand(pools, jobs, { policy: { home } })), 'home');

describe('the home pool', () => {
  const bigThenSmall = [
    [0, 4, 400],
    [1, 1, 100],
    [2, 1, 100],
    [3, 1, 100],
  ];

  test('least-loaded counts threads', async () => {
    expect(await homes([4, 4], bigThenSmall, 'least-loaded')).toEqual([0, 1, 1, 1]);
  });

  test('fewest-jobs counts jobs, and forgets those that have ended', async () => {
    expect(await homes([4, 4], [...bigThenSmall, [500, 1, 1]], 'fewest-jobs')).toEqual([0, 1, 0, 1, 0]);
  });

  test('round-robin takes the pools in turn', async () => {
    expect(await homes([4, 4, 4], bigThenSmall, 'round-robin')).toEqual([0, 1, 2, 0]);
  });

  test('best-fit takes the smallest pool with room, or else the one that the job crowds least', async () => {
    const jobs = [6, 6, 20, 12].map((parallelism) => [0, parallelism, 100]);
    expect(await homes([24, 16, 8], jobs, 'best-fit')).toEqual([2, 1, 0, 1]);
  });
});

test("the fork shares out the paper's example as 3 and 7", () => {
  const load = [8, 4, 9];
  const loads = {
    pools: [0, 1, 2],
    meanSize: 10,
    size: () => 10,
    load: (pool) => load[pool],
    idle: (pool) => 10 - load[pool],
    leastLoaded: (count) => [1, 0, 2].slice(0, count),
  };
  expect(forkDecision({ spanning: 0.8, minParallelism: 0.5 })({ parallelism: 20, home: 0 }, loads)).toEqual([
    { pool: 0, threads: 3 },
    { pool: 1, threads: 7 },
  ]);
});

describe('overheads', () => {
  const finishOf = async (scenario) => (await simulate(scenario)).jobs[0].finish;

  test.each([
    [{ inPoolShape: 'linear' }, 114],
    [{ inPoolShape: 'step', stepSize: 10 }, 120],
    [{ inPoolShape: 'power', exponent: 2 }, 296],
  ])('the in-pool shape %j slows 100 units in a pool of 24 to %i', async (shape, finish) => {
    expect(await finishOf(byHand([24], [[0, 1, 100]], { overheads: { inPool: 0.01, ...shape } }))).toBe(
      finish,
    );
  });

  test('in unequal pools a thread pays for its own pool, and for the mean size of those spanned', async () => {
    const settings = { policy: { spanning: 'unlimited' }, overheads: { inPool: 0.01, spanning: 0.01 } };
    // The slowest thread is in the pool of 20: 100 × (1 + 0.01 × 10 + 0.01 × 15).
    expect(await finishOf(byHand([20, 10], [[0, 30, 3000]], settings))).toBe(125);
  });

  // Four nodes of two processors in a line. Each hop adds the local distance.
  const line = { kind: 'network', rows: 1, columns: 4, processorsPerNode: 2, hopCost: 1 };
  const onLine = (nodesPerPool, jobs, policy, overheads) => ({
    ...byHand([], jobs, {
      policy: { spanning: 'unlimited', ...policy },
      overheads: { memoryShare: 0.5, ...overheads },
    }),
    system: { topology: line, nodesPerPool },
  });

  test('distance is weighted by threads, and is the default where distances are known', async () => {
    expect(await finishOf(onLine(1, [[0, 2, 200]]))).toBe(100);
    // Two threads and one: 4 of the 9 pairs are a hop apart.
    expect(await finishOf(onLine(1, [[0, 3, 270]]))).toBe(90 + (45 * 4) / 9);
    // A lone thread may run on either node of its pool.
    expect(await finishOf(onLine(2, [[0, 1, 100]]))).toBe(125);
    expect(await finishOf(onLine(2, [[0, 1, 100]], {}, { model: 'linear' }))).toBe(100);
  });

  test('a job can span to the nearest pool before the least loaded', async () => {
    // Pool 0 is free again when the last job comes; pool 1 still runs one thread.
    const jobs = [
      [0, 1, 1],
      [0, 1, 500],
      [10, 3, 270],
    ];
    const responseOf = async (spanTo) => (await simulate(onLine(1, jobs, { spanTo }))).jobs[2].response;
    expect(await responseOf('nearest')).toBe(110);
    expect(await responseOf('least-loaded')).toBe(130);
  });
});

describe("a job's draws", () => {
  const base = { system: { poolSize: 30 }, run: { jobs: 200 } };
  const demands = ({ jobs }) => jobs.map(({ arrival, desired, work }) => [arrival, desired, work]);

  test('do not depend on the policy or the pools', async () => {
    const other = { ...base, system: { poolSize: 5 }, policy: { home: 'random', minParallelism: 1 } };
    expect(demands(await simulate(other))).toEqual(demands(await simulate(base)));
  });

  test('differ between seeds 1 and 11, and between replications', async () => {
    const twice = await simulate({ ...base, run: { jobs: 200, replications: 2 } });
    const [first, second] = [0, 200].map((from) => demands(twice).slice(from, from + 200));
    expect(first).toEqual(demands(await simulate(base)));
    expect(second).not.toEqual(first);
    expect(demands(await simulate({ ...base, run: { jobs: 200, seed: 11 } }))).not.toEqual(first);
  });

  test("spread a thread's work evenly on both sides", async () => {
    const jobs = Array.from({ length: 4000 }, (_, index) => [200 * index, 1, 100]);
    const { responseTimePercentiles: times, meanResponseTime } = (
      await simulate(byHand([1], jobs, { workload: { spread: 10 } }))
    ).metrics;
    expect(meanResponseTime).toBeCloseTo(100, 0);
    expect(times.p90).toBeCloseTo(108, 0);
    expect(times.max).toBeLessThanOrEqual(110);
  });
});
