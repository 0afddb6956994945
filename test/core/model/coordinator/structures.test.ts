import { describe, expect, test } from 'vitest';
import { byHand, column, simulate } from '../../../helpers/simulate.js';

/** Jobs of one thread that outlast the test's arrivals. */
const longJobs = (arrivals) => arrivals.map((arrival) => [arrival, 1, 1000]);
const atOnce = (count) => longJobs(Array(count).fill(0));
const generated = (coordination, more) => ({
  system: { poolSize: 10 },
  coordination,
  run: { jobs: 400, warmup: 0 },
  ...more,
});

describe('shared coordinators', () => {
  const coordination = { coordinators: 3, latency: 1 };

  test('herd on a stale load, and each that comes too late has a conflict', async () => {
    const result = await simulate(byHand([1, 1, 1], atOnce(3), { coordination }));
    expect(column(result, 'home')).toEqual([0, 0, 0]);
    expect(result.coordination.conflicts).toEqual({ count: 2, share: 2 / 3 });
  });

  test('have no conflict when they know that the pool is full', async () => {
    const result = await simulate(byHand([1], longJobs([0, 5, 10]), { coordination }));
    expect(result.coordination.conflicts.count).toBe(0);
  });

  test('equal one coordinator when coordination is free, at three times the reports', async () => {
    const [one, three] = [await simulate(generated({})), await simulate(generated({ coordinators: 3 }))];
    expect(three.fingerprint).toBe(one.fingerprint);
    expect(three.coordination.messages.loadReport).toBe(3 * one.coordination.messages.loadReport);
  });

  test('each have their own queue, utilization and messages', async () => {
    const scenario = byHand([4], atOnce(3), { coordination: { coordinators: 2, decisionTime: 10 } });
    const { coordination: cost, metrics } = await simulate(scenario);
    expect(metrics.measuredTime).toBe(1020);
    expect(cost.coordinators).toMatchObject([
      { decisions: 2, meanQueueWait: 5, utilization: 20 / 1020 },
      { decisions: 1, meanQueueWait: 0, utilization: 10 / 1020 },
    ]);
    expect(cost.coordinators[0].messages + cost.coordinators[1].messages).toBe(cost.messages.total);
  });

  test('get jobs by their arrival shares', async () => {
    const { coordination: cost } = await simulate(generated({ coordinators: 2, arrivalShares: [3, 1] }));
    expect(cost.coordinators[0].decisions / 800).toBeCloseTo(0.75, 1);
  });
});

test("a user's policy is made once for each coordinator, and sees only that one's group", async () => {
  const seen = [];
  const policy = () => {
    const own = { jobs: [] };
    seen.push(own);
    return {
      home(job, loads) {
        own.jobs.push(job.number);
        own.pools = [...loads.pools];
        return loads.pools.at(-1);
      },
    };
  };
  const coordination = { coordinators: 2, structure: 'partitioned' };
  await simulate(byHand([1, 1, 1, 1], atOnce(4), { coordination }), { policy });
  expect(seen).toEqual([
    { jobs: [0, 2], pools: [0, 1] },
    { jobs: [1, 3], pools: [2, 3] },
  ]);
});

describe('the root of a tree', () => {
  const tree = (root) => ({ coordination: { structure: 'tree', coordinators: 2, root } });

  test('counts the threads that it has sent since the last summary', async () => {
    const jobs = [4, 1, 1, 1, 1, 1].map((threads) => [0, threads, 1000]);
    expect(column(await simulate(byHand([4, 4], jobs, tree({}))), 'home')).toEqual([0, 1, 1, 1, 1, 0]);
  });

  test.each([
    [50, 1],
    [5, 0],
  ])(
    'with summaries every %i, sends a job at 20 to group %i once the first has ended',
    async (summaryInterval, home) => {
      const jobs = [
        [1, 4, 8],
        [20, 1, 1],
      ];
      expect(column(await simulate(byHand([4, 4], jobs, tree({ summaryInterval }))), 'home')).toEqual([
        0,
        home,
      ]);
    },
  );

  test('adds its own queue, decision time and latency', async () => {
    const result = await simulate(byHand([1, 1], atOnce(2), tree({ latency: 7, decisionTime: 2 })));
    expect(column(result, 'coordination')).toEqual([9, 11]);
    expect(result.coordination.root).toMatchObject({ decisions: 2, meanQueueWait: 1 });
    expect(result.coordination.messages.assign).toBe(2);
  });
});

describe('probes', () => {
  test('cost a round trip, during which the coordinator serves other jobs', async () => {
    const coordination = { information: 'probes', latency: 3 };
    const result = await simulate(byHand([1, 1], longJobs([0, 1]), { coordination }));
    expect(column(result, 'coordination')).toEqual([9, 9]);
    // The second job's answers lack the first job, which the coordinator adds.
    expect(column(result, 'home')).toEqual([0, 1]);
    expect(result.coordination.messages).toMatchObject({ probe: 4, probeAnswer: 4, loadReport: 0 });
  });

  test.each([
    [undefined, 6],
    [5, 5],
    [50, 8],
  ])('with coordination.probes of %s, a job that may use three pools asks %i', async (probes, asked) => {
    const more = { policy: { spanning: 1 }, coordination: { information: 'probes', probes } };
    const result = await simulate(byHand(Array(8).fill(2), [[0, 6, 6]], more));
    expect(result.coordination.messages.probe).toBe(asked);
    expect(column(result, 'pools')).toEqual([3]);
  });
});

describe('tokens', () => {
  const more = { coordination: { information: 'tokens' }, policy: { spanning: 'unlimited' } };

  test('are spent from the oldest on, and renewed only by a pool that is at most half loaded', async () => {
    const jobs = [3, 1, 2, 1, 1].map((threads, job) => [job, threads, 1000]);
    expect(column(await simulate(byHand([4, 4, 4], jobs, more)), 'home')).toEqual([0, 1, 2, 1, 2]);
  });

  test('are withdrawn when the load rises past half, and a job stays in its pool', async () => {
    const result = await simulate(byHand([4, 4], [[0, 8, 80]], { ...more, workload: { initWork: 1 } }));
    expect(column(result, 'pools')).toEqual([1]);
    expect(result.coordination.messages).toMatchObject({ withdrawal: 1, loadReport: 0 });
  });

  test.each([1, 12])(
    'renewed with no latency are seen by the next decision of %i coordinators',
    async (count) => {
      const coordination = { information: 'tokens', coordinators: count };
      const run = (gap) => {
        const jobs = Array.from({ length: 12 }, (_, job) => [1 + job * gap, 3, 3000]);
        return simulate(byHand([12, 12], jobs, { coordination, policy: { minParallelism: 0 } }));
      };
      // Each coordinator has one job in the instant, or one has them all, so they decide in job order.
      const [together, apart] = [await run(0), await run(0.000001)].map((result) => ({
        homes: column(result, 'home'),
        threads: column(result, 'actual'),
      }));
      expect(together).toEqual(apart);
    },
  );

  test.each(['round-robin', 'fluid'])(
    'a fork request in a %s pool states the load after every end of its instant',
    async (inPool) => {
      // Three masters end together and leave the pool empty, so each job is told of 4 idle processors.
      const settings = { ...more, workload: { initWork: 1 }, policy: { inPool, minParallelism: 0 } };
      const result = await simulate(byHand([4], Array(3).fill([0, 4, 40]), settings));
      expect(column(result, 'actual')).toEqual([4, 4, 4]);
    },
  );
});

test.each(['least-loaded', 'least-claimed', 'fewest-jobs', 'best-fit'])(
  'random ties spread %s homes evenly',
  async (home) => {
    const jobs = Array.from({ length: 600 }, (_, job) => [2 * job, 1, 1]);
    const homes = column(
      await simulate(byHand([1, 1, 1], jobs, { policy: { home, ties: 'random' } })),
      'home',
    );
    for (const pool of [0, 1, 2])
      expect(Math.abs(homes.filter((one) => one === pool).length - 200)).toBeLessThan(40);
  },
);

test('a random tie never beats a lower load', async () => {
  const homes = column(
    await simulate(byHand(Array(7).fill(1), atOnce(7), { policy: { ties: 'random' } })),
    'home',
  );
  expect(new Set(homes).size).toBe(7);
});

test('a change of size alone sends no load report', async () => {
  const policy = { resizePools: true, resizing: { recentJobs: 1, minSize: 8 }, inPool: 'fluid' };
  const result = await simulate(byHand([16], [[1, 1, 10]], { policy, coordination: { latency: 1 } }));
  expect(result.coordination.messages).toMatchObject({ grant: 8, loadReport: 2 });
});

test('dormant pools send no load reports', async () => {
  const reportsWith = async (policy) =>
    (await simulate(generated({ loadInterval: 10 }, { policy }))).coordination.messages.loadReport;
  expect(await reportsWith({ resizePools: true, resizing: { recentJobs: 1e6 } })).toBe(await reportsWith({}));
});

test.each([
  [{ coordinators: 4, structure: 'partitioned' }, {}, '6 pools cannot be cut into 4 equal groups'],
  [{ coordinators: 2, arrivalShares: [1] }, {}, 'has 1 weight for 2 coordinators'],
  [{ structure: 'tree', arrivalShares: [1] }, {}, 'whose root chooses'],
  [{ structure: 'tree', information: 'tokens' }, {}, 'cannot be used with a tree'],
  [{ coordinators: 2 }, { inPool: 'gang' }, 'the same gang slot'],
  [{ coordinators: 2 }, { resizePools: true }, 'must be 1'],
  [{ information: 'probes' }, { admission: 'when-idle' }, 'waits for a report'],
  [{ coordinators: 2 }, { admission: 'easy' }, 'one queue must own every processor'],
  [{ coordinators: 5000 }, {}, 'at most 4,096'],
])('%j with %j is refused with the reason', async (coordination, policy, reason) => {
  await expect(simulate(generated(coordination, { policy }))).rejects.toThrow(reason);
});
