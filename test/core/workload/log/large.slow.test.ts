import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { numapool } from '../../../helpers/cli.js';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { readLog, swfLine } from './logs.js';

const save = scratchFiles();

test.each([
  ['SWF', '', (job) => swfLine({ id: job, submit: job, runTime: 3, allocated: 2 })],
  ['CSV', 'arrival,parallelism,run time\n', (job) => `${job},2,3`],
  ['sacct', 'JobID|Submit|NCPUS|Elapsed\n', (job) => `${job}|2025-03-03T08:00:00|2|00:00:03`],
])('500,000 jobs of %s are all read', async (_, header, lineOf) => {
  const file = save(header + Array.from({ length: 500_000 }, (_, job) => lineOf(job)).join('\n'));
  expect((await readLog(file)).summary).toEqual({
    lines: 500_000,
    usedJobs: 500_000,
    skipped: {},
    totalWork: 3e6,
  });
});

test('a log too large for the heap is refused, with the remedy', async () => {
  const trace = save(`submit,cpus,runtime\n${'0,1,1\n'.repeat(2_000_000)}`);
  const scenario = save(JSON.stringify({ system: { poolSize: 30 }, workload: { trace } }));
  const { code, stderr } = await numapool(['check', scenario], {
    env: { NODE_OPTIONS: '--max-old-space-size=200' },
  });
  expect(code).toBe(2);
  expect(stderr).toMatch(/2,000,001 lines.*--max-old-space-size=/);
});

test('a file that unpacks to too much is refused', async () => {
  const packed = Buffer.concat(new Array(300).fill(gzipSync(Buffer.alloc(2 ** 20))));
  await expect(readLog(save(packed))).rejects.toThrow('limit of 256 MiB');
});
