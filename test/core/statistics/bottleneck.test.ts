import { describe, expect, test } from 'vitest';
import { FaultBacklog } from '../../../dist/src/core/statistics/fault-backlog.js';
import { saturationOf } from '../../../dist/src/core/statistics/saturation.js';
import { tooShortWarnings } from '../../../dist/src/core/statistics/too-short.js';
import { run } from '../../../dist/src/index.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { outcome } from '../../helpers/simulate.js';

/** Sequential jobs of equal work, with no overheads. */
function scenarioOf({
  system = { pools: [4, 4, 4, 4] },
  workload = {},
  policy = {},
  coordination = {},
  run = {},
}) {
  return {
    system,
    workload: { load: 0.6, meanParallelism: 1, initWork: 0, finalWork: 0, spread: 0, ...workload },
    policy: { inPool: 'fluid', ...policy },
    overheads: { model: 'none' },
    coordination,
    run: { jobs: 1000, warmup: 200, replications: 3, ...run },
  };
}

const inline = (own, options = {}) => run(scenarioOf(own), { engine: 'inline', ...options });
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

/** An equal share of the jobs gives the last pool 1.75 times the machine's load. */
const system = { pools: [4, 4, 4, 2] };
const inTurn = () => {
  let turn = 0;
  return { home: () => turn++ % 4 };
};

describe('a part that is offered too much is saturated, and is named', () => {
  const held = (name, share, pools) => ({ name, share, pools });

  test.each([
    ['pool 3 is offered 105%', { system, policy: { home: 'round-robin' } }],
    ['pool 3 is offered 105%', { system, policy: { home: 'random' } }],
    ['class "b" (pool 2) is offered 120%', { workload: { classes: [{ name: 'a' }, held('b', 1, [2])] } }],
    [
      'classes "a" and "b" (pools 0 to 2) is offered 104%',
      { workload: { load: 0.78, classes: [held('a', 3, [0, 1]), held('b', 2, [1, 2])] } },
    ],
    [
      'coordinator 1 (pools 2 and 3) is offered 108%',
      { coordination: { coordinators: 2, structure: 'partitioned', arrivalShares: [1, 9] } },
    ],
    [
      '102% of the time of coordinator 0',
      { coordination: { coordinators: 2, arrivalShares: [3, 1], decisionTime: 14.2 } },
    ],
  ])('%s', async (words, own) => {
    const result = await inline(own);
    expect(result.status).toBe('saturated');
    expect(result.warnings).toContainEqual({ code: 'overload', message: expect.stringContaining(words) });
  });

  test('when only its overheads take it past its capacity', async () => {
    const scenario = scenarioOf({
      system: { pools: [12, 4] },
      workload: { load: 0.85, classes: [held('a', 5, [0]), held('b', 1, [1])] },
    });
    const overheads = { threshold: 4, inPool: 0.02 };
    const result = await run({ ...scenario, overheads, run: { jobs: 3000 } }, { engine: 'inline' });
    expect(messagesOf(result)).toContain('class "a" (pool 0) is offered 110%');
  });

  test('when its response times keep rising, though no pool is full', async () => {
    const classes = [{ name: 'steady', share: 4 }, { name: 'starved' }];
    const plan = await planOfData(scenarioOf({ workload: { classes }, run: { jobs: 20_000 } }));
    const half = { capacity: 2, busy: 1, work: 1, inPool: 0, spanning: 0, memoryStall: 0 };
    const batchesOf = (step) => Array.from({ length: 20 }, (_, at) => 100 + step * at);
    const judged = (step) =>
      saturationOf({
        plan,
        closing: { statuses: [], servers: [], arrived: 20_000, ended: 20_000, awaitingAdmission: 0 },
        window: { pools: [half], servers: [] },
        parts: [],
        faults: new FaultBacklog(plan),
        batches: batchesOf(0),
        classBatches: [batchesOf(0), batchesOf(step)],
      });
    expect(judged(2000).where).toContain('class "starved"');
    expect(judged(20)).toBeUndefined();
  });

  test("under the user's policy, by its backlog, on every engine", async () => {
    const own = { system, workload: { load: 0.75 }, run: { jobs: 4000 } };
    const result = await inline(own, { policy: inTurn });
    expect(result.status).toBe('saturated');
    expect(messagesOf(result)).toContain('pool 3 was always busy');
    expect(outcome(await inline(own, { policy: inTurn, engine: 'sequential' }))).toEqual(outcome(result));
  });

  test("when the user's policy sends everything to it, in the warm-up", async () => {
    const result = await inline({ run: { warmup: 100_000 } }, { policy: { home: () => 2 } });
    expect(result.earlyStop.jobsArrived).toBeLessThan(20_000);
    expect(messagesOf(result)).toContain('pool 2 was always busy');
  });
});

test.each([1, 3, 30])(
  'a slight overload that only a queue shows is warned of, with %i replications',
  async (replications) => {
    const result = await inline(
      { system, workload: { load: 0.62 }, run: { replications } },
      { policy: inTurn },
    );
    expect(result.metrics.bottleneck.name).toBe('pool 3');
    expect(result.warnings).toContainEqual({ code: 'too-short', message: expect.stringContaining('pool 3') });
  },
);

test('replications do not hide a rise that they share', async () => {
  const result = await inline({});
  const warningsWith = (step) => {
    const batches = Array.from({ length: 20 }, (_, at) => 100 + step * at);
    const samples = Array(10).fill({ value: 100 + 9.5 * step, batches });
    return messagesOf({ warnings: tooShortWarnings(result.scenario, 16, samples, result) });
  };
  expect(warningsWith(2)).toContain('response times drift');
  expect(warningsWith(0.1)).not.toContain('response times drift');
});

test('a pool near its limit sets the length that a run needs', async () => {
  const result = await inline({ system, workload: { load: 0.52 }, policy: { home: 'round-robin' } });
  expect(result).toMatchObject({
    status: 'ok',
    metrics: { bottleneck: { load: expect.closeTo(0.91), share: 0.25 } },
  });
  expect(messagesOf(result)).toContain('pool 3 has an effective load of 91%');
});

describe('no warning is given for', () => {
  test.each([
    [
      'a small pool with room to spare',
      { system, workload: { load: 0.35 }, policy: { home: 'round-robin' } },
    ],
    ['a small pool that placement spares', { system }],
    [
      'many pools that get jobs at random',
      {
        system: { processors: 128, poolSize: 2 },
        policy: { home: 'random' },
        run: { warmup: 2000, jobs: 4000 },
      },
    ],
    [
      'jobs that fork away from a full home',
      { system, workload: { meanParallelism: 2 }, policy: { home: 'round-robin', spanning: 'unlimited' } },
    ],
  ])('%s', async (_name, own) => {
    expect(await inline(own)).toMatchObject({ status: 'ok', warnings: [] });
  });

  test('a pool that is always busy because it is preferred', async () => {
    const home = (_job, loads) => loads.pools.find((pool) => loads.load(pool) <= loads.size(pool)) ?? 1;
    const result = await inline({ system: { pools: [1, 31] } }, { policy: { home } });
    expect(result.metrics.pools[0].utilization).toBeGreaterThan(0.99);
    expect(result).toMatchObject({ status: 'ok', warnings: [] });
  });
});

describe('a stable system that herds is not saturated', () => {
  // Herds of 400 jobs each take an empty pool for 20,000 units, so 3,200 jobs wait for 32 processors.
  const herd = {
    system: { processors: 32, poolSize: 2 },
    workload: { load: 0.5, arrivalCv: 0 },
    run: { warmup: 4000, jobs: 4000, replications: 1 },
  };

  test.each([
    ['old reports', { coordination: { loadInterval: 2500, countInFlight: false } }, undefined],
    ['slow messages', { coordination: { latency: 1250, countInFlight: false } }, undefined],
    ["the user's policy", {}, { home: ({ number }) => Math.floor(number / 400) % 16 }],
  ])('because of %s', async (_cause, own, policy) => {
    const { status, metrics } = await inline({ ...herd, ...own }, { policy });
    expect(status).toBe('ok');
    // By Little's law, the jobs in the system.
    expect(0.16 * metrics.meanResponseTime).toBeGreaterThan(2500);
  });
});
