/** What a job takes over from the launcher. */
import { getPriority } from 'node:os';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { jobEnvironment } from '../../dist/src/launch/environment.js';
import { AUTOGROUPS, DASH, LINUX, needs, UTIL_LINUX } from '../helpers/needs.js';
import { NUMAPOOL } from '../helpers/terminal.js';
import { launchFolders } from './launching.js';

needs(LINUX);
afterEach(() => vi.unstubAllEnvs());

const newFolder = launchFolders();

describe('exported functions, and variables with unusual names,', () => {
  needs(DASH);
  const VALUE = `4g "it's"\n$HOME \\c #`;
  const exported = { 'BASH_FUNC_use%%': '() {  export VERSION=$1\n}', 'app.heap-size': VALUE };

  test('reach jobs under bash, with nothing left of how they came', async () => {
    const { run } = newFolder({ jobs: 'use 2; echo $VERSION; printenv app.heap-size; ! env | grep CARRIED' });
    const { code, stdout, stderr } = await run('launch jobs --shell bash', exported);
    expect([code, stdout]).toEqual([0, `2\n${VALUE}\n`]);
    expect(stderr).not.toContain('drops');
  });

  test('reach the program that calibrate times', async () => {
    const { run, read } = newFolder({ show: 'use 2; echo $VERSION >seen' });
    await run('calibrate --threads 1 --rounds 2 --no-copies -- bash show', exported);
    expect(read('seen')).toBe('2\n');
  });

  test('are named under dash, where a call is refused unless the line may define the function', async () => {
    const { run } = newFolder({
      jobs: ['echo use', '. ./own; use'],
      own: 'use() { :; }',
      calls: 'use 2; echo ran',
    });
    expect(await run('launch jobs --shell dash', exported)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/jobs do not get app.heap-size.*use.*add --shell bash/),
    });
    expect(await run('launch calls --shell dash', exported)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('calls:1: dash does not get the exported function "use"'),
    });
  });
});

test.each([
  ['OMP_PROC_BIND', 'false', true],
  ['OMP_PROC_BIND', ' FALSE', true],
  ['OMP_PROC_BIND', 'spread', false],
  ['KMP_AFFINITY', 'disabled', true],
  ['KMP_AFFINITY', 'verbose, none', true],
  ['KMP_AFFINITY', 'norespect,none', false],
  ['KMP_AFFINITY', 'granularity=fine,compact,1,0', false],
  ['JULIA_EXCLUSIVE', '0', true],
  ['JULIA_EXCLUSIVE', '1', false],
])('%s=%s is kept: %s', (name, value, isKept) => {
  vi.stubEnv(name, value);
  const notes = [];
  expect(jobEnvironment((text) => notes.push(text))[name]).toBe(isKept ? value : undefined);
  expect(notes.join().includes(name)).toBe(!isKept);
});

describe("a job's session", () => {
  needs(AUTOGROUPS);
  needs(UTIL_LINUX);

  test.each([
    ['nice -n 7', Math.min(19, getPriority() + 7)],
    ['chrt --idle 0', 19],
  ])('gives way under %s', async (prefix, nice) => {
    const job = `until grep 'nice ${nice}$' /proc/self/autogroup; do sleep 0.05; done`;
    const { inShell } = newFolder({ jobs: [job, job] });
    const { stdout } = await inShell(`${prefix} ${NUMAPOOL} launch jobs --timeout 60s`);
    expect(stdout.match(/nice \d+/g)).toEqual(Array(2).fill(`nice ${nice}`));
  });
});
