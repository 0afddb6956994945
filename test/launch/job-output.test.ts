import { readdirSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { liveProcess } from '../../dist/src/launch/processes/process-table.js';
import { LINUX, needs } from '../helpers/needs.js';
import { launchFolders, ONE_PROCESSOR } from './launching.js';

needs(LINUX);

const newFolder = launchFolders();
const IN_TURN = 'launch jobs --scenario one.yaml --log log.csv';
const statuses = (rows) => rows().map(({ exit_status }) => exit_status);

describe('a job', () => {
  test('keeps its processor until its background processes have ended', async () => {
    const { run, read } = newFolder({
      ...ONE_PROCESSOR,
      jobs: [
        '(sleep 0.6; echo late) &',
        '(timeout 9 sh -c "sleep 0.1; echo silent >>order" &) >/dev/null 2>&1',
        'setsid sh -c "sleep 0.1; echo detached >>order; echo detached" &',
        'echo last >>order',
      ],
    });
    const { code, stdout, stderr } = await run(IN_TURN);
    expect([code, stdout, read('order')]).toEqual([0, 'late\ndetached\n', 'silent\ndetached\nlast\n']);
    expect(stderr).toMatch(/jobs:1: .* waits only for a background process.*setsid PROGRAM >FILE 2>&1 &/);
  });

  test('may start a daemon, which outlives the launch and does not hold its log', async () => {
    const { run, read, write } = newFolder({
      jobs: 'setsid sh daemon >daemon.log 2>&1 &',
      daemon: 'echo $$ >id; for i in $(seq 600); do [ -e stop ] || sleep 0.1; done',
    });
    expect((await run('launch jobs --log log.csv')).code).toBe(0);
    expect((await run('launch jobs --log log.csv --resume')).code).toBe(0);
    expect(liveProcess(Number(read('id')))).toBeDefined();
    write('stop', '');
    await vi.waitUntil(() => !liveProcess(Number(read('id'))), 60_000);
  });
});

describe("a job's output", () => {
  const numbers = Array.from({ length: 90_000 }, (_, index) => `${index + 1}\n`).join('');

  test('survives streams that are opened by name, and the loss of TMPDIR', async () => {
    const { inShell } = newFolder({
      ...ONE_PROCESSOR,
      jobs: [
        'echo a; echo b >/dev/stdout; echo c | tee /dev/stdout; echo d >/dev/stderr; echo e >/dev/stderr',
        'seq 90000; rm -r "$TMPDIR"',
        'seq 90000',
      ],
    });
    const { code, stdout, stderr } = await inShell(`mkdir scratch; TMPDIR=scratch numapool ${IN_TURN}`);
    expect([code, stdout === `a\nb\nc\nc\n${numbers}${numbers}`]).toEqual([0, true]);
    expect(stderr).toContain('d\ne\n');
  });

  test("can be followed in a folder, beside an earlier run's", async () => {
    const { begin, read, write, folder } = newFolder({
      jobs: 'echo so far; until [ -e go ]; do sleep 0.02; done',
      '1.err': 'earlier',
    });
    const { done } = begin('launch jobs --output-dir .');
    await vi.waitUntil(() => read('1.2.out') === 'so far\n', 60_000);
    write('go', '');
    expect((await done).stderr).toContain('as in 1.2.out');
    expect(read('1.err')).toBe('earlier');
    expect(readdirSync(folder).sort()).toEqual(['1.2.err', '1.2.out', '1.err', 'go', 'jobs']);
  });

  // A limit on the size of files stands in for a full disk.
  test.each([
    ['TMPDIR', 'seq 90000', '>/dev/null', "cannot hold the jobs' output"],
    ['--output-dir', 'seq 9000', '--output-dir out', 'out/1.out: cannot be written'],
    ['a file for standard output', 'seq 9000', '>printed', 'standard output: '],
    ['a full device', 'echo a', '>/dev/full', 'standard output: the disk is full'],
  ])('that %s cuts short fails the job and the launch', async (_where, job, words, message) => {
    const { inShell, rows } = newFolder({ ...ONE_PROCESSOR, jobs: [job, '[at=30] true'] });
    const { code, stderr } = await inShell(`ulimit -f 16; numapool ${IN_TURN} --retries 1 ${words}`);
    expect([code, statuses(rows)]).toEqual([1, ['143']]);
    expect(stderr).toContain(message);
  });

  test('that a closed pipe loses fails the job and the launch', async () => {
    const { begin, rows } = newFolder({ ...ONE_PROCESSOR, jobs: ['echo lost', '[at=30] true'] });
    const { child, done } = begin(IN_TURN);
    child.stdout.destroy();
    const { code, stderr } = await done;
    expect([code, statuses(rows)]).toEqual([1, ['143']]);
    expect(stderr).toContain('standard output: its reader has closed it');
  });
});

test.each([0, 14])('running out of descriptors, with %i left, is a clear error', async (left) => {
  const { inShell } = newFolder({
    jobs: 'true',
    'greedy.mjs': [
      "import { closeSync, openSync } from 'node:fs';",
      'const taken = [];',
      "try { for (;;) taken.push(openSync('/dev/null')); } catch {}",
      `taken.slice(0, ${left}).forEach((descriptor) => closeSync(descriptor));`,
      'export const home = () => 0;',
    ],
  });
  const { code, stderr } = await inShell('ulimit -n 256; numapool launch jobs --policy greedy.mjs');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^(note: numactl .*\n)?numapool: .*too many open files.*ulimit -n\n$/),
  ]);
});

test('too few descriptors even to load the command is a clear error', async () => {
  const { code, stderr } = await newFolder({ jobs: ['true'] }).inShell('ulimit -n 24; numapool launch jobs');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^(note: numactl .*\n)?numapool: .*too many open files.*ulimit -n\n$/),
  ]);
});
