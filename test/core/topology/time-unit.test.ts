import { expect, test } from 'vitest';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { parseSetting } from '../../../dist/src/core/scenario/read.js';
import { planOfData, readDocument } from '../../../dist/src/shell/scenarios.js';
import { scratchFiles } from '../../helpers/scratch-files.js';

const save = scratchFiles();
const system = { poolSize: 30 };
const withLatency = (timeUnit, latency) => planOfData({ timeUnit, system, coordination: { latency } });

test.each([
  ['s', '4.1ms', 0.0041],
  ['s', '2h', 7200],
  ['s', '1h 30m', 5400],
  ['s', '3 minutes', 180],
  ['s', '0ms', 0],
  ['ms', '1.5s', 1500],
  ['ms', '250ns', 0.00025],
  ['us', '7µs', 7],
  ['us', '1e-3s', 1000],
  ['MS', '4', 4],
])('with timeUnit %s, %s is %d', async (timeUnit, written, units) => {
  expect((await withLatency(timeUnit, written)).scenario.coordination.latency).toBe(units);
});

test('times have units in lists, beside words, and in settings', async () => {
  const file = save(
    'timeUnit: ms\nsystem: {poolSize: 30}\nworkload: {jobs: [{arrival: 2s, parallelism: 1, work: 1min}]}',
  );
  const { scenario } = await planOf(
    (await readDocument(file)).with([parseSetting('policy.timeSlice=500us')]),
  );
  expect(scenario.workload.jobs[0]).toMatchObject({ arrival: 2000, work: 60_000 });
  expect(scenario.policy.timeSlice).toBe(0.5);
});

test.each([
  [undefined, '4ms', 'coordination.latency: "4ms" has a unit, so the scenario needs timeUnit'],
  ['s', '100ns', 'would round to 0, since a tick is 1 us'],
  ['s', '4 parsecs', '"4 parsecs" is not a time'],
  ['s', '1,5s', 'is not a time'],
  ['s', '-4ms', 'found "-4ms"'],
  ['us', '3h', 'must be at most'],
  ['hours', '4ms', /^[^\n]*timeUnit: expected s, ms or us[^\n]*$/],
])('with timeUnit %s, %s is refused', async (timeUnit, written, message) => {
  await expect(withLatency(timeUnit, written)).rejects.toThrow(message);
});

test('a slice with a unit needs timeUnit too', async () => {
  await expect(planOfData({ system, policy: { timeSlice: '4ms' } })).rejects.toThrow('needs timeUnit');
});

test('a plain number below a tick gets a note', async () => {
  expect((await withLatency('s', 1e-7)).notes.join()).toContain(
    'coordination.latency is 1e-7 s, which rounds to 0',
  );
});
