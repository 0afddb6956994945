import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_TIME } from '../../../../dist/src/core/kernel/ticks.js';
import { InputError } from '../../../../dist/src/core/support/errors.js';
import { fuzz } from '../../../helpers/damage.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { readLog, swfOf } from './logs.js';

const save = scratchFiles();
const SWF = `; MaxProcs: 8\n${swfOf({}, { submit: 5, status: 2 }, { id: 2, status: 3 }, { submit: 9, allocated: 8 })}`;
const packed = gzipSync(SWF);

test.each([
  ['SWF', SWF],
  ['CSV', 'arrival,parallelism,work\n0,4,10.5\n"1,200.5",2,7\n3,1,8\n'],
  ['spreadsheet CSV', 'Jobs;;\nSubmit;CPUs;Elapsed (s)\n31.01.2024 10:00;4;1,5\n01.02.2024;2;01:00:00\n'],
  [
    'sacct',
    'JobID|JobName|Submit|AllocTRES|Elapsed\n7|"a|2025-03-03T08:00:00|cpu=1K|1h 3m\n7.0|b|c|20250303|cpu=2|01:00\n',
  ],
  [
    'columns',
    'Submit Start  End NCPUS\n------ ----- ---- -----\n     0     5   90     2\n    10    20  100     4\n',
  ],
  [
    'gzip',
    packed,
    fc.tuple(fc.nat(packed.length - 1), fc.nat(255)).map(([at, byte]) => packed.with(at, byte)),
  ],
  ['bytes', SWF, fc.uint8Array({ maxLength: 200 })],
])('damaged %s ends in sound jobs or a clear error', async (_, intact, contents) => {
  const read = async (file) => {
    const { jobs, summary } = await readLog(file, { oversize: 'clamp' }, 8);
    expect(summary.lines).toBe(Object.values(summary.skipped).reduce((a, b) => a + b, jobs.count));
    expect(jobs.arrival[0]).toBe(0);
    expect(jobs.arrival.every((time, job) => time >= (jobs.arrival[job - 1] ?? 0) && time <= MAX_TIME)).toBe(
      true,
    );
    expect(jobs.parallelism.every((threads) => threads >= 1 && threads <= 8)).toBe(true);
    expect(jobs.work.every((work) => work > 0 && Number.isFinite(work))).toBe(true);
  };
  await fuzz(intact, save, read, contents);
});

test.each([
  ['nothing', '', 'not a job log'],
  ['no usable job', swfOf({ runTime: 0 }), 'no usable job (no run time: 1 line)'],
  ['a cut gzip stream', packed.subarray(0, 30), 'a damaged gzip file'],
  ['too many lines', '\n'.repeat(5_000_001), 'limit of 5,000,000'],
  ['too long a line', `${SWF}${'1'.repeat(2 ** 20 + 1)}`, ':6: a line longer'],
  ['a workbook', 'PK\x03\x04', 'save the sheet as CSV'],
])('a file that holds %s is refused', async (_, content, message) => {
  const error = await readLog(save(content)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('a missing file is named', async () => {
  await expect(readLog('absent.swf')).rejects.toThrow('absent.swf: cannot be read: no such file');
});
