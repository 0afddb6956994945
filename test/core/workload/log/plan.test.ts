import { expect, test } from 'vitest';
import { planOfData } from '../../../../dist/src/shell/scenarios.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { swfOf } from './logs.js';

const save = scratchFiles();
const planLog = (rows, workload = {}, rest = {}) =>
  planOfData({
    system: { pools: [4] },
    workload: { trace: save(`id,submit,cpus,runtime\n${rows}`), ...workload },
    ...rest,
  });
const codesOf = ({ warnings }) =>
  warnings.map(({ code }) => code).filter((code) => /overload|skipped/.test(code));

const TWO_JOBS = '1,0,2,50\n2,100,4,25';

test('a log adds no INIT, FINAL or spread, but for those that the scenario gives', async () => {
  const { scenario } = await planLog(TWO_JOBS, { finalWork: 10 });
  expect(scenario.workload).toMatchObject({ initWork: 0, finalWork: 10, spread: 0 });
  expect((await planOfData(scenario)).scenario).toEqual(scenario);
});

test.each([
  [{}, 0.5, []],
  [{ initWork: 100 }, 1, ['overload']],
  [{ traceOptions: { load: 1 } }, 1, ['overload']],
  [{ traceOptions: { load: 0.99 } }, 0.99, []],
])('with %j the offered load is %f', async (workload, load, codes) => {
  const plan = await planLog(TWO_JOBS, workload);
  expect(plan.log.offeredLoad).toBeCloseTo(load, 9);
  expect(codesOf(plan)).toEqual(codes);
});

test('jobs that all arrive at once have no offered load', async () => {
  const plan = await planLog('1,5,4,50\n2,5,4,50');
  expect(plan.log.offeredLoad).toBeNull();
  expect(codesOf(plan)).toEqual([]);
});

test('skipped jobs are warned of with counts and reasons, but job steps and a chosen range are not', async () => {
  const { warnings } = await planLog(`${TWO_JOBS}\n3,200,8,5\n4,300,1,\n5,400,1,0`, {
    traceOptions: { oversize: 'skip' },
  });
  expect(warnings).toContainEqual({
    code: 'skipped-jobs',
    message: "the results leave out 3 of the log's 5 jobs (no run time: 2, larger than the machine: 1)",
  });
  expect(codesOf(await planLog(TWO_JOBS, { traceOptions: { maxJobs: 1 } }))).toEqual([]);
});

test("a log's seconds are converted to the scenario's unit of time, unless timeScale is given", async () => {
  const plan = await planLog(TWO_JOBS, {}, { timeUnit: 'ms' });
  expect([...plan.jobs.arrival]).toEqual([0, 100_000]);
  expect(plan.slowdownBoundTicks).toBe(10_000 * 1e6);
  expect((await planOfData(plan.scenario)).jobs.arrival).toEqual(plan.jobs.arrival);
  const scaled = await planLog(TWO_JOBS, { traceOptions: { timeScale: 2 } }, { timeUnit: 'ms' });
  expect([...scaled.jobs.arrival]).toEqual([0, 200]);
});

test('an option for tables is warned of when the log is SWF', async () => {
  const { warnings } = await planLog('', { trace: save(swfOf({})), traceOptions: { decimal: 'comma' } });
  expect(warnings).toContainEqual({ code: 'ignored-key', message: expect.stringContaining('decimal') });
});
