import { expect, test } from 'vitest';
import { loadScenario, run } from '../../../dist/src/index.js';
import { sweepSummary } from '../../../dist/src/report/sweep-summary.js';
import { numapool } from '../../helpers/cli.js';
import { scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const BASE = { system: { poolSize: 30 }, run: { jobs: 100, warmup: 10 } };
const COSTS = { 'policy.gang.alignCost': [0.1, 0.5] };
const messagesOf = ({ warnings }, code) =>
  warnings.flatMap((each) => (each.code === code ? each.message : []));

test('a key that matters at no point is warned of everywhere, and no point is called the best', async () => {
  const sweep = newSweep({ ...BASE, sweep: COSTS });
  const { stdout, stderr } = await numapool([...sweep.args, '--json', '--workers', '1']);
  const outcome = JSON.parse(stdout);
  expect(messagesOf(outcome, 'ignored-key')).toEqual([
    expect.stringMatching(/^policy.gang\S* has no effect/),
  ]);
  expect(stderr).toContain('warning (ignored-key): policy.gang');
  expect(sweep.read('report.html')).toContain('(ignored-key): policy.gang');
  expect(sweepSummary(outcome)).toContain('No point is best: all give the same result');
  expect(sweep.read('report.html')).not.toMatch(/Best|Least mean/);
});

test('a key that matters at some points is not', async () => {
  const outcome = await newSweep({
    ...BASE,
    sweep: { ...COSTS, 'policy.inPool': ['round-robin', 'gang'] },
  }).run();
  expect(messagesOf(outcome, 'ignored-key')).toEqual([]);
});

test("a point's warning names the point, and a long list of them is cut short", async () => {
  const outcome = await newSweep({
    ...BASE,
    sweep: { 'workload.load': [0.3, 0.4, 0.5, 0.6, 0.7, 1.5] },
  }).run();
  expect(messagesOf(outcome, 'overload')).toEqual([expect.stringMatching(/^at workload.load = 1.5: /)]);
  const tooShort = messagesOf(outcome, 'too-short');
  expect([tooShort.length, tooShort[3]]).toEqual([4, expect.stringMatching(/^likewise at \d more points/)]);
});

test('run.precision adds replications, and the runs that a folder has count toward it', async () => {
  const scenario = { ...BASE, sweep: { 'workload.load': [0.2] } };
  const sweep = newSweep(scenario);
  await sweep.run();
  sweep.save({ ...scenario, run: { ...BASE.run, precision: '2%' } });
  const { points, host } = await sweep.run();
  expect(points[0].responseTime.interval.halfWidth).toBeLessThanOrEqual(0.02 * points[0].responseTime.mean);
  expect([host.storedRuns, host.newRuns > 3]).toEqual([1, true]);
});

test("the library's run warns of a key that a loaded file set in vain", async () => {
  const scenario = await loadScenario(newSweep({ ...BASE, policy: { gang: { alignCost: 1 } } }).file);
  expect(messagesOf(await run(scenario, { engine: 'inline' }), 'ignored-key')).toHaveLength(1);
});
