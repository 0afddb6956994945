import { describe, expect, test } from 'vitest';
import { costPlanOf } from '../../../dist/src/core/run/cost-steps.js';
import { run } from '../../../dist/src/index.js';
import { costSummary } from '../../../dist/src/report/cost-summary.js';
import { runSummary } from '../../../dist/src/report/run-summary.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { byHand, outcome } from '../../helpers/simulate.js';

const BASE = {
  system: { processors: 32, poolSize: 8 },
  workload: { meanParallelism: 4, threadWork: 30, load: 0.5 },
  run: { jobs: 300, warmup: 30 },
};
const withCost = (scenario, options) => run({ ...BASE, ...scenario }, { cost: true, workers: 1, ...options });
const meanOf = async (scenario, options) =>
  (await run({ ...BASE, ...scenario }, { engine: 'inline', ...options })).metrics.meanResponseTime;
const wordsOf = ({ cost, scenario }) => costSummary(cost, scenario).join(' ').replace(/\s+/g, ' ');
const sumOf = ({ steps }) => steps.reduce((total, { added }) => total + (added ?? 0), 0);

test('each step is the difference between two separate runs, and the steps add up to the total', async () => {
  const additions = {
    structure: { coordinators: 2, structure: 'partitioned' },
    information: { loadInterval: 40 },
    latency: { latency: 2 },
    decisionTime: { decisionTime: 1 },
    messageTime: { messageTime: 0.2 },
  };
  const coordination = {};
  const means = [await meanOf({})];
  for (const keys of Object.values(additions))
    means.push(await meanOf({ coordination: Object.assign(coordination, keys) }));
  const scenario = { coordination, faults: { loss: 0.1 } };
  const { cost, ...result } = await withCost(scenario);
  means.push(result.metrics.meanResponseTime);

  expect(outcome(result)).toEqual(outcome(await run({ ...BASE, ...scenario }, { engine: 'inline' })));
  expect(cost.steps).toMatchObject(
    [...Object.keys(additions), 'faults'].map((name, step) => ({
      name,
      added: expect.closeTo(means[step + 1] - means[step], 9),
      halfWidth: expect.any(Number),
    })),
  );
  expect(cost).toMatchObject({ free: means[0], added: expect.closeTo(means[6] - means[0], 9) });
  expect(sumOf(cost)).toBeCloseTo(cost.added, 9);
});

test('a listed job pays three latencies and two decisions, with no interval', async () => {
  const result = await withCost(
    byHand([4], [[0, 2, 20]], { workload: { initWork: 1 }, coordination: { latency: 2, decisionTime: 0.5 } }),
  );
  expect(result.cost).toMatchObject({
    free: 11,
    added: 7,
    halfWidth: null,
    steps: [
      { name: 'latency', added: 6 },
      { name: 'decisionTime', added: 1 },
    ],
  });
  expect(wordsOf(result)).toMatch(
    /largest cause is message latency.*hold for these jobs alone.*order matters/,
  );
});

test.each([
  [[], {}],
  [[], { coordination: { structure: 'partitioned' }, faults: { resendAfter: 3 } }],
  [['latency'], { coordination: { latency: 1, countInFlight: false } }],
  [['latency'], { coordination: { latency: 1, information: 'probes' }, policy: { admission: 'easy' } }],
  [['structure', 'decisionTime'], { coordination: { structure: 'tree', root: { decisionTime: 1 } } }],
  [['structure', 'latency'], { coordination: { structure: 'tree', root: { latency: 1 } } }],
  [['information', 'latency'], { coordination: { information: 'probes', latency: 1, probeTimeout: 1 } }],
  [['information', 'latency'], { coordination: { information: 'protocol', latency: 1 } }],
  [['faults'], { coordination: { latency: 1e-6 }, faults: { jitter: 1 }, policy: { balancer: 'central' } }],
])('the causes are %j with %j, and every run is a valid scenario', async (names, scenario) => {
  const { free, steps } = costPlanOf(await planOfData({ ...BASE, ...scenario }));
  expect(steps.map(({ name }) => name)).toEqual(names);
  for (const plan of [free, ...steps.map((step) => step.plan)])
    expect((await planOfData(plan.scenario)).parameters).toEqual(plan.parameters);
});

test('a step that would be refused by itself is counted with the next', async () => {
  const result = await withCost({
    system: { processors: 1100, poolSize: 1 },
    workload: { jobs: [{ arrival: 0, parallelism: 1 }] },
    coordination: { coordinators: 4096, information: 'tokens' },
  });
  expect(result.cost.steps).toMatchObject([
    { name: 'structure', status: 'refused', added: null },
    { name: 'information', added: result.cost.added },
  ]);
  expect(wordsOf(result)).toMatch(/cannot be run by itself .*counted with the step "loads from tokens"/);
});

test('saturation is laid at the step that brings it, or at none', async () => {
  const slow = await withCost({ coordination: { latency: 1, decisionTime: 20 } });
  expect(slow.cost).toMatchObject({
    free: expect.any(Number),
    added: null,
    steps: [{ added: expect.any(Number) }, { added: null, status: 'saturated' }],
  });
  expect(wordsOf(slow)).toContain('saturates from the step "decision time" on');
  const full = await withCost({ workload: { ...BASE.workload, load: 2 }, coordination: { latency: 1 } });
  expect(full.cost).toMatchObject({ free: null, added: null });
  expect(wordsOf(full)).toContain('even with free coordination');
});

test('with a precision, every run has the length that reached it', async () => {
  const coordination = { loadInterval: 50 };
  const { cost, scenario, metrics } = await withCost({ coordination, run: { ...BASE.run, precision: 0.05 } });
  const { jobs, warmup } = scenario.run;
  expect(jobs).toBeGreaterThan(BASE.run.jobs);
  expect(cost.added).toBeCloseTo(metrics.meanResponseTime - (await meanOf({ run: { jobs, warmup } })), 9);
});

describe('a protocol', () => {
  const least = { latency: 1e-6 };

  test('stays on, at the least latency', async () => {
    const policy = { balancer: 'steal' };
    const result = await withCost({ policy, coordination: { latency: 1 } });
    expect(result.cost.free).toBe(await meanOf({ policy, coordination: least }));
    expect(wordsOf(result)).toContain('The protocol stays on in every run, and has the least latency');
  });

  test('that tells the coordinator the loads does so in every run', async () => {
    const policy = {
      pool: { changed: (self) => self.send({ coordinator: 0 }, self.load) },
      coordinator: { message: (self, load, from) => self.believe(from.pool, load) },
    };
    const result = await withCost({ coordination: { latency: 1, information: 'protocol' } }, { policy });
    expect(result.cost.free).toBe(
      await meanOf({ coordination: { ...least, information: 'protocol' } }, { policy }),
    );
    expect(wordsOf(result)).toContain('it is not all-knowing');
  });

  test('that only the latency paces is refused, and one that needs its coordinators is named', async () => {
    const echo = {
      start: (self) => self.send({ pool: self.number ^ 1 }, 0),
      message: (self, _, from) => self.send(from, 0),
    };
    const coordination = { latency: 1, coordinators: 2 };
    await expect(withCost({ coordination }, { policy: { pool: echo } })).rejects.toThrow(/would never end/);
    const pool = { start: (self) => self.send({ coordinator: 1 }, 0) };
    await expect(withCost({ coordination }, { policy: { pool } })).rejects.toThrow(
      /measures the cost.*self.send's coordinator/,
    );
  });
});

test('without it, the summary names --cost only where loads can be stale', async () => {
  const summaryOf = async (coordination) => {
    const plan = await planOfData({ ...BASE, coordination });
    return runSummary(plan, await run(plan.scenario, { engine: 'inline' }));
  };
  expect(await summaryOf({ loadInterval: 200 })).toMatch(
    /Waiting +0 a job for messages and decisions.*--cost/s,
  );
  expect(await summaryOf({ decisionTime: 1 })).not.toContain('--cost');
});
