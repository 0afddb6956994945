import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LaunchLog } from '../../dist/src/launch/log/launch-log.js';
import { HEADER, rowOf } from '../../dist/src/launch/log/rows.js';
import { LINUX, needs } from '../helpers/needs.js';
import { scratchFiles } from '../helpers/scratch-files.js';

const save = scratchFiles();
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

  test('runs again the very line that failed, among equal lines', async () => {
    const jobs = [ended(1, 'a', 1), ended(2, 'a'), ended(3, 'a')];
    const log = await LaunchLog.open(save(`${HEADER}\n${jobs.map(rowOf).join('')}`), true);
    log.close();
    for (const job of jobs) log.history.reserve(job);
    expect(jobs.map((job) => log.history.hasSucceeded(job))).toEqual([false, true, true]);
  });
});
