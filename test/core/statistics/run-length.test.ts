import { describe, expect, test } from 'vitest';
import { queue } from '../../../bench/coverage-panel.mjs';
import { run } from '../../../dist/src/index.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';

const inline = (scenario) => run(scenario, { engine: 'inline' });
const lengthOf = async (scenario) => (await planOfData(scenario)).scenario.run;
const advised = ({ warnings }, key) =>
  Number(
    warnings
      .map(({ message }) => message.split(`set run.${key} to at least `)[1])
      .find(Boolean)
      ?.match(/\d+/),
  );
const machine = (processors) => ({ system: { processors, poolSize: 32 } });

describe('the default length', () => {
  test('is the same up to two thousand processors', async () => {
    expect(await lengthOf(machine(2048))).toMatchObject({ warmup: 500, jobs: 10_000 });
  });

  test('grows with the jobs that the machine holds', async () => {
    expect(await lengthOf(machine(131_072))).toMatchObject({ warmup: 78_000, jobs: 240_000 });
    for (const workload of [{ meanParallelism: 2 }, { workCv: 3 }, { kind: 'uncorrelated' }]) {
      expect((await lengthOf({ ...machine(2048), workload })).warmup).toBeGreaterThan(5000);
    }
  });

  test('gives way to a value that is written, even the usual one', async () => {
    const plan = await planOfData({ ...machine(131_072), run: { warmup: 500 } });
    expect(plan.scenario.run).toMatchObject({ warmup: 500, jobs: 240_000 });
    expect(advised(plan, 'warmup')).toBeGreaterThan(30_000);
  });
});

describe('too-short names a number that ends the warning', () => {
  test.each([
    ['jobs', { system: { poolSize: 30 }, run: { jobs: 300 } }],
    // Only the run shows how long these jobs stay.
    [
      'warmup',
      {
        system: { poolSize: 30 },
        coordination: { latency: 20_000 },
        workload: { load: 0.2 },
        run: { jobs: 9000 },
      },
    ],
  ])('for run.%s', async (key, scenario) => {
    const needed = advised(await inline(scenario), key);
    expect(needed).toBeGreaterThan(500);
    expect(advised(await inline({ ...scenario, run: { ...scenario.run, [key]: needed } }), key)).toBeNaN();
  });
});

const adviceOf = async (scenario) =>
  (await inline(scenario)).warnings
    .flatMap(({ code, message }) => (code === 'too-short' ? message : []))
    .join('\n');

describe('the tail of the work', () => {
  const light = (workload, policy = { timeSlice: 'none' }) => ({
    ...queue(1, { load: 0.2, ...workload }),
    policy,
    run: { jobs: 7000 },
  });

  test('tells apart shapes of one variance', async () => {
    expect(await adviceOf(light({ workCv: 3, workShape: 'lognormal' }))).toContain('rare long jobs');
    expect(await adviceOf(light({ workCv: 3, workShape: 'gamma' }))).toBe('');
  });

  test('matters less where jobs share the processors', async () => {
    expect(await adviceOf(light({ workCv: 3 }, { inPool: 'fluid' }))).toBe('');
    expect(await adviceOf(light({ workCv: 3 }, { timeSlice: 1e6 }))).toContain('rare long jobs');
  });

  test.each([{ threadWork: 100 }, { workCv: 2 }])('may be that of a rare class with %j', async (own) => {
    const classes = [
      { name: 'usual', share: 5000 },
      { name: 'rare', ...own },
    ];
    expect(await adviceOf(light({ classes }))).toContain('rare long jobs');
  });
});

test.each([
  ['overheads raise the load from 90% to 101% and fill the machine', { workload: { load: 0.9 } }],
  ["of a coordinator's time", { workload: { arrivalCv: 0 }, coordination: { decisionTime: 28 } }],
])('in place of advising millions of jobs, it says "%s"', async (cause, own) => {
  const advice = await adviceOf({ system: { poolSize: 30 }, ...own });
  expect(advice).toContain(cause);
  expect(advice).not.toContain('set run.');
});

test('advice for several replications counts the jobs of each', async () => {
  const advice = await adviceOf({ system: { poolSize: 30 }, run: { jobs: 200, replications: 5 } });
  expect(advice).toMatch(/5 replications of 200 jobs cannot .* run.jobs to at least [5-9]\d0\b/);
});
