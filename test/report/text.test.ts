import { describe, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { capitalised } from '../../dist/src/core/support/words.js';
import { checkFacts, checkSummary } from '../../dist/src/report/check-summary.js';
import { hostSummary } from '../../dist/src/report/host-summary.js';
import { runSummary } from '../../dist/src/report/run-summary.js';
import { labelled, textTable } from '../../dist/src/report/text-table.js';
import { describeConfiguration } from '../../dist/src/report/tune-report/labels.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { ROOT } from '../helpers/cli.js';

const tooWide = (text) => text.split('\n').filter((line) => line.length > 80);

describe('a table that is too wide', () => {
  test('wraps a long value under itself', () => {
    const cpus = Array.from({ length: 40 }, (_, cpu) => 2 * cpu).join(',');
    const [first, second] = labelled([['CPUs', cpus]]);
    expect(first.length).toBeLessThanOrEqual(78);
    expect(second).toMatch(/^ {6}\d/);
    expect(first + second.trim()).toBe(`CPUs  ${cpus}`);
  });

  test('continues its last columns below, beside the same labels', () => {
    const header = ['Pool', ...[...'abcd'].map((letter) => letter.repeat(30))];
    const cells = textTable([header, ['7', '1', '2', '3', '4']]).map((line) => line.split(/ +/));
    expect([cells[1], cells[4]]).toEqual([
      ['7', '1', '2'],
      ['7', '3', '4'],
    ]);
  });

  test('keeps a path whole', () => {
    const path = '/folder'.repeat(20);
    expect(labelled([['File', path]])).toEqual([`File  ${path}`]);
  });
});

test('the summaries of run and check fit 80 columns, and name messages in words', async () => {
  const plan = await planOfData({
    name: 'a long title '.repeat(12),
    system: { poolSize: 5 },
    workload: { load: 0.3, phases: 2, classes: [{ name: 'x'.repeat(200) }, { name: 'short' }] },
    policy: { inPool: 'gang' },
    coordination: { latency: 0.123456, decisionTime: 0.123456, loadInterval: 12.3456 },
    run: { jobs: 60, warmup: 0 },
  });
  const summary = runSummary(plan, await simulate(plan, { engine: 'inline' }));
  expect(tooWide(`${summary}\n${checkSummary(plan)}`)).toEqual([]);
  expect(summary).toMatch(/fork\srequest/);
});

test.each([
  ['two workers that mostly waited', 2, 3, 4, true],
  ['two workers that waited half the time, for a busy calling thread', 2, 4.5, 3, false],
  ['sixteen workers that mostly waited, but did more than one thread could', 16, 3, 1, false],
  ['no workers', 0, 0, undefined, false],
])(
  'the inline engine is advised or not after %s',
  (_what, workers, workerSeconds, callerSeconds, isAdvised) => {
    const timeOf = (workingSeconds) => ({ workingSeconds, waitingSeconds: 10 - workingSeconds });
    const host = {
      byWorker: Array(workers).fill(timeOf(workerSeconds)),
      callingThread: callerSeconds && timeOf(callerSeconds),
      workers,
      wallSeconds: 10,
      messages: 0,
      bytes: 0,
    };
    expect(hostSummary(host).join().includes('--engine inline')).toBe(isAdvised);
    expect(hostSummary(host, true).join()).not.toContain('--engine inline');
  },
);

test('a time unit labels the times of both summaries', async () => {
  const plan = await planOfData({
    timeUnit: 'ms',
    system: { poolSize: 30 },
    workload: { spread: 0, jobs: [{ arrival: 0, parallelism: 1 }] },
    overheads: { model: 'none' },
    coordination: { latency: 0.5 },
  });
  expect(runSummary(plan, await simulate(plan, { engine: 'inline' }))).toMatch(
    /Mean response time +121.5 ms .*p50 121.\d ms.*Waiting +1.50 ms a job/s,
  );
  expect(checkSummary(plan)).toContain('latency 0.5 ms');
});

test("check gives each pool's place, and the distances between pools", async () => {
  const plan = await planOfData({
    system: { topology: `${ROOT}scenarios/machines/two-sockets.txt`, poolBy: 'node' },
  });
  const { pools, distances } = checkFacts(plan);
  expect(distances.map((row) => row.length)).toEqual(pools.map(() => pools.length));
  expect(distances[0][0]).toBe(1);
  expect(checkSummary(plan)).toMatch(/Pool +Size +Nodes +CPUs\n +0 .*Distance +Pool 0 .*\n +Pool 0 +1.00 /s);
});

test('a summary lists the busiest of many coordinators, and their conflicts', async () => {
  const plan = await planOfData({
    system: { poolSize: 10 },
    coordination: { coordinators: 10, arrivalShares: [1, 1, 1, 1, 1, 1, 1, 1, 1, 50], latency: 20 },
    run: { jobs: 60, warmup: 0 },
  });
  const result = await simulate(plan, { engine: 'inline' });
  const { coordinators, conflicts } = result.coordination;
  const summary = runSummary(plan, result);
  expect(summary).toMatch(new RegExp(`Busiest coordinators .*\\n +9 .* ${coordinators[9].decisions} `));
  expect(summary).toMatch(new RegExp(`Conflicts +${conflicts.count}, `));
  expect(summary).toContain('the other 2 coordinators');
});

test.each([
  ['none', 0.25, 'no job spans pools and each job gets at least 25% of its threads'],
  [0.8, 1, 'jobs of 45 threads or more may span pools and each job gets all its threads'],
  ['unlimited', 0, 'any job may span pools and each job gets at least one thread'],
])('spanning %s and minParallelism %s are given in plain words', (spanning, least, words) => {
  const settings = { 'policy.spanning': spanning, 'policy.minParallelism': least };
  expect(describeConfiguration({ poolSizes: [24, 24], settings })).toBe(`2 pools of 24, where ${words}`);
});

test('a sentence gets a capital, unless it begins with a scenario key', () => {
  expect(['the run is short', 'faults.cuts[0] is over'].map(capitalised)).toEqual([
    'The run is short',
    'faults.cuts[0] is over',
  ]);
});
