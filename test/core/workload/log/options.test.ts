import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jobsOfLog } from '../../../../dist/src/core/workload/log/read-log.js';
import { nodePlatform } from '../../../../dist/src/shell/node-platform.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { readLog, rowsOf, swfOf } from './logs.js';

const save = scratchFiles();
const log = save(
  `; MaxProcs: 32\n${swfOf({ submit: 100, allocated: 2 }, { submit: 110, allocated: 16 }, { submit: 140, allocated: 4 })}`,
);

test('without options a second is a unit', async () => {
  expect(rowsOf(await jobsOfLog(log, undefined, 16, nodePlatform))).toEqual([
    [0, 2, 20],
    [10, 16, 160],
    [40, 4, 40],
  ]);
});

test('timeScale scales arrivals and work', async () => {
  const trace = await readLog(log, { timeScale: 0.5 });
  expect(rowsOf(trace)).toEqual([
    [0, 2, 10],
    [5, 16, 80],
    [20, 4, 20],
  ]);
  expect(trace.summary.totalWork).toBe(110);
});

test('a range starts at 0, and the other jobs are accounted for', async () => {
  const trace = await readLog(log, { firstJob: 1, maxJobs: 1 });
  expect(rowsOf(trace)).toEqual([[0, 16, 160]]);
  expect(trace.summary).toMatchObject({ lines: 3, skipped: { 'outside the range': 2 } });
});

test('a target load moves the arrivals and leaves the work', async () => {
  const { jobs, summary } = await readLog(log, { load: 0.5 }, 20);
  expect(summary.totalWork).toBe(220);
  expect([...jobs.arrival]).toEqual([0, expect.closeTo(5.5, 9), expect.closeTo(22, 9)]);
});

test.each([
  [{ firstJob: 3 }, 'firstJob'],
  [{ maxJobs: 1, load: 0.5 }, 'load'],
])('%j is refused under the key at fault', async (options, key) => {
  await expect(readLog(log, options)).rejects.toMatchObject({ key: `workload.traceOptions.${key}` });
});

test('a job past the latest time is refused with its line', async () => {
  await expect(readLog(log, { timeScale: 2e8 })).rejects.toThrow(/:4: .*latest time.*timeScale/);
});

describe('a job larger than the machine', () => {
  test('is an error that names the option and a machine that fits', async () => {
    await expect(readLog(log, {}, 8)).rejects.toThrow(
      /:3: .*oversize to clamp or skip.*system.processors: 32/,
    );
  });

  test('keeps its work when clamped', async () => {
    expect(rowsOf(await readLog(log, { oversize: 'clamp' }, 8))[1]).toEqual([10, 8, 160]);
  });

  test('is counted when skipped', async () => {
    const { summary } = await readLog(log, { oversize: 'skip' }, 8);
    expect(summary).toEqual({
      lines: 3,
      usedJobs: 2,
      skipped: { 'larger than the machine': 1 },
      totalWork: 60,
    });
  });

  test('does not matter outside the range', async () => {
    expect((await readLog(log, { firstJob: 2 }, 8)).jobs.count).toBe(1);
  });
});

test('reading again is not affected by what a caller did to the jobs, but sees a changed file', async () => {
  const file = save(swfOf({}));
  (await readLog(file)).jobs.work.fill(0);
  expect(rowsOf(await readLog(file))).toEqual([[0, 1, 10]]);
  writeFileSync(file, swfOf({ runTime: 500 }));
  expect(rowsOf(await readLog(file))).toEqual([[0, 1, 500]]);
});
