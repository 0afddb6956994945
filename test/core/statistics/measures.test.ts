import { describe, expect, test } from 'vitest';
import { byHand, simulate } from '../../helpers/simulate.js';

describe('one job over two pools, with latency 2 and decisions of 1', () => {
  // Home 0-1, start 1-3, INIT 3-13, request 13-15, fork 15-16, spawns 16-18, PARA 18-138,
  // shares done 138-140, wake 140-142, FINAL 142-147.
  const scenario = byHand([2, 2], [[0, 4, 400]], {
    workload: { initWork: 10, finalWork: 5 },
    policy: { spanning: 'unlimited' },
    overheads: { spanning: 0.1 },
    coordination: { latency: 2, decisionTime: 1 },
  });

  test('its time splits into phases and coordination', async () => {
    const { metrics, coordination } = await simulate(scenario);
    expect(metrics.meanPhaseTimes).toEqual({ coordination: 12, init: 10, para: 120, final: 5 });
    expect(coordination.shareOfResponseTime).toBe(12 / 147);
    expect(coordination.coordinatorUtilization).toBe(2 / 147);
    expect(metrics.meanBoundedSlowdown).toBe(147 / 115);
  });

  test('its messages are counted by kind', async () => {
    const { coordination } = await simulate(scenario);
    expect(coordination.messages).toMatchObject({
      start: 1,
      forkRequest: 1,
      spawn: 2,
      shareDone: 2,
      wake: 1,
      loadReport: 8,
      total: 15,
    });
    expect(coordination.byPoolsSpanned).toEqual([
      { pools: 2, jobs: 1, meanMessages: 7, meanResponseTime: 147 },
    ]);
  });

  test('periodic reports are counted whether or not the load changed', async () => {
    const { coordination } = await simulate({
      ...scenario,
      coordination: { ...scenario.coordination, loadInterval: 10 },
    });
    expect(coordination.messages.loadReport).toBe(2 * 15);
  });
});

test("a pool's time splits into useful work and the four overheads", async () => {
  const overheads = { threshold: 1, inPool: 0.1, spanning: 0.1, runQueue: 3, cacheLoad: 2 };
  const { metrics } = await simulate(
    byHand([2, 2], [[0, 3, 300]], { policy: { spanning: 'unlimited' }, overheads }),
  );
  const parts = { useful: 100, inPool: 10, spanning: 20, runQueue: 3, cacheLoad: 2, utilization: 135 };
  for (const [part, time] of Object.entries(parts)) {
    expect(metrics.pools[0][part]).toBeCloseTo(time / 135, 9);
    expect(metrics.pools[1][part]).toBeCloseTo(time / 135 / 2, 9);
  }
});

test('utilization runs from the first measured arrival to the last measured finish', async () => {
  const { metrics, jobs } = await simulate({
    system: { poolSize: 10 },
    coordination: { latency: 40 },
    run: { jobs: 300 },
  });
  expect(jobs.map(({ job }) => job)).toEqual(Array.from({ length: 300 }, (_, index) => 500 + index));
  expect(metrics.measuredTime).toBeCloseTo(
    Math.max(...jobs.map(({ finish }) => finish)) - jobs[0].arrival,
    5,
  );
  expect(Object.values(metrics.processorTime).reduce((sum, part) => sum + part)).toBeCloseTo(
    metrics.utilization,
    9,
  );
});

test('decisions that arrive together wait for each other', async () => {
  const { coordination } = await simulate(
    byHand([4], Array(3).fill([0, 1, 1]), { coordination: { decisionTime: 4 } }),
  );
  expect(coordination.meanQueueWait).toBe(4);
});

test('a decision on old loads is counted as wrong by the threads that it missed', async () => {
  const jobs = [
    [1, 3, 300],
    [20, 1, 100],
  ];
  const errorWith = async (coordination) =>
    (await simulate(byHand([4, 4], jobs, { coordination }))).coordination.loadError;
  expect(await errorWith({ loadInterval: 50, countInFlight: false, latency: 2 })).toEqual({
    mean: -1.5,
    meanAbsolute: 1.5,
    shareWrong: 0.5,
  });
  expect(await errorWith({})).toEqual({ mean: 0, meanAbsolute: 0, shareWrong: 0 });
});

test('imbalance is the spread of the loads per processor', async () => {
  const { coordination } = await simulate(byHand([4, 4], [[0, 4, 400]]));
  expect(coordination.loadImbalance.meanRange).toBeCloseTo(1, 1);
  expect(coordination.loadImbalance.meanDeviation).toBeCloseTo(0.5, 1);
});

test("replications give Student's interval of their means", async () => {
  const { metrics } = await simulate({ system: { poolSize: 30 }, run: { jobs: 300, replications: 2 } });
  const [one, other] = metrics.replications.map(({ meanResponseTime }) => meanResponseTime);
  expect(metrics.meanResponseTime).toBeCloseTo((one + other) / 2, 6);
  expect(metrics.responseTimeInterval.method).toBe('replications');
  expect(metrics.responseTimeInterval.halfWidth).toBeCloseTo((6.3138 * Math.abs(one - other)) / 2, 1);
});

test('the wait for admission is a phase of its own', async () => {
  const jobs = Array(2).fill([0, 2, 200]);
  const { metrics } = await simulate(byHand([2], jobs, { policy: { admission: 'fcfs' } }));
  expect(metrics.meanAdmissionWait).toBe(50);
  expect(metrics.meanPhaseTimes).toEqual({ admission: 50, coordination: 0, init: 0, para: 100, final: 0 });
});
