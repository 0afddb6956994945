import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { resultsCsv } from '../../../dist/src/report/sweep-csv.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { runSweeps } from '../../../dist/src/study/sweep/run-sweep.js';
import { numapool, numapoolJson, ROOT } from '../../helpers/cli.js';
import { SMALL, scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const meansOf = ({ replications }) => replications.map(({ metrics }) => metrics.meanResponseTime);

describe('a sweep of two keys', () => {
  let outcome;
  beforeAll(async () => {
    outcome = await newSweep(SMALL).run({ workers: 1 });
  });

  test('has every combination, with the last key changing fastest', () => {
    expect(outcome.points.map(({ values }) => Object.values(values).join())).toEqual([
      '10,0.4',
      '10,0.6',
      '30,0.4',
      '30,0.6',
    ]);
  });

  test('gives each point what `run` gives its scenario', async () => {
    const point = outcome.points[1];
    const { metrics } = await run(
      { run: SMALL.run, system: { poolSize: 10 }, workload: { load: 0.6 } },
      { engine: 'inline' },
    );
    expect(point.replications.map(({ fingerprint }) => fingerprint)).toEqual(
      metrics.replications.map(({ fingerprint }) => fingerprint),
    );
    expect(point.responseTime.mean).toBeCloseTo(metrics.meanResponseTime, 6);
    expect(point.responseTime.interval.halfWidth).toBeCloseTo(metrics.responseTimeInterval.halfWidth, 6);
  });

  test("pairs the differences: Student's interval of each replication's own difference", () => {
    const [, slow, , fast] = outcome.points;
    const differences = meansOf(slow).map((mean, replication) => mean - meansOf(fast)[replication]);
    const mean = differences.reduce((sum, each) => sum + each) / 3;
    const deviation = Math.sqrt(differences.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 2);
    expect(fast.isBestOfLine).toBe(true);
    expect(slow.toBestOfLine.mean).toBeCloseTo(mean, 6);
    expect(slow.toBestOfLine.interval.halfWidth).toBeCloseTo((2.92 * deviation) / Math.sqrt(3), 2);
    expect(outcome.best).toBe(2);
    expect(slow.toBest.mean).toBeCloseTo(slow.responseTime.mean - outcome.points[2].responseTime.mean, 6);
  });

  test('writes the same results on three workers, and again from its resolved scenario', async () => {
    const sweep = newSweep(SMALL);
    const { code, stdout } = await numapool([...sweep.args, '--workers', '3']);
    expect(code).toBe(0);
    expect(stdout).toContain('At workload.load = 0.4: system.poolSize = 30 is best, by');
    expect(sweep.read('results.csv')).toBe(resultsCsv(outcome));
    expect(sweep.rows('results.csv')).toHaveLength(12);
    expect(sweep.rows('summary.csv')).toHaveLength(4);
    expect(sweep.read('report.html')).toContain('<svg');
    expect(resultsCsv(await newSweep(sweep.read('scenario.yaml')).run())).toBe(resultsCsv(outcome));
  });

  test('gives the same when it shares its workers with another sweep', async () => {
    const sweeps = [newSweep({ ...SMALL, sweep: { 'system.poolSize': [5] } }), newSweep(SMALL)];
    const requests = await Promise.all(
      sweeps.map(async ({ file, out }) => ({ document: await readDocument(file), out })),
    );
    const seen = [];
    const outcomes = await runSweeps(requests, { workers: 2, onProgress: (progress) => seen.push(progress) });
    expect(resultsCsv(outcomes[1])).toBe(resultsCsv(outcome));
    expect([seen[0], seen.at(-1)]).toEqual([
      { done: 0, total: 15 },
      { done: 15, total: 15 },
    ]);
  });
});

test("a variant sets several keys, and replaces the file's layout", async () => {
  const variants = { asWritten: null, uneven: { 'system.pools': [40, 20], overheads: { inPool: '1%' } } };
  const { points } = await newSweep({
    system: { poolSize: 30 },
    run: { jobs: 50 },
    sweep: { variants },
  }).run();
  expect(
    points.map(({ values, scenario }) => [values.variant, scenario.system, scenario.overheads.inPool]),
  ).toEqual([
    ['asWritten', { processors: 60, poolSize: 30 }, 0.005],
    ['uneven', { processors: 60, pools: [40, 20] }, 0.01],
  ]);
});

test('--set changes the base, holds a swept key, or replaces a list', async () => {
  const sets = ['run.replications=1', 'workload.load=50%', 'sweep.system.poolSize=[5, 60]'];
  const { axes, host } = await numapoolJson([
    ...newSweep(SMALL).args,
    ...sets.flatMap((set) => ['--set', set]),
  ]);
  expect(axes).toEqual([
    { key: 'system.poolSize', values: [5, 60] },
    { key: 'workload.load', values: [0.5] },
  ]);
  expect(host.newRuns).toBe(2);
});

test('a saturated point is marked, has no mean, and stops nothing', async () => {
  const sweep = newSweep({
    system: { poolSize: 30 },
    run: { jobs: 1000 },
    sweep: { 'workload.load': [2, 0.5] },
  });
  const { points, best } = await numapoolJson(sweep.args);
  expect(points[0]).toMatchObject({ status: 'saturated', responseTime: null, toBest: null });
  expect(best).toBe(1);
  expect(sweep.rows('results.csv')[0]).toMatchObject({ status: 'saturated', meanResponseTime: '' });
});

test('`until` replicates each point as far as it needs, and no further than the cap', async () => {
  const until = { halfWidth: '3%', maxReplications: 16 };
  const scenario = {
    system: { poolSize: 30 },
    run: { jobs: 300, warmup: 20 },
    sweep: { 'workload.load': [0.05, 0.4, 0.8], until },
  };
  const sweep = newSweep(scenario);
  const outcome = await sweep.run({ workers: 1 });
  const [easy, middling, hard] = outcome.points;
  expect(outcome.points.map(({ isNarrowEnough }) => isNarrowEnough)).toEqual([true, true, false]);
  expect([easy.replications.length, hard.replications.length]).toEqual([5, 16]);
  expect(middling.replications.length).toBeGreaterThan(5);
  expect(middling.responseTime.interval.halfWidth).toBeLessThanOrEqual(0.03 * middling.responseTime.mean);

  expect(resultsCsv(await newSweep(scenario).run({ workers: 3 }))).toBe(resultsCsv(outcome));
  const resumed = await sweep.run();
  expect(resumed.host.newRuns).toBe(0);
  expect(resultsCsv(resumed)).toBe(resultsCsv(outcome));
});

test("a log's intervals come from its jobs, since its replications are all alike", async () => {
  const workload = { trace: 'log.swf', spread: 0 };
  const sweep = newSweep({ workload, run: { replications: 2 }, sweep: { 'system.poolSize': [5, 30] } });
  cpSync(join(ROOT, 'scenarios/logs/synthetic.swf'), join(sweep.folder, 'log.swf'));
  const { points, best } = await sweep.run();
  const other = points[1 - best];
  expect(new Set(meansOf(other)).size).toBe(1);
  for (const { interval } of [other.responseTime, other.toBest]) {
    expect(interval.method).toBe('batch means');
    expect(interval.halfWidth).toBeGreaterThan(0);
  }
});

test("the tables keep users' text as text, and hold no path of this computer", async () => {
  const block = { 'workload.trace': ['a, "b".csv'], variants: { '@x': {} } };
  const sweep = newSweep({ name: '=1+1', system: { poolSize: 30 }, sweep: block });
  writeFileSync(join(sweep.folder, 'a, "b".csv'), 'arrival,parallelism,work\n0,4,100\n');
  expect((await numapool(sweep.args)).code).toBe(0);
  for (const table of ['results.csv', 'summary.csv']) {
    expect(sweep.rows(table)).toMatchObject([
      { scenario: "'=1+1", variant: "'@x", 'workload.trace': 'a, "b".csv' },
    ]);
    expect(sweep.read(table)).not.toContain(sweep.folder);
  }
  expect(sweep.read('scenario.yaml')).toContain(sweep.folder);
});
