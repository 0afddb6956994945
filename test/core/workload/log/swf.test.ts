import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packageFile } from '../../../../dist/src/shell/files/package-files.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { machineOfLog, readLog, rowsOf, swfLine, swfOf } from './logs.js';

const save = scratchFiles();
const read = (content, options) => readLog(save(content), options);

test('work is run time times processors, whatever the status', async () => {
  const log = swfOf({ runTime: 2.5, allocated: 4, status: 0 }, { submit: 7, allocated: 3, status: 5 });
  expect(rowsOf(await read(log))).toEqual([
    [0, 4, 10],
    [7, 3, 30],
  ]);
  expect(rowsOf(await read(gzipSync(log)))).toEqual([
    [0, 4, 10],
    [7, 3, 30],
  ]);
});

test('epoch times are sorted and start at 0, with equal ones in the order of the log', async () => {
  const trace = await read(
    swfOf({ submit: 1.7e9 + 5, allocated: 3 }, { submit: 1.7e9, allocated: 2 }, { submit: 1.7e9 }),
  );
  expect(rowsOf(trace)).toEqual([
    [0, 2, 20],
    [0, 1, 10],
    [5, 3, 30],
  ]);
  expect(trace.notes.join()).toContain('sorted');
});

test('every record is used or counted under a reason, and titles are not records', async () => {
  const records = swfOf(
    {},
    { runTime: 0 },
    { runTime: -1 },
    { allocated: -1 },
    { submit: -1 },
    { runTime: 'x' },
  );
  const { summary, notes } = await read(`2024 export\n; Note: a, b\n\n${records}7 20 -1 10 1`);
  expect(summary).toEqual({
    lines: 7,
    usedJobs: 1,
    skipped: { 'no run time': 2, 'no processors': 1, 'no arrival time': 1, malformed: 2 },
    totalWork: 10,
  });
  expect(notes).toEqual(['Skipped 2 malformed lines, starting with line 9: field 4 is "x", not a number.']);
});

test('requested processors stand in where none are recorded as allocated', async () => {
  const trace = await read(swfOf({ allocated: -1, requested: 8 }, { allocated: 2, requested: 8 }));
  expect(rowsOf(trace)).toEqual([
    [0, 8, 80],
    [0, 2, 20],
  ]);
});

test('the bursts of a preempted job count once, with or without a line for the whole', async () => {
  const bursts = (id) => [
    { id, runTime: 4, status: 2 },
    { id, submit: -1, runTime: 6, status: 3 },
  ];
  const trace = await read(swfOf(...bursts(1), ...bursts(2), { id: 2, runTime: 11 }));
  expect(rowsOf(trace)).toEqual([
    [0, 1, 10],
    [0, 1, 11],
  ]);
  expect(trace.summary).toMatchObject({ lines: 5, skipped: { 'part of another job': 3 } });
});

test('a comment that names columns does not make a log CSV', async () => {
  expect(rowsOf(await read(`; job, submit, processors, run time\n${swfOf({})}`))).toEqual([[0, 1, 10]]);
});

test('MaxProcs comes before MaxNodes', async () => {
  expect(await machineOfLog(save(`; MaxProcs: 64 (32 32)\n; MaxNodes: 8\n${swfOf({})}`))).toEqual({
    statedProcessors: 64,
    largestJob: 1,
  });
  expect(await machineOfLog(save(`; MaxProcs: -1\n; MaxNodes: 8\n${swfOf({})}`))).toEqual({
    statedProcessors: 8,
    largestJob: 1,
  });
});

test('records that stop after the status are read when the format is given', async () => {
  const short = save(swfLine({}).split(' ').slice(0, 11).join(' '));
  await expect(readLog(short)).rejects.toThrow(':1: not a job log');
  expect(rowsOf(await readLog(short, { format: 'swf' }))).toEqual([[0, 1, 10]]);
});

test('the example log has 400 records', async () => {
  const { summary } = await readLog(packageFile('scenarios/logs/synthetic.swf'), {}, 48);
  expect(summary).toMatchObject({ lines: 400, usedJobs: 392, skipped: { 'no run time': 8 } });
});
