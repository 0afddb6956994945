import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { unbound } from '../../dist/src/launch/binding.js';
import { JobFile } from '../../dist/src/launch/job-file.js';
import { formatSize } from '../../dist/src/launch/job-options.js';
import { Launch } from '../../dist/src/launch/launch.js';
import { launchLayoutOf, requireLinux } from '../../dist/src/launch/layout.js';
import { Placer } from '../../dist/src/launch/placer.js';
import { findProgram, LINUX, needs } from '../helpers/needs.js';
import { fixturesOf } from '../released/fixtures.js';
import { launchFolders, ONE_PROCESSOR } from './launching.js';

const newFolder = launchFolders();

describe('launch', () => {
  needs(LINUX);

  test('runs every job in order of arrival, past a failure, and logs a workload', async () => {
    const quoted = `printf '%s\\n' "a, 'b'" | cat; echo warned >&2`;
    const { run, rows, folder } = newFolder({
      ...ONE_PROCESSOR,
      jobs: [
        `[threads=4 at=0.2] threads=own; echo {threads} \${threads} $OMP_NUM_THREADS $NUMAPOOL_THREADS $NUMAPOOL_POOLS`,
        quoted,
        '=nothing 2>/dev/null',
        'cat; echo read nothing',
      ],
      'replay.yaml': 'system: { pools: [1] }\nworkload: { trace: log.csv }',
    });
    const { code, stdout, stderr } = await run('launch jobs --scenario one.yaml --log log.csv');
    expect(stdout).toBe("a, 'b'\nread nothing\n1 own 1 1 0\n");
    expect(stderr).toContain('warned\n');
    expect(stderr).toContain('jobs:1: the pools have 1 processor');
    expect(stderr).toContain('jobs:3: "=nothing 2>/dev/null" failed with exit status 127');
    expect(code).toBe(1);

    const log = rows();
    expect(log.map((row) => [row.line, row.exit_status, row.threads, row.pools].join())).toEqual([
      '2,0,1,0',
      '3,127,1,0',
      '4,0,1,0',
      '1,0,1,0',
    ]);
    expect(log.slice(0, 2).map(({ command }) => command)).toEqual([quoted, "'=nothing 2>/dev/null"]);
    expect(Number(log[3].start)).toBeGreaterThanOrEqual(0.2);
    for (const [index, row] of log.slice(1).entries())
      expect(+row.start).toBeGreaterThanOrEqual(+log[index].end);
    expect(JSON.parse((await run('check replay.yaml --json')).stdout).trace.usedJobs).toBe(4);
    expect(readdirSync(folder).sort()).toEqual(['jobs', 'log.csv', 'one.yaml', 'replay.yaml']);
  });

  test('starts a line of standard input before the next is written, and stops reading at a bad one', async () => {
    const { child, output, done } = newFolder().begin('launch -');
    child.stdin.write('echo first\n');
    await vi.waitUntil(() => output.stdout === 'first\n', 60_000);
    child.stdin.write('echo second\n[at=x] echo third\necho fourth\n');
    expect(await done).toMatchObject({ code: 2, stdout: 'first\nsecond\n' });
    expect(output.stderr).toContain('standard input:3: at is "x"');
  });

  test.each(['jobs', '- <jobs'])(
    'runs each job of a long list once, though %s is saved meanwhile',
    async (source) => {
      const numbers = Array.from({ length: 100 }, (_, job) => job + 1);
      const lines = numbers.map((job) =>
        `echo ${job}${job === 2 ? '; cat edited >jobs' : ''} #`.padEnd(100_000, 'x'),
      );
      const { inShell } = newFolder({ ...ONE_PROCESSOR, jobs: lines, edited: ['# new', ...lines.slice(5)] });
      const { code, stdout, stderr } = await inShell(`numapool launch ${source} --scenario one.yaml`);
      expect([code, stdout]).toEqual([0, `${numbers.join('\n')}\n`]);
      expect(stderr).toContain('has changed since the launch began');
    },
  );

  test.each(['', '--dry-run'])(
    'notes the first line that is not told of its fewer threads %s',
    async (flag) => {
      const told = ['echo {threads}', 'echo $OMP_NUM_THREADS', '[threads=1] echo'];
      const { inShell } = newFolder({
        ...ONE_PROCESSOR,
        jobs: flag ? ['echo 16'] : [...told, 'echo 16', 'echo 16'],
      });
      const { stderr } = await inShell(`numapool launch jobs --threads 16 --scenario one.yaml ${flag}`);
      expect(stderr.match(/jobs:.*has no \{threads\}/g)).toEqual([
        `jobs:${flag ? 1 : 4}: the job wants 16 threads and gets 1, but its line has no {threads}`,
      ]);
    },
  );

  test('resumes an edited list with only what has not succeeded', async () => {
    const { run, write, rows } = newFolder({ jobs: ['echo a', 'exit 3', 'echo c'] });
    await run('launch jobs --log log.csv');
    write('jobs', ['echo new', 'echo a', 'echo c', 'echo a']);
    const { code, stdout, stderr } = await run('launch jobs --log log.csv --resume');
    expect([code, stdout.split('\n').sort()]).toEqual([0, ['', 'a', 'new']]);
    expect(stderr).toContain('2 jobs ran, and none failed; 2 others had succeeded before');
    const log = rows();
    expect(Number(log[3].arrival)).toBe(Math.max(...log.slice(0, 3).map(({ end }) => Number(end))));
  });

  test('resumes a log of 0.2.0, which is a workload of four jobs before and after', async () => {
    const stored = (name) => readFileSync(join(fixturesOf('0.2.0'), name), 'utf8');
    const { run, read, rows } = newFolder({
      jobs: stored('jobs.txt'),
      'log.csv': stored('launch.csv'),
      'replay.yaml': 'system: { pools: [2] }\nworkload: { trace: log.csv }',
    });
    const trace = async () => JSON.parse((await run('check replay.yaml --json')).stdout).trace;
    expect((await trace()).usedJobs).toBe(4);
    expect((await run('launch jobs --log log.csv --resume --retries 1')).code).toBe(1);
    expect(read('log.csv').startsWith(stored('launch.csv'))).toBe(true);
    expect(rows().map(({ line }) => line)).toEqual(['1', '2', '3', '4', '3', '3']);
    expect(await trace()).toMatchObject({ usedJobs: 4, skipped: { 'earlier attempt': 2 } });
  });

  test('resumes a log of 0.3.0, with its retries and its time limits', async () => {
    const stored = (name) => readFileSync(join(fixturesOf('0.3.0'), name), 'utf8');
    const { run, read, rows } = newFolder({ jobs: stored('jobs.txt'), 'log.csv': stored('launch.csv') });
    expect((await run('launch jobs --log log.csv --resume')).code).toBe(1);
    expect(read('log.csv').startsWith(stored('launch.csv'))).toBe(true);
    const added = rows().slice(6);
    expect(added.map((row) => `${row.line}:${row.exit_status}`).sort()).toEqual(['3:3', '4:124']);
  });

  test('retries a job until it succeeds or has had its attempts, each with a row and its own files', async () => {
    const { run, rows, read, path } = newFolder({
      ...ONE_PROCESSOR,
      jobs: ['echo >>tries; wc -l <tries; [ $(wc -l <tries) = 2 ]', 'echo no >&2; exit 3'],
    });
    const { code, stdout, stderr } = await run(
      'launch jobs --scenario one.yaml --log log.csv --retries 2 --output-dir out',
    );
    expect([code, stdout]).toEqual([1, '']);
    expect(
      rows()
        .map((row) => `${row.line}:${row.exit_status}`)
        .sort(),
    ).toEqual(['1:0', '1:1', '2:3', '2:3', '2:3']);
    expect(stderr).toContain('exit status 3; see out/2.2.err; attempt 3 follows');
    expect(stderr).toContain('2 jobs ran, and 1 failed, after 3 retries');
    expect(['1.out', '1.2.out', '2.3.err'].map((name) => read(`out/${name}`))).toEqual([
      '1\n',
      '2\n',
      'no\n',
    ]);
    expect(readdirSync(path('out'))).toHaveLength(10);
  });

  test('runs jobs in turn if their memory does not fit together', async () => {
    const capacity = new Placer(await launchLayoutOf()).memory.capacity;
    const { run, rows } = newFolder({ jobs: ['sleep 0.1', 'sleep 0.1'] });
    await run(`launch jobs --log log.csv --memory ${formatSize(0.6 * capacity)}`);
    const [first, second] = rows();
    expect(Number(second.start)).toBeGreaterThanOrEqual(Number(first.end));
  });

  test('runs the lines in the chosen shell, without inherited pinning', async () => {
    const { run } = newFolder({
      jobs: [
        'echo no &>/dev/null; OMP_PLACES=own; echo {a,b} $OMP_PLACES $KMP_AFFINITY $NUMEXPR_MAX_THREADS',
      ],
    });
    const env = { OMP_PLACES: 'cores', KMP_AFFINITY: 'compact', NUMEXPR_MAX_THREADS: '64' };
    const { stdout, stderr } = await run('launch jobs --shell bash', env);
    expect(stdout).toBe('a b own 1\n');
    expect(stderr).toContain('jobs do not inherit OMP_PLACES and KMP_AFFINITY');
  });

  test('calibrate clears inherited pinning too', async () => {
    const { run, read } = newFolder({ show: 'echo "<$OMP_PROC_BIND>" >seen' });
    const { stderr } = await run('calibrate --threads 1 -- sh show', { OMP_PROC_BIND: 'true' });
    expect(read('seen')).toBe('<>\n');
    expect(stderr).toContain('jobs do not inherit OMP_PROC_BIND');
  });

  test("can be called again and again, unbound, for its times and a failed job's output", async () => {
    const { path } = newFolder({ jobs: ['sleep 0.1; echo fine', 'echo why; exit 3'] });
    const { signal } = new AbortController();
    const settings = { layout: { ...(await launchLayoutOf()), binder: unbound } };
    for (let round = 0; round < 2; round++) {
      let failedOutput = '';
      const print = async (_stream, bytes, { status }) => {
        if (status !== 0) failedOutput += bytes;
      };
      const launch = await Launch.prepare(new JobFile(path('jobs')), settings, { print, note() {} }, signal);
      const totals = await launch.run(signal);
      expect(launch.commands.wordsOf({ command: ':' }, { pools: [0] })).toEqual(['/bin/sh', '-c', ':']);
      expect([totals.failed, failedOutput]).toEqual([1, 'why\n']);
      expect(totals.makespan).toBeGreaterThan(Math.max(0.1, totals.meanResponseTime));
    }
  });

  test('in a dry run previews a machine other than this one', async () => {
    const nodes = '[{ id: 0, cpus: "9000-9003" }, { id: 1, cpus: "9004-9007" }]';
    const { run } = newFolder({
      'other.yaml': `system: { topology: { kind: listed, numaNodes: ${nodes} } }`,
      'sizes.yaml': 'system: { processors: 20000, poolSize: 10000 }',
      jobs: ['[memory=900T] first', 'second', 'third'],
    });
    const { stdout, stderr } = await run('launch jobs --threads 4 --scenario other.yaml --dry-run');
    expect(stdout.match(/numactl.*/g)).toEqual([
      'numactl --physcpubind 9000-9003 --preferred 0 /bin/sh -c first',
      'numactl --physcpubind 9004-9007 --preferred 1 /bin/sh -c second',
    ]);
    expect(stderr).toContain("previews the scenario's own machine");
    expect((await run('launch jobs --scenario sizes.yaml --dry-run')).stdout).toContain(
      'POOLS=1 /bin/sh -c second',
    );
    expect((await run('launch jobs --scenario other.yaml')).code).toBe(2);
  });

  test('in a dry run prints what would start, and writes nothing', async () => {
    const { run, folder } = newFolder({ ...ONE_PROCESSOR, jobs: ['touch ran-{threads}', 'touch waits'] });
    const { stdout } = await run('launch jobs --scenario one.yaml --dry-run --log log.csv');
    expect(stdout).toMatch(/^# line 1: wants 1 thread, gets 1 in pool 0\n.* -c 'touch ran-1'\n$/);
    expect(readdirSync(folder).sort()).toEqual(['jobs', 'one.yaml']);
  });

  test('lets running jobs finish when a policy throws, and starts no more', async () => {
    const { run, rows } = newFolder({
      jobs: ['echo a', 'echo b', 'echo c'],
      'mine.mjs': 'export const home = (job) => { if (job.number === 1) throw new Error("no"); return 0; };',
    });
    const { code, stdout, stderr } = await run('launch jobs --policy mine.mjs --log log.csv');
    expect([code, stdout, rows().length]).toEqual([1, 'a\n', 1]);
    expect(stderr).toContain('failed on the home of job 1');
  });

  test("says that Linux schedules the threads, whatever a policy's priority", async () => {
    const { run } = newFolder({ jobs: ['echo a'], 'mine.mjs': 'export const priority = () => 0;' });
    const { code, stdout, stderr } = await run('launch jobs --policy mine.mjs');
    expect([code, stdout, stderr]).toEqual([0, 'a\n', expect.stringContaining('Linux schedules')]);
  });

  test('binds with taskset, and says so, where there is no numactl', async () => {
    const { run, path, folder } = newFolder({ jobs: ['echo bound'] });
    symlinkSync(findProgram('taskset'), path('taskset'));
    const { stdout, stderr } = await run('launch jobs', { PATH: folder });
    expect(stdout).toBe('bound\n');
    expect(stderr).toContain('numactl is not installed, so taskset binds the jobs');
  });

  test.each([
    ['bad', 'bad:2: threads is "many"'],
    ['bash --shell dash', 'bash:2: dash would misread "&>", and might not fail; add --shell bash'],
    ['huge', 'huge:2: 900T of memory is more than the'],
    ['jobs --memory 900T', '--memory: 900T of memory is more than the'],
    ['jobs --timeout soon', 'Expected a time above 0'],
    ['jobs --shell no-such-shell', 'the shell "no-such-shell" cannot be run'],
    ['jobs --output-dir old.csv --log log.csv', 'old.csv: cannot be made a folder'],
    ['jobs --resume', '--resume needs --log'],
    ['jobs --log old.csv', 'old.csv: already exists; add --resume'],
    ['jobs --log old.csv --resume', 'old.csv:1: not a log that numapool launch wrote'],
    ['jobs --log jobs --resume', 'jobs: this command already reads'],
  ])('%s is refused before any job starts', async (words, message) => {
    const files = {
      jobs: 'echo ran',
      bad: 'echo ran\n[threads=many] make',
      'old.csv': 'mine',
      bash: 'echo ran\nmake &> out',
      huge: 'echo ran\n[memory=900T] make',
    };
    const { run, read, folder } = newFolder(files);
    expect(await run(`launch ${words}`)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(Object.fromEntries(readdirSync(folder).map((name) => [name, read(name)]))).toEqual(files);
  });
});

test('off Linux it is refused', () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  expect(() => requireLinux('launch')).toThrow('only on Linux, and this is darwin');
  platform.mockRestore();
});
