import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { resultsCsv, summaryCsv } from '../../../dist/src/report/sweep-csv.js';
import { sweepSummary } from '../../../dist/src/report/sweep-summary.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { gridOf } from '../../../dist/src/study/sweep/grid.js';
import { METRICS, metricNamed } from '../../../dist/src/study/sweep/metrics.js';
import { fixturesOf } from '../../released/fixtures.js';
import { SMALL, scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const gridFor = async (scenario) => gridOf(await readDocument(newSweep(scenario).file));
const LOADS = { 'workload.load': [0.2, 0.4] };
const HOMES = { 'policy.home': ['random', 'least-loaded'] };

test.each([
  [{ ...LOADS, ...HOMES }, 'policy.home'],
  [{ 'system.poolSize': [10, 30], ...LOADS }, 'system.poolSize'],
  [{ ...LOADS, variants: { a: {}, b: { 'policy.spanning': 'none' } } }, 'variant'],
  [{ ...LOADS, ...HOMES, compare: 'workload.load' }, 'workload.load'],
  [{ ...LOADS, variants: { a: {} }, compare: 'variants' }, 'variant'],
  [{ 'system.poolSize': [10, 30], ...HOMES }, null],
  [LOADS, null],
])('a sweep of %j compares %s', async (sweep, key) => {
  expect((await gridFor({ system: { poolSize: 30 }, sweep })).compare).toBe(key);
});

test('each load gets its own best policy, paired on its own jobs', async () => {
  const outcome = await newSweep({ ...SMALL, system: { poolSize: 10 }, sweep: { ...LOADS, ...HOMES } }).run();
  const [, , random, leastLoaded] = outcome.points;
  expect(outcome.points.map(({ isBestOfGroup }) => isBestOfGroup)).toEqual([false, true, false, true]);
  expect(random.toBestOfGroup.mean).toBeCloseTo(random.responseTime.mean - leastLoaded.responseTime.mean, 6);
  const lines = sweepSummary(outcome).split('\n');
  expect(lines.join(' ')).toMatch(
    /At workload.load = 0.4: policy.home = least-loaded is best, by [\d.]+ ± .* over random/,
  );
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
});

test('a summary carries conflicts and admission wait', async () => {
  const variants = {
    shared: { coordination: { coordinators: 4, loadInterval: 200 } },
    queued: { 'policy.admission': 'fcfs' },
  };
  const outcome = await newSweep({
    system: { poolSize: 10 },
    run: { jobs: 100, warmup: 0 },
    sweep: { variants },
  }).run();
  const rows = parse(summaryCsv(outcome), { columns: true });
  expect(rows.map((row) => [row.conflictShare > 0, row.meanAdmissionWait > 0])).toEqual([
    [true, false],
    [false, true],
  ]);
});

describe('a metric', () => {
  test('changes what is ranked and paired, and reruns nothing', async () => {
    const sweep = newSweep({ ...SMALL, sweep: { 'workload.load': [0.2, 0.7] }, system: { poolSize: 10 } });
    const byMean = await sweep.run();
    const byMessages = await sweep.run({ metric: 'messages' });
    expect([byMean.best, byMessages.best, byMessages.host.newRuns]).toEqual([0, 1, 0]);
    const [light, heavy] = byMessages.points;
    expect(light.toBest.mean).toBeCloseTo(
      light.coordination.messagesPerJob - heavy.coordination.messagesPerJob,
      6,
    );
    expect(resultsCsv(byMessages)).toBe(resultsCsv(byMean));
  });

  test.each([1, 2])(
    'of each kind has an interval in summary.csv, with %i replications',
    async (replications) => {
      const scenario = { run: { jobs: 400, warmup: 20, replications }, sweep: { 'system.poolSize': [30] } };
      const outcome = await newSweep(scenario).run();
      const [row] = parse(summaryCsv(outcome), { columns: true });
      const { makespan, ...ofGeneratedJobs } = METRICS;
      expect(row[makespan.column]).toBe('');
      for (const { column } of Object.values(ofGeneratedJobs)) {
        expect(Math.min(row[column], row[`${column}HalfWidth`]), column).toBeGreaterThan(0);
      }
      const p99s = outcome.points[0].replications.map(({ metrics }) => metrics.responseTimePercentiles.p99);
      expect(Number(row.p99ResponseTime)).toBeCloseTo((p99s[0] + p99s.at(-1)) / 2, 6);
    },
  );

  test('can be spelt as people would', () => {
    const names = ['P99', 'median', 'bounded-slowdown', 'messagesPerJob', 'meanResponseTime'];
    expect(names.map(metricNamed)).toEqual(['p99', 'p50', 'slowdown', 'messages', 'mean']);
    expect(() => metricNamed('slowdwn')).toThrow('did you mean "slowdown"?');
  });
});

describe('a folder', () => {
  test('grows by values and replications to the results of a fresh sweep, and keeps what is dropped', async () => {
    const sweep = newSweep(SMALL);
    const first = await sweep.run();
    const grown = {
      ...SMALL,
      run: { ...SMALL.run, replications: 4 },
      sweep: { 'workload.load': [0.5, 0.6], 'system.poolSize': [30] },
    };
    sweep.save(grown);
    const outcome = await sweep.run();
    expect(outcome.host).toMatchObject({ newRuns: 5, storedRuns: 3 });
    expect(resultsCsv(outcome)).toBe(resultsCsv(await newSweep(grown).run()));

    sweep.save(SMALL);
    const again = await sweep.run();
    expect(again.host.newRuns).toBe(0);
    expect(resultsCsv(again)).toBe(resultsCsv(first));
  });

  test('takes longer runs of the same study', async () => {
    const sweep = newSweep({ run: { jobs: 20, warmup: 0 }, sweep: { 'system.poolSize': [30] } });
    await sweep.run();
    sweep.save({ run: { jobs: 40, warmup: 5 }, sweep: { 'system.poolSize': [30] } });
    expect((await sweep.run()).points[0].replications[0].metrics.jobs).toBe(40);
    expect(sweep.stored()).toHaveLength(2);
  });

  test('holds a resolved file that leaves open the defaults in which points differ', async () => {
    const sweep = {
      variants: { generated: {}, logged: { 'workload.trace': join(fixturesOf('0.1.0'), 'log.swf') } },
    };
    const grid = await gridFor({
      timeUnit: 'ms',
      system: { poolSize: 30 },
      policy: { timeSlice: '1s' },
      sweep,
    });
    const scenariosOf = ({ points }) => points.map(({ scenario }) => scenario);
    expect(scenariosOf(grid).map(({ workload }) => workload.initWork)).toEqual([10, 0]);
    expect(scenariosOf(await gridFor(grid.resolved))).toEqual(scenariosOf(grid));
    expect(grid.resolved.policy.timeSlice).toBe(1000);
  });
});
