import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SACCT_COMMAND } from '../../../../dist/src/core/workload/log/foreign-formats.js';
import { ROOT } from '../../../helpers/cli.js';
import { scratchFolders } from '../../../helpers/scratch-files.js';
import { readLog } from './logs.js';

const newFolder = scratchFolders();
const page = readFileSync(`${ROOT}docs/job-logs.md`, 'utf8');

test("the manual's awk command turns a PBS accounting log into one that can be read", async () => {
  const cwd = newFolder();
  copyFileSync(`${ROOT}test/faults/log-pbs-accounting/jobs.txt`, join(cwd, 'accounting.log'));
  execFileSync('sh', ['-c', /^awk [^`]*/m.exec(page)[0]], { cwd });
  expect((await readLog(join(cwd, 'jobs.csv'))).summary).toMatchObject({ usedJobs: 3, totalWork: 31_380 });
});

test('the manual and the error messages give one sacct command', () => {
  expect(page.replaceAll(' \\\n  ', ' ').replace('2025-01-01', 'YYYY-MM-DD')).toContain(SACCT_COMMAND);
});
