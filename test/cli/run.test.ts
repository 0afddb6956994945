import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { scratchFiles, scratchFolders } from '../helpers/scratch-files.js';
import { byHand } from '../helpers/simulate.js';

const newFolder = scratchFolders();
const save = scratchFiles();
const EXAMPLE = 'scenarios/two-pools.yaml';

test('the summary gives the mean, the pools, and both costs under their own headings', async () => {
  const { code, stdout, stderr } = await numapool(['run', EXAMPLE, '--set', 'run.jobs=3000']);
  // On a busy host the run takes long enough to advise another engine.
  expect([code, stderr.replace(/^note: The workers mostly wait.*\n/, '')]).toEqual([0, '']);
  expect(stdout).toMatch(/Mean response time +[\d.]+ ± [\d.]+ +\(90% confidence, by batch means\)/);
  expect(stdout).toMatch(/Pool +Size +Busy +Useful +In-pool +Spanning +Run queue +Cache\n0 +30/);
  expect(stdout).toMatch(
    /Simulated cost of coordination: none.* a job\n\nReal cost.*threads engine, 2 workers/s,
  );
});

test('--jobs-csv is exact to the tick, and keeps names as text', async () => {
  const file = join(newFolder(), 'jobs.csv');
  const workload = {
    spread: 0,
    classes: [{ name: '=1+1' }],
    jobs: [{ arrival: 8_000_000_000.000001, parallelism: 2, work: 3 }],
  };
  await numapool(['run', save(JSON.stringify({ system: { poolSize: 10 }, workload })), '--jobs-csv', file]);
  const text = readFileSync(file, 'utf8');
  expect(text).toMatch(/^job,arrival,desired,actual,home,pools,finish,response,/);
  expect(parse(text, { columns: true })).toMatchObject([
    { arrival: '8000000000.000001', response: '21.51125', class: "'=1+1" },
  ]);
});

test("--jobs-csv ends with a job's moves, phases and pools", async () => {
  const file = join(newFolder(), 'jobs.csv');
  const scenario = byHand([2, 2], [[0, 4, 40]], {
    workload: { initWork: 3, finalWork: 5 },
    policy: { spanning: 'unlimited' },
    coordination: { latency: 1 },
  });
  await numapool(['run', save(JSON.stringify(scenario)), '--engine', 'inline', '--jobs-csv', file]);
  expect(readFileSync(file, 'utf8')).toMatch(/,moved,init,para,final,poolList\n.*,0,3,10,5,0 1\n$/);
});

test('check holds a swept key at its --set value, as sweep does', async () => {
  const file = join(newFolder(), 'sweep.yaml');
  writeFileSync(file, 'sweep: {system.poolSize: [5, 7]}');
  expect(await numapool(['check', file, '--set', 'system.poolSize=10'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('6 pools of 10'),
    stderr: expect.stringContaining('the sweep has 1 point'),
  });
});

test('check of a sweep warns of a key only if no point uses it, and of what any point would', async () => {
  const sweep = { 'policy.inPool': ['gang', 'fluid'], 'workload.load': [0.5, 1] };
  const policy = { gang: { alignCost: 1 }, perProcessor: { stealFrom: 2 } };
  const file = save(JSON.stringify({ system: { poolSize: 30 }, policy, sweep }));
  expect((await numapoolJson(['check', file])).warnings).toMatchObject([
    { code: 'ignored-key', message: expect.stringMatching(/^policy.perProcessor has/) },
    { code: 'overload' },
  ]);
});

test('check describes the pools', async () => {
  expect((await numapool(['check', EXAMPLE])).stdout).toContain('60 processors in 2 pools of 30');
  expect(await numapoolJson(['check', EXAMPLE, '--set', 'system.pools=[40,20]'])).toMatchObject({
    pools: [{ size: 40 }, { size: 20 }],
  });
});
