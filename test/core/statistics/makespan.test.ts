import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { formatMakespan } from '../../../dist/src/report/describe.js';
import { resultsCsv, summaryCsv } from '../../../dist/src/report/sweep-csv.js';
import { verdicts } from '../../../dist/src/report/sweep-report/verdict.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { runSweep } from '../../../dist/src/study/sweep/run-sweep.js';
import { onThisThread, scratchSweeps } from '../../study/sweep/sweeps.js';

const newFile = scratchSweeps();
/** In pools of two, the first job takes 40 and ends last. In one pool of four it takes 20, and the other ends at 135. */
const LIST = {
  system: { processors: 4, poolSize: 2 },
  workload: {
    jobs: [
      { arrival: 100, parallelism: 4, work: 80 },
      { arrival: 130, parallelism: 1, work: 5 },
    ],
    initWork: 0,
    finalWork: 0,
    spread: 0,
  },
  policy: { spanning: 'none', minParallelism: 1 },
  overheads: { model: 'none' },
};
const GENERATED = { system: { poolSize: 30 }, run: { jobs: 20, warmup: 0 } };

async function sweepBy(metric, scenario, sizes) {
  const { file, out } = newFile({ ...scenario, sweep: { 'system.poolSize': sizes } });
  return runSweep(await readDocument(file), { out, metric, runner: onThisThread });
}

test.each(['sequential', 'inline', 'threads'])(
  'runs from the first arrival to the last end on %s',
  async (engine) => {
    const { metrics } = await run({ ...LIST, run: { replications: 2 } }, { engine });
    expect(metrics.makespan).toBe(40);
  },
);

test('ranks a sweep, and is in both of its tables', async () => {
  const outcome = await sweepBy('makespan', LIST, [2, 4]);
  for (const csv of [resultsCsv(outcome), summaryCsv(outcome)]) {
    expect(parse(csv, { columns: true }).map(({ makespan }) => makespan)).toEqual(['40', '35']);
  }
  expect(verdicts(outcome).join()).toMatch(/4, by 5.0+ \(12.5%\) over 2/);
});

test('is no figure of generated jobs', async () => {
  expect((await run(GENERATED, { engine: 'inline' })).metrics.makespan).toBeNull();
  await expect(sweepBy('makespan', GENERATED, [30])).rejects.toThrow('makespan needs a list or a log');
});

test('is also given in the unit that one would say', () => {
  expect(formatMakespan(30_960_000, { timeUnit: 'ms' })).toBe('30,960,000 ms (8.6 h)');
  expect(formatMakespan(30_960, {})).toBe('30,960');
});

test.each([
  [0, false],
  [50, true],
])('200 jobs that arrive %i apart have an interval: %s', async (gap, hasInterval) => {
  const jobs = Array.from({ length: 200 }, (_, job) => ({
    arrival: gap * job,
    parallelism: 4,
    work: 80 + job,
  }));
  const scenario = { ...LIST, workload: { ...LIST.workload, jobs } };
  const { metrics } = await run(scenario, { engine: 'inline' });
  const [{ measures }] = (await sweepBy('mean', scenario, [2, 4])).points;
  const intervals = [metrics.responseTimeInterval, measures.mean.interval, measures.p99.interval];
  expect(intervals.map((interval) => interval !== null)).toEqual(Array(3).fill(hasInterval));
});

test('a sweep of a short list names the best for those jobs, and one of a few generated jobs does not', async () => {
  expect(verdicts(await sweepBy('mean', LIST, [2, 4]))).toEqual([
    expect.stringMatching(/by 10(\.0+)? \(44\.4%\) over .*, for these jobs and this seed\.$/),
  ]);
  expect(verdicts(await sweepBy('mean', GENERATED, [10, 30]))).toEqual([
    expect.stringContaining('cannot be told'),
  ]);
});
