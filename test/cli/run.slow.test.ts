import { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { MAIN, numapool, numapoolJson, start } from '../helpers/cli.js';
import { scratchFiles, scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const save = scratchFiles();
const EXAMPLE = 'scenarios/two-pools.yaml';
const SHORT = ['run', EXAMPLE, '--set', 'run.jobs=300'];
const ENDLESS = ['run', EXAMPLE, '--set', 'run.jobs=100000000'];

function saveModule(name, source) {
  const file = join(newFolder(), name);
  writeFileSync(file, source);
  return file;
}

test('a run that outlasts what ticks hold is stopped', async () => {
  const jobs = [{ arrival: 0, parallelism: 60, work: 6e10 }];
  const { code, stderr } = await numapool([
    'run',
    save(
      JSON.stringify({
        system: { poolSize: 1 },
        policy: { spanning: 'none', minParallelism: 0 },
        workload: { jobs },
      }),
    ),
  ]);
  expect(code).toBe(2);
  expect(stderr).toContain('goes past time 9,000,000,000');
});

test('piping into head is quiet', async () => {
  const command = `"$0" "$1" run ${EXAMPLE} --engine inline --set system.processors=3000 --set system.poolSize=1 --set run.jobs=50 --json | head -1`;
  const { code, stdout, stderr } = await start('bash', [
    '-o',
    'pipefail',
    '-c',
    command,
    process.execPath,
    MAIN,
  ]).done;
  expect([code, stdout]).toEqual([0, '{\n']);
  expect(stderr).not.toMatch(/EPIPE|numapool:/);
});

describe('a run that is cut short leaves no file', () => {
  /** Makes workers misbehave once the run is well under way, as they look for an idle processor. */
  const faultyWorkers = (fault) =>
    saveModule(
      'fault.cjs',
      `if (!require('node:worker_threads').isMainThread) {
         let calls = 0;
         Math.clz32 = ((real) => (bits) => { if (++calls === 20000) { ${fault} } return real(bits); })(Math.clz32);
       }`,
    );

  test.each([
    ['throws', "throw new Error('out of cheese')", /worker \d, which runs pool \d, failed: out of cheese/],
    ['dies', 'process.exit(3)', /worker \d, which runs pool \d, died: /],
  ])('when a worker %s', async (_name, fault, message) => {
    const folder = newFolder();
    const env = { NODE_OPTIONS: `--require ${faultyWorkers(fault)}` };
    const { code, stderr } = await numapool([...ENDLESS, '--jobs-csv', join(folder, 'jobs.csv')], { env });
    expect([code, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toMatch(message);
    expect(
      stderr
        .trim()
        .split('\n')
        .filter((line) => !/^(note|progress):/.test(line)),
    ).toHaveLength(1);
  });

  const spinning =
    "export function home(job) { if (job.number < 900) return job.number % 2; console.error('stuck'); for (;;); }";
  test.each([
    ['threads', () => []],
    ['the inline engine', () => ['--engine', 'inline']],
    ['a policy that never answers', () => ['--policy', saveModule('spin.mjs', spinning)]],
  ])('on Ctrl-C, with %s', async (name, flags) => {
    const folder = newFolder();
    const { child, output, done } = start(process.execPath, [
      MAIN,
      ...ENDLESS,
      '--jobs-csv',
      join(folder, 'jobs.csv'),
      ...flags(),
    ]);
    const isUnderWay = () =>
      name.includes('policy')
        ? output.stderr.includes('stuck')
        : readdirSync(folder).some((file) => readFileSync(join(folder, file)).length > 0);
    await expect.poll(isUnderWay, { timeout: 60_000 }).toBe(true);
    child.kill('SIGINT');
    const { code, stderr } = await done;
    expect([code, readdirSync(folder)]).toEqual([130, []]);
    expect(stderr).toContain('numapool: interrupted');
  });

  test('when a policy fails, which is named by its file', async () => {
    const folder = newFolder();
    const policy = saveModule('broken.mjs', 'export default { home: (job) => job.number };');
    const { code, stderr } = await numapool([
      ...SHORT,
      '--policy',
      policy,
      '--jobs-csv',
      join(folder, 'jobs.csv'),
    ]);
    expect([code, readdirSync(folder)]).toEqual([1, []]);
    expect(stderr).toMatch(
      /^numapool: policy "broken.mjs" failed on the home of job 2 at time [\d.]+: it chose 2/,
    );
  });
});

describe('no output replaces an input', () => {
  const INPUTS = {
    'scenario.yaml': 'system: {topology: machine.txt}\nworkload: {trace: jobs.csv}\n',
    'machine.txt': readFileSync('scenarios/machines/two-sockets.txt', 'utf8'),
    'jobs.csv': 'submit,cpus,runtime\n0,4,100\n',
    'mine.mjs': "export { home } from './rule.mjs';\n",
    'rule.mjs': 'export const home = () => 0;\n',
  };

  test.each([
    ['--jobs-csv', 'mine.mjs'],
    ['--jobs-csv', 'rule.mjs'],
    ['--trace', 'here/jobs.csv'],
    ['--jobs-csv', 'symbolic'],
    ['--report', 'hard'],
    // A report's charts are saved beside it.
    ['--report', 'run.html'],
  ])('%s %s', async (...output) => {
    const cwd = newFolder();
    for (const [name, text] of Object.entries(INPUTS)) writeFileSync(join(cwd, name), text);
    symlinkSync('.', join(cwd, 'here'));
    symlinkSync('scenario.yaml', join(cwd, 'symbolic'));
    symlinkSync('mine.mjs', join(cwd, 'run-timeline.svg'));
    linkSync(join(cwd, 'machine.txt'), join(cwd, 'hard'));
    const args = ['run', 'scenario.yaml', '--engine', 'inline', '--policy', 'mine.mjs', ...output];
    const { code, stderr } = await numapool(args, { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('already reads or writes that file')]);
    for (const [name, text] of Object.entries(INPUTS))
      expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
  });
});

test('a saved result that a policy made is not run without one', async () => {
  const policy = saveModule('mine.mjs', 'export const home = (job) => job.number % 2;');
  const first = await numapoolJson([...SHORT, '--engine', 'inline', '--policy', policy]);
  const again = ['run', save(JSON.stringify(first)), '--engine', 'inline'];
  expect(await numapool(again)).toMatchObject({ code: 2, stderr: expect.stringContaining('--policy') });
  expect((await numapoolJson([...again, '--policy', policy])).fingerprint).toBe(first.fingerprint);
});

describe('large input', () => {
  const job = (arrival) => `    - {arrival: ${arrival}, parallelism: 2, work: 30}\n`;
  const yamlList = (count) =>
    save(
      `system: {poolSize: 30}\nworkload:\n  jobs:\n${Array.from({ length: count }, (_, at) => job(at)).join('')}`,
    );
  const heapOf = (mebibytes) => ({ env: { NODE_OPTIONS: `--max-old-space-size=${mebibytes}` } });

  test.each([
    ['a YAML list of 15 MB', () => yamlList(300_000), 1024],
    ['262,144 pools', () => save('system: {processors: 262144, poolSize: 1}'), 1024],
  ])('%s is refused on a heap that cannot hold it', async (_name, file, mebibytes) => {
    const { code, stderr } = await numapool(['run', file()], heapOf(mebibytes));
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/too much for Node's heap.*--max-old-space-size/),
    ]);
  });

  test('a mistake in a large JSON list is reported on a small heap', async () => {
    const jobs = Array.from({ length: 100_000 }, (_, arrival) => ({
      arrival,
      parallelism: arrival === 7 ? 0 : 1,
    }));
    const file = save(JSON.stringify({ system: { poolSize: 30 }, workload: { jobs } }));
    const { code, stderr } = await numapool(['check', file], heapOf(200));
    expect([code, stderr]).toEqual([2, expect.stringContaining('workload.jobs[7].parallelism')]);
  });

  test('Ctrl-C ends the reading of it', async () => {
    const { child, output, done } = start(process.execPath, [MAIN, 'check', yamlList(300_000)], heapOf(4096));
    await expect.poll(() => output.stderr, { timeout: 60_000 }).toContain('takes a while');
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code: 130, stdout: '' });
  });
});

test('a long run says why at the start, and then how far it is', async () => {
  const { child, output, done } = start(process.execPath, [MAIN, ...ENDLESS, '--engine', 'inline']);
  await expect
    .poll(() => output.stderr, { timeout: 60_000 })
    .toMatch(/^note: .*take long.*\nprogress: \d+% .* left\n/);
  child.kill('SIGINT');
  await done;
});

test('Ctrl-C ends a wait for a scenario from a pipe that stays silent', async () => {
  const pipe = join(newFolder(), 'pipe');
  await start('mkfifo', [pipe]).done;
  const { child, done } = start(process.execPath, [MAIN, 'check', pipe]);
  // Opening the pipe returns once the command has opened its other end.
  const writer = await open(pipe, 'w');
  child.kill('SIGINT');
  expect(await done).toMatchObject({ signal: 'SIGINT', stderr: 'numapool: interrupted\n' });
  await writer.close();
});

test('a saturated run says so in place of a mean', async () => {
  const { code, stdout } = await numapool([
    'run',
    EXAMPLE,
    '--engine=inline',
    '--set=system.poolSize=60',
    '--set=workload.load=0.95',
  ]);
  expect(code).toBe(0);
  expect(stdout).toContain('SATURATED');
  expect(stdout).not.toContain('Mean response time');
});

test('the result of --json repeats the run', async () => {
  const first = await numapoolJson([...SHORT, '--set', 'coordination.latency=3']);
  const again = await numapoolJson([
    'run',
    save(JSON.stringify(first)),
    '--engine',
    'inline',
    '--live-actors',
  ]);
  expect({ ...again, host: null }).toEqual({ ...first, host: null });
});

test.each([
  [['run', 'missing.yaml'], 'missing.yaml: cannot be read: no such file'],
  [['check', 'scenarios'], 'it is a folder'],
  [['check', EXAMPLE, '--set', 'sweep={system.poolSize: [10, 7]}'], '7 does not divide'],
  [['check', '/dev/zero'], 'larger than the limit'],
  [['run', EXAMPLE, '--set', 'system.poolSize=7'], 'does not divide'],
  [['run', EXAMPLE, '--workers', '0'], 'whole number from 1'],
  [['run', EXAMPLE, '--engine', 'gpu'], 'threads, inline, sequential'],
  [['run', EXAMPLE, '--jobs-csv', 'no/such/folder.csv'], 'cannot be written'],
  [['run', EXAMPLE, '--jobs-csv', EXAMPLE], 'already reads or writes'],
  [['run', EXAMPLE, '--policy', 'missing.mjs'], 'cannot be read'],
  [['run', EXAMPLE, '--policy', 'README.md'], 'README.md: '],
  [['run', EXAMPLE, '--window', '9:3'], 'two rising times'],
  [['run', 'scenarios/sweep-pool-size.yaml'], 'Only the sweep block names the pools'],
  [['run'], 'missing required argument'],
  [['rnu'], 'Did you mean run?'],
])('%j exits 2 with the cause and no stack trace', async (args, cause) => {
  const { code, stdout, stderr } = await numapool(args);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a long run says at once that its workers mostly wait', async () => {
  const { child, output, done } = start(process.execPath, [MAIN, ...ENDLESS]);
  await vi.waitFor(() => expect(output.stderr).toContain('--engine inline'), { timeout: 60_000 });
  child.kill('SIGINT');
  expect((await done).code).toBe(130);
});

test.each([
  [[], Math.min(12, availableParallelism())],
  [['--workers=pools'], 12],
])('twelve pools with the flags %j run on %i workers', async (flags, workers) => {
  const { host } = await numapoolJson([
    'run',
    EXAMPLE,
    '--set=system.poolSize=5',
    '--set=run.jobs=50',
    ...flags,
  ]);
  expect(host.workers).toBe(workers);
});
