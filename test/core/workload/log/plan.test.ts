import { describe, expect, test } from 'vitest';
import { planOfData } from '../../../../dist/src/shell/scenarios.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { ENGINES, simulate } from '../../../helpers/simulate.js';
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

test.each([
  [
    { initWork: 0.5, finalWork: 0.5, spread: 1 },
    'warnings',
    /initWork, .*finalWork and .*spread can add 5.3%/,
  ],
  [{ finalWork: 0.75 }, 'notes', /workload.finalWork can add 2.0%/],
])('a log with %j says under its %s what that adds', async (workload, kind, words) => {
  expect(JSON.stringify((await planLog(TWO_JOBS, workload))[kind])).toMatch(words);
  expect(JSON.stringify((await planLog(TWO_JOBS))[kind])).not.toContain('can add');
});

test.each([
  ['num_cpus_req,num_cpus_alloc', 2],
  ['AllocatedCores,cpus_req', 1],
  ['cpus_per_task,nprocs_used', 2],
  ['num_gpus_alloc,Requested cores', 2],
  ['num_nodes_alloc,num_gpus_alloc', 2],
])('of the columns %s, number %d counts the processors', async (headings, count) => {
  const { jobs } = await planLog('', { trace: save(`submit,runtime,${headings}\n0,10,1,2\n`) });
  expect([...jobs.parallelism]).toEqual([count]);
});

describe('a column of bandwidths', () => {
  const LIMITED = { system: { pools: [4], bandwidth: 10 }, policy: { inPool: 'fluid' } };
  const logOf = (cells, heading = 'bandwidth') =>
    save([`submit;cpus;runtime;${heading}`, ...cells.map((cell, job) => `${job};2;10;${cell}`)].join('\n'));
  const planCells = (cells, workload, rest = LIMITED) =>
    planLog('', { trace: logOf(cells), ...workload }, rest);

  test("gives each job its own, or else the workload's", async () => {
    const { jobs, notes, warnings } = await planCells(['2,5', '', '0', 'n/a', '-1'], { bandwidth: 7 });
    expect([...jobs.bandwidth]).toEqual([2.5, 7, 0, 7, 7]);
    expect(notes).toContain('It is empty for 3 jobs, so 7 is used there.');
    expect(warnings.map(({ code }) => code)).not.toContain('ignored-key');
  });

  test.each([['Bandwidth (GB/s)'], ['bandwidth_GB/s'], ['mem_bw'], ['Last', { bandwidth: 'last' }]])(
    'may be headed %s',
    async (heading, columns) => {
      const { jobs } = await planCells([], { trace: logOf([3], heading), traceOptions: { columns } });
      expect([...jobs.bandwidth]).toEqual([3]);
    },
  );

  test('follows its jobs when they are sorted, skipped and chosen', async () => {
    const trace = save('submit,cpus,runtime,bandwidth\n9,1,5,1\n0,1,5,2\n1,1,0,x\n2,8,5,4\n3,1,5,5\n');
    const { jobs } = await planCells([], { trace, traceOptions: { firstJob: 1, oversize: 'skip' } });
    expect([...jobs.bandwidth]).toEqual([5, 1]);
  });

  test('gives the result of the same jobs in a list, on every engine', async () => {
    const { scenario } = await planCells([9, 0, 3]);
    const jobs = [9, 0, 3].map((bandwidth, arrival) => ({ arrival, parallelism: 2, work: 20, bandwidth }));
    const listed = await simulate({ ...LIMITED, workload: { jobs, initWork: 0, finalWork: 0, spread: 0 } });
    expect(listed.metrics.processorTime.memoryStall).toBeGreaterThan(0);
    for (const [, options] of ENGINES) expect((await simulate(scenario, options)).jobs).toEqual(listed.jobs);
  });

  test.each([
    ['high', /:3: "high" under "bandwidth" is not a bandwidth/],
    ['-4', /:3: "-4" under/],
    ['1,250', /:3: "1,250" can be read in two ways/],
  ])('that holds %s is refused only where it would be used', async (cell, message) => {
    await expect(planCells([1, cell])).rejects.toThrow(message);
    const { log, notes } = await planCells([1, cell], {}, {});
    expect(log.usedJobs).toBe(2);
    expect(notes.join()).toContain('has no effect without system.bandwidth');
  });

  test('needs fluid pools, and leaves workload.bandwidth nothing to do', async () => {
    await expect(planCells([1], {}, { system: LIMITED.system })).rejects.toThrow('Set policy.inPool: fluid');
    const { warnings } = await planCells([1], { bandwidth: 2 });
    expect(warnings).toContainEqual({ code: 'ignored-key', message: expect.stringContaining('every job') });
  });
});
