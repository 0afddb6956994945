import { readFileSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { History } from '../../dist/src/launch/log/history.js';
import { LaunchLog } from '../../dist/src/launch/log/launch-log.js';
import { HEADER, rowOf } from '../../dist/src/launch/log/rows.js';
import { LINUX, needs, TWO_CPUS, UTIL_LINUX } from '../helpers/needs.js';
import { scratchFiles } from '../helpers/scratch-files.js';
import { launchFolders } from './launching.js';

const save = scratchFiles();
const newFolder = launchFolders();
const ended = (line, text, status = 0) => ({
  ...{ line, text, status, arrival: 0, start: 0, end: line, work: 1 },
  ...{ parallelism: 2, threads: 2, pools: [0, 1], cpuSeconds: 1 },
});

describe('a resumed log', () => {
  needs(LINUX);

  test('keeps its whole rows and takes new ones, wherever the last was cut', async () => {
    const first = `${HEADER}\n${rowOf(ended(1, 'a'))}`;
    const job = ended(2, 'echo "é",0123456789abcdef');
    const row = Buffer.from(rowOf(job));
    for (let kept = 0; kept <= row.length; kept++) {
      const file = save(Buffer.concat([Buffer.from(first), row.subarray(0, kept)]));
      const log = await LaunchLog.open(file, true);
      log.append(ended(3, 'c'));
      log.close();
      const isWhole = kept >= row.length - 1;
      expect(log.history.hasSucceeded(job)).toBe(isWhole);
      expect(readFileSync(file, 'utf8')).toBe(`${first}${isWhole ? row : ''}${rowOf(ended(3, 'c'))}`);
    }
  });

  test.each(['1,2,3\n', `1,2,3\n${rowOf(ended(2, 'b'))}`])(
    'is left as it is if a row is damaged',
    async (rows) => {
      const file = save(`${HEADER}\n${rows}`);
      await expect(LaunchLog.open(file, true)).rejects.toThrow(':2: the row is damaged');
      expect(readFileSync(file, 'utf8')).toBe(`${HEADER}\n${rows}`);
    },
  );

  test.each([
    ['plain', 'false'],
    ['a "quoted", text', 'false'],
    ['plain', '"x", y'],
    ['"a","b"', '"x", y'],
  ])(
    'takes no failure for a success where the torn row of %s was joined to that of %s',
    async (first, second) => {
      const [torn, failed] = [rowOf(ended(1, first)), ended(2, second, 3)];
      for (let kept = 2; kept < torn.length; kept++) {
        const history = await History.read(
          save(`${HEADER}\n${torn.slice(0, kept)}${rowOf(failed)}${rowOf(ended(3, 'c'))}`),
        );
        expect([
          history.hasSucceeded(failed),
          history.hasSucceeded(ended(3, 'c')),
          history.joinedLines,
        ]).toEqual([false, true, [2]]);
      }
    },
  );

  test.each(['\n', '\r\n', '\r'])(
    'is read whole when it is long, and its lines end in %j',
    async (lineEnd) => {
      const jobs = Array.from({ length: 9 }, (_, index) =>
        ended(index + 1, `${index} ${'é"'.repeat(40_000)}`),
      );
      const history = await History.read(
        save(`${HEADER}\n${jobs.map(rowOf).join('')}`.replaceAll('\n', lineEnd)),
      );
      expect(jobs.map((job) => history.hasSucceeded(job))).toEqual(Array(9).fill(true));
    },
  );

  test('is read through the descriptor that locks it, and not opened again', async () => {
    const file = save(`${HEADER}\n${rowOf(ended(1, 'a'))}`);
    // The file is open by the time that the call returns.
    const opening = LaunchLog.open(file, true);
    renameSync(save(`${HEADER}\n`), file);
    const log = await opening;
    log.close();
    expect(log.history.hasSucceeded(ended(1, 'a'))).toBe(true);
  });

  test('runs again the very line that failed, among equal lines', async () => {
    const jobs = [ended(1, 'a', 1), ended(2, 'a'), ended(3, 'a')];
    const log = await LaunchLog.open(save(`${HEADER}\n${jobs.map(rowOf).join('')}`), true);
    log.close();
    for (const job of jobs) log.history.reserve(job);
    expect(jobs.map((job) => log.history.hasSucceeded(job))).toEqual([false, true, true]);
  });
});

describe('a log whose disk is full for a moment', () => {
  needs(UTIL_LINUX);
  needs(TWO_CPUS);

  test('gets the rest of a torn row before the next, so the job that failed runs again', async () => {
    // A limit on the size of the launcher's files stands for the disk.
    const limit = (size) => `prlimit --pid $(cut -d' ' -f4 /proc/$PPID/stat) --fsize=${size}:`;
    const { run, rows, read } = newFolder({
      'two.yaml': 'system: { pools: [2] }',
      jobs: [
        `until [ -e full ]; do sleep 0.05; done # ${'x'.repeat(200)}`,
        `echo >>runs; [ -e full ] && exit; ${limit(200)}; touch full; ` +
          `until [ $(wc -c <log.csv) = 200 ]; do sleep 0.05; done; ${limit('unlimited')}; exit 3`,
      ],
    });
    const { code, stderr } = await run('launch jobs --scenario two.yaml --log log.csv');
    expect([code, stderr]).toEqual([1, expect.stringContaining('log.csv: cannot be written')]);
    expect(rows().map((row) => `${row.line}:${row.exit_status}`)).toEqual(['1:0', '2:3']);
    expect((await run('launch jobs --log log.csv --resume')).code).toBe(0);
    expect([read('runs'), rows().length]).toEqual(['\n\n', 3]);
  });
});

describe('a log as a workload', () => {
  // Each row is a line of the list, its text, its status, and when it arrived and ended.
  test.each([
    ['a failure that was resumed on another line', 2, ['1 a 1 0 1', '2 b 0 0 2', '5 a 0 2 3']],
    ['a failure that moved twice', 1, ['1 a 1 0 1', '2 a 1 1 2', '3 a 0 2 3']],
    ['equal failures that all moved', 2, ['1 a 1 0 1', '2 a 1 0 2', '3 a 0 2 3', '2 a 0 2 4']],
    ['a new job that ended before the resumed one', 2, ['1 a 1 0 1', '1 b 0 1.5 2', '2 a 0 1 3']],
    ['a failure that moved up in a pipe', 2, ['1 b 0 0 1', '2 a 1 0 2', '1 a 0 2.1 3']],
    ['a failure that was resumed beside a new copy', 2, ['1 a 1 0 1', '2 a 0 1 2', '3 a 0 1 3']],
    ['equal lines of one launch', 3, ['1 a 1 0 1', '2 a 1 0 2', '3 a 0 0 3']],
    ['equal lines that came through one pipe', 2, ['1 a 1 0 1', '2 a 0 1.5 2']],
  ])('with %s has %i job(s)', async (_what, jobs, attempts) => {
    const rows = attempts.map((attempt) => {
      const [line, text, status, arrival, end] = attempt.split(' ');
      return rowOf({ ...ended(line, text, status), arrival: +arrival, start: +arrival, end: +end });
    });
    const { run } = newFolder({
      'log.csv': `${HEADER}\n${rows.join('')}`,
      'replay.yaml': 'system: { pools: [2] }\nworkload: { trace: log.csv }',
    });
    expect(JSON.parse((await run('check replay.yaml --json')).stdout).trace.usedJobs).toBe(jobs);
  });
});
