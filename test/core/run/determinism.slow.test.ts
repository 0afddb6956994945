import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { simulate } from '../../../dist/src/core/run/simulate.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { ThreadEngine } from '../../../dist/src/shell/threads/thread-engine.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { outcome } from '../../helpers/simulate.js';

const threads = new ThreadEngine(12);
afterAll(() => threads.close());

const scenarios = fc.nat().map((seed) => hardCase(seed, 0));
const inline = (plan, options) => simulate(plan, { engine: 'inline', ...options });

test('a scenario gives the sequential result inline, on 1, 2 and all workers, and with live actors', async () => {
  await fc.assert(
    fc.asyncProperty(scenarios, async (scenario) => {
      const plan = await planOfData(scenario);
      const expected = outcome(await simulate(plan, { engine: 'sequential' }));
      expect(outcome(await inline(plan))).toEqual(expected);
      for (const workers of [1, 2, 12]) {
        expect(outcome(await simulate(plan, { using: threads.engine({ workers }) }))).toEqual(expected);
      }
      const live = { liveActors: true, using: threads.engine({ workers: 2, liveActors: true }) };
      expect(outcome(await simulate(plan, live))).toEqual(expected);
    }),
    { seed: 2, numRuns: 40 },
  );
});

test('the work done is the work demanded', async () => {
  const lists = scenarios.filter(({ workload }) => workload.jobs !== undefined);
  await fc.assert(
    fc.asyncProperty(lists, async ({ workload, ...rest }) => {
      const { metrics } = await inline(await planOfData({ ...rest, workload: { ...workload, spread: 0 } }));
      const demanded = workload.jobs.reduce(
        (sum, { work }) => sum + workload.initWork + work + workload.finalWork,
        0,
      );
      expect(metrics.usefulWork).toBeCloseTo(demanded, 2);
      expect(Object.values(metrics.processorTime).reduce((sum, part) => sum + part)).toBeCloseTo(
        metrics.utilization,
        // A thread in a fluid pool stays until a whole tick, and that last fraction is no work.
        rest.policy.inPool === 'fluid' ? 5 : 9,
      );
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('a long run with replications gives one result, and latency cuts its rounds', async () => {
  const rounds = [];
  for (const latency of [0, 200]) {
    const plan = await planOfData({
      system: { poolSize: 5 },
      coordination: { latency },
      run: { jobs: 1000, replications: 2 },
    });
    const result = await simulate(plan, { using: threads.engine() });
    expect(outcome(result)).toEqual(outcome(await inline(plan)));
    rounds.push(result.host.syncRounds);
  }
  expect(rounds[1]).toBeLessThan(rounds[0] / 4);
});

test('two pools need at most four rounds a job, and the host counts what crossed between threads', async () => {
  const plan = await planOfData({ system: { poolSize: 30 }, run: { jobs: 3000, warmup: 0 } });
  const { host } = await simulate(plan, { using: threads.engine() });
  expect(host).toMatchObject({ engine: 'threads', workers: 2 });
  expect(host.syncRounds).toBeLessThan(4 * 3000);
  expect(host.messages).toBeGreaterThan(3 * 3000);
  expect(host.bytes).toBeGreaterThan(8 * host.messages);
  expect(
    host.byWorker.every(({ workingSeconds, waitingSeconds }) => workingSeconds > 0 && waitingSeconds > 0),
  ).toBe(true);
});

test('a burst too large for the shared memory arrives whole', async () => {
  const jobs = Array(6000).fill({ arrival: 0, parallelism: 2, work: 5 });
  const plan = await planOfData({ system: { pools: [4, 4] }, workload: { jobs, initWork: 0 } });
  expect(outcome(await simulate(plan, { using: threads.engine({ workers: 1 }) }))).toEqual(
    outcome(await inline(plan)),
  );
});

test('131,072 processors run, in small pools and in one', async () => {
  for (const poolSize of [32, 131_072]) {
    const plan = await planOfData({
      system: { processors: 131_072, poolSize },
      overheads: { inPool: 0, runQueue: 0 },
      run: { jobs: 2000, warmup: 500 },
    });
    const result = await inline(plan);
    expect(result.metrics.jobs).toBe(2000);
    expect((await simulate(plan, { using: threads.engine({ workers: 2 }) })).fingerprint).toBe(
      result.fingerprint,
    );
  }
});

test('the fingerprint changes with one tick of one job', async () => {
  const fingerprintOf = async (work) =>
    (
      await inline(
        await planOfData({
          system: { poolSize: 10 },
          workload: { jobs: [{ arrival: 0, parallelism: 1, work }] },
        }),
      )
    ).fingerprint;
  expect(await fingerprintOf(50)).not.toBe(await fingerprintOf(50.000001));
});
