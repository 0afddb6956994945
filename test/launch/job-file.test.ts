import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ArrivalQueue } from '../../dist/src/launch/arrival-queue.js';
import { JobFile } from '../../dist/src/launch/job-file.js';
import { parseJobLine } from '../../dist/src/launch/job-line.js';
import { scratchFiles } from '../helpers/scratch-files.js';

const save = scratchFiles();

async function jobsOf(content) {
  const jobs = [];
  for await (const job of new JobFile(save(content)).jobs(new AbortController().signal)) jobs.push(job);
  return jobs.map(({ line, command }) => [line, command]);
}

describe('a line of a job file', () => {
  test.each([
    ['[threads=8 at=2.5] make', 8, 2.5],
    ['  [at=.5]make ', undefined, 0.5],
    ['[ Threads = 8, at=1e2 ] make', 8, 100],
    ['[threads=8,at=3]\tmake', 8, 3],
  ])('%s gives its options', (text, parallelism, at) => {
    expect(parseJobLine(text, 1, 'jobs')).toMatchObject({ command: 'make', parallelism, at });
  });

  test.each([
    ['[memory=8G timeout=2h] make', 8 * 2 ** 30, 7200],
    ['[ memory = 1.5 GiB, timeout=1h 30m ] make', 1.5 * 2 ** 30, 5400],
    ['[timeout=90 memory=512mb] make', 2 ** 29, 90],
    ['[memory=0 timeout=2H] make', 0, 7200],
  ])('%s gives its memory and timeout', (text, memory, timeout) => {
    expect(parseJobLine(text, 1, 'jobs')).toMatchObject({ command: 'make', memory, timeout });
  });

  test.each([
    '[ -f x ] && make',
    '[[ a = b ]] || make',
    '[ a=b ] && make',
    'echo [threads=2] # no',
    'echo \\\\',
  ])('%s is all command', (text) =>
    expect(parseJobLine(text, 1, 'jobs')).toEqual({ line: 1, text, command: text }),
  );

  test.each([
    ['[thread=8] make', '"thread=8" is not an option'],
    ['[threads=0] make', 'threads is "0"; expected a whole number'],
    ['[threads=2.5] make', 'threads is "2.5"'],
    ['[at=-1] make', 'at is "-1"; expected seconds'],
    ['[at=2,5] make', 'at is "2,5"'],
    ['[memory=8000] make', 'memory is "8000"; expected a size with its unit'],
    ['[memory=G] make', 'memory is "G"'],
    ['[memory=1,5G] make', 'memory is "1,5G"'],
    ['[timeout=0] make', 'timeout is "0"; expected a time above 0'],
    ['[timeout=1:30] make', 'timeout is "1:30"'],
    ['[at=] make', 'at is ""'],
    ['[at=1e99] make', 'at is "1e99"'],
    ['[at=1 at=2] make', 'at is given twice'],
    ['[threads=8 make', 'the options lack their closing bracket'],
    ['[threads=8] [at=1] make', 'the options go in one pair of brackets'],
    ['[threads=8] # make', 'no command follows'],
    ['rm -r \\', 'the line ends with a backslash'],
    ['a\0b', 'not a text file'],
  ])('%s is refused with its place', (text, cause) => {
    expect(() => parseJobLine(text, 7, 'jobs')).toThrow(`jobs:7: ${cause}`);
  });
});

describe('a job file', () => {
  const text = '# list\n\necho é\n  \nmake';
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');

  test.each([
    ['UTF-8', text],
    ['a byte-order mark and Windows line ends', `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`],
    ['carriage returns alone', `${text.replaceAll('\n', '\r')}\r`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
  ])('is read in %s', async (_form, content) => {
    expect(await jobsOf(content)).toEqual([
      [3, 'echo é'],
      [5, 'make'],
    ]);
  });

  test('keeps a character or a line break that straddles two reads', async () => {
    const filler = `#${'x'.repeat(65_534)}`;
    expect(await jobsOf(`${filler}\r\nmake`)).toEqual([[2, 'make']]);
    expect(await jobsOf(`${filler.slice(0, -1)}\né`)).toEqual([[2, 'é']]);
  });

  test('in a code page is refused, since a guess could name another file', async () => {
    await expect(jobsOf(Buffer.from('# é\nrm é', 'latin1'))).rejects.toThrow(
      ':2: the line is not valid UTF-8',
    );
  });

  test('that is saved while it is first read is refused', async () => {
    const path = save('a\nb\n');
    const jobs = new JobFile(path).jobs(new AbortController().signal);
    await jobs.next();
    writeFileSync(path, 'b\n');
    await jobs.next();
    await expect(jobs.next()).rejects.toThrow('changed while it was being read');
  });

  test('with an endless line is refused at the limit', async () => {
    await expect(jobsOf(`make\n${'x'.repeat(1e6)}`)).rejects.toThrow(':2: the line is longer than the limit');
  });
});

test('an endless list is read only so far ahead, and sorted by arrival and then by line', async () => {
  let line = 0;
  const endless = { next: async () => ({ value: { line: ++line, text: ':', arrival: line <= 2 ? 5 : 1 } }) };
  const queue = new ArrivalQueue(endless);
  await queue.fill();
  expect(line).toBe(10_000);
  expect([queue.pop().line, queue.pop().line]).toEqual([3, 4]);
  await queue.fill();
  expect(line).toBe(10_002);
});
