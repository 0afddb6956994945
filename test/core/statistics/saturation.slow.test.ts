import { expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { byHand, outcome, simulate } from '../../helpers/simulate.js';

const inline = (scenario) => run(scenario, { engine: 'inline' });
const overloaded = { system: { poolSize: 60 }, workload: { load: 0.95 } };

test.each([300, 10_000, 100_000_000])(
  'an overloaded pool is saturated, and gives no mean, with %i jobs',
  async (jobs) => {
    const { status, metrics, coordination } = await inline({ ...overloaded, run: { jobs } });
    expect(status).toBe('saturated');
    expect(metrics).toMatchObject({
      meanResponseTime: null,
      responseTimeInterval: null,
      meanPhaseTimes: null,
    });
    expect(coordination.meanDelay).toBeNull();
    expect(metrics.jobs).toBeLessThan(20_000);
  },
);

test('a coordinator that cannot keep up is saturated', async () => {
  const result = await inline({ system: { poolSize: 30 }, coordination: { decisionTime: 40 } });
  expect(result.status).toBe('saturated');
  expect(result.coordination.coordinatorUtilization).toBeGreaterThan(0.99);
});

test('one of several coordinators that cannot keep up saturates the system', async () => {
  const coordination = { coordinators: 2, arrivalShares: [9, 1], decisionTime: 40 };
  expect((await inline({ system: { poolSize: 30 }, coordination })).status).toBe('saturated');
});

test('an admission queue that keeps growing is saturation, though processors are idle', async () => {
  const scenario = { system: { poolSize: 60 }, workload: { load: 0.8 }, overheads: { model: 'none' } };
  const { status, metrics } = await inline({ ...scenario, policy: { admission: 'fcfs' } });
  expect(status).toBe('saturated');
  expect(metrics.utilization).toBeLessThan(0.8);
});

test('work that overheads take past the capacity is saturation, even in a short run', async () => {
  const { status } = await inline({ system: { poolSize: 60 }, workload: { load: 0.85 }, run: { jobs: 500 } });
  expect(status).toBe('saturated');
});

test('a machine that is still filling is too short, and not saturated', async () => {
  const result = await inline({
    system: { processors: 32_768, poolSize: 32 },
    run: { warmup: 0, jobs: 6000 },
  });
  expect(result.status).toBe('ok');
  expect(result.warnings[0]).toEqual({ code: 'too-short', message: expect.stringContaining('run.warmup') });
});

test('one small pool that cannot keep up saturates the system', async () => {
  const result = await inline({
    system: { pools: [56, 4] },
    policy: { home: 'random', spanning: 'none' },
    run: { jobs: 1000 },
  });
  expect(result.status).toBe('saturated');
});

test('saturation is found at the same moment on every engine', async () => {
  const scenario = {
    system: { processors: 8, poolSize: 4 },
    workload: { load: 3, meanParallelism: 2, threadWork: 10 },
  };
  const result = await simulate(scenario);
  expect(result.status).toBe('saturated');
  expect(outcome(await simulate(scenario, { workers: 2 }))).toEqual(outcome(result));
});

test('120 processors in one pool are slow, but not saturated', async () => {
  const system = { processors: 120, poolSize: 120 };
  const long = await inline({ system, run: { jobs: 200_000 } });
  expect(long.status).toBe('ok');
  expect(long.metrics.utilization).toBeGreaterThan(0.93);
  for (let seed = 0; seed < 10; seed++) {
    expect((await inline({ system, run: { seed, jobs: 2000 } })).status).toBe('ok');
  }
});

test('a list of jobs runs to its end, however far behind it falls', async () => {
  const result = await inline(byHand([2], Array(20_000).fill([0, 1, 30])));
  expect(result).toMatchObject({ status: 'ok', metrics: { jobs: 20_000, measuredTime: 300_000 } });
});
