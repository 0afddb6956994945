import { describe, expect, test } from 'vitest';
import { queue } from '../../../bench/coverage-panel.mjs';
import { run } from '../../../dist/src/index.js';
import { outcome } from '../../helpers/simulate.js';

const inline = (scenario, options) => run(scenario, { engine: 'inline', ...options });
const small = { meanParallelism: 4, threadWork: 20, initWork: 1, finalWork: 1, spread: 0 };
/** Only the run shows what spanning costs. */
const spanning = {
  system: { processors: 16, poolSize: 2 },
  workload: { ...small, load: 0.8 },
  policy: { spanning: 'unlimited', minParallelism: 1 },
  overheads: { spanning: 0.1 },
  run: { jobs: 100_000 },
};

describe('a clear overload stops the run', () => {
  test('in the warm-up of a large machine, which has 79,000 jobs to run', async () => {
    const result = await inline({ system: { processors: 32_768, poolSize: 128 }, workload: { load: 0.8 } });
    expect(result).toMatchObject({ status: 'saturated', earlyStop: { cause: 'processors' } });
    expect(result.earlyStop.jobsArrived).toBeLessThan(2500);
    expect(result.earlyStop.offeredLoad).toBeCloseTo(1.3, 1);
    expect(result.metrics.processorTime.inPool / result.metrics.processorTime.useful).toBeCloseTo(0.59, 1);
  });

  test('by the overheads that it measures, at the same moment on every engine', async () => {
    const result = await inline(spanning);
    expect(result.earlyStop.cause).toBe('processors');
    expect(result.earlyStop.jobsArrived).toBeLessThan(3000);
    expect(result.metrics.utilization).toBeGreaterThan(0.95);
    for (const engine of ['sequential', 'threads'])
      expect(outcome(await run(spanning, { engine }))).toEqual(outcome(result));
  });

  // A job arrives every 8.2 units.
  test.each([
    [{ decisionTime: 5 }, 10 / 8.2],
    [{ decisionTime: 6, coordinators: 2, arrivalShares: [9, 1] }, 10.8 / 8.2],
    [{ coordinators: 2, structure: 'tree', root: { decisionTime: 10 } }, 10 / 8.2],
  ])('at a coordinator, with %j', async (coordination, load) => {
    const system = { processors: 20, poolSize: 10 };
    const { earlyStop } = await inline({ system, workload: { ...small, load: 0.5 }, coordination });
    expect(earlyStop).toMatchObject({ cause: 'coordinator', offeredLoad: expect.closeTo(load) });
    expect(earlyStop.jobsArrived).toBeLessThan(1500);
  });
});

describe('a stable system is not stopped', () => {
  test('when resizing sheds the overheads late', async () => {
    const { status, metrics } = await inline({
      system: { pools: [16] },
      workload: { ...small, load: 0.6 },
      policy: { resizePools: true, resizing: { interval: 25_000, minSize: 4 } },
      overheads: { threshold: 8, inPool: 0.15 },
      run: { warmup: 8000, jobs: 3000 },
    });
    expect([status, metrics.jobs]).toEqual(['ok', 3000]);
  });

  test("when the user's policy spans less only under a deep backlog", async () => {
    let isWary = false;
    const fork = ({ home, parallelism }, loads) => {
      isWary ||= loads.load(home) > 300;
      if (isWary) return [{ pool: home, threads: 1 }];
      return loads.leastLoaded(Math.min(8, parallelism)).map((pool) => ({ pool, threads: 1 }));
    };
    const scenario = { ...spanning, policy: {}, run: { warmup: 12_000, jobs: 3000 } };
    expect((await inline(scenario, { policy: { fork } })).status).toBe('ok');
    expect(isWary).toBe(true);
  });

  test('when spanning costs too much only while processors are idle', async () => {
    const policy = { spanning: 'unlimited', minParallelism: 0 };
    const result = await inline({ ...spanning, policy, run: { jobs: 10_000 } });
    expect(result.status).toBe('ok');
    expect(result.metrics.utilization).toBeGreaterThan(0.85);
  });

  test.each([
    ['a burst', { arrivalCv: 60 }],
    [
      'one long job',
      {
        classes: [
          { name: 'short', share: 10_000 },
          { name: 'long', threadWork: 10_000 },
        ],
      },
    ],
  ])('when %s leaves thousands of jobs waiting', async (_cause, own) => {
    const { status, metrics } = await inline({
      ...queue(1, { load: 0.6, ...own }),
      run: { jobs: 30_000 },
    });
    expect(status).toBe('ok');
    expect(metrics.responseTimePercentiles.max).toBeGreaterThan(3000);
  });
});
