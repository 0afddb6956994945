import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needs, SHARED, sharedFile } from '../../../helpers/needs.js';
import { machineOfLog, readLog } from './logs.js';

needs(SHARED);

const logFile = (name) => sharedFile(`data/swf/${name}`);

test.each(SHARED.isMet ? readdirSync(logFile('')) : [])('%s gives its known facts', async (name) => {
  const facts = JSON.parse(readFileSync(sharedFile('data/facts.json'), 'utf8'))[`swf/${name}`];
  const { jobs, summary } = await readLog(logFile(name));
  expect(summary).toMatchObject({
    lines: facts.lines,
    usedJobs: facts.usableJobs,
    totalWork: expect.closeTo(facts.work, 4),
  });
  expect(Math.max(...jobs.parallelism)).toBe(facts.largestJob);
  expect(jobs.arrival[0]).toBe(0);
  expect(jobs.arrival).toEqual(jobs.arrival.toSorted());
});

test('the machine of a log is known from its header and its largest job', async () => {
  expect(await machineOfLog(logFile('HPC2N-2002-excerpt.swf'))).toMatchObject({ statedProcessors: 240 });
  expect(await machineOfLog(logFile('accasim-crlf.swf'))).toEqual({ largestJob: 36 });
});
