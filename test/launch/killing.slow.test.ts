/** Every signal here goes to a process that the test started, or to one that it has seen to descend from it. */
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { randomStream } from '../../dist/src/core/kernel/random.js';
import { liveProcess, liveProcesses } from '../../dist/src/launch/processes/process-table.js';
import { start } from '../helpers/cli.js';
import { LINUX, needs } from '../helpers/needs.js';
import { launchFolders, ONE_PROCESSOR } from './launching.js';

needs(LINUX);

const newFolder = launchFolders();
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 5 });
const idsIn = (text) => text.split('\n').filter(Boolean).map(Number);
const LOGGED = 'launch jobs --scenario one.yaml --log log.csv --resume';

/** One job whose eight processes each write their id to `ids`, and are each hard to end in their own way. */
const STUBBORN = {
  ...ONE_PROCESSOR,
  stay: ['echo $$ >>ids', 'exec sleep 100'],
  jobs: [
    [
      'echo $$ >>ids; sh stay',
      '(sh stay &)',
      '(trap "" TERM; sh stay)',
      'timeout 100 sh stay',
      '(setsid sh stay &)',
      'setsid sh -c "trap \'\' TERM; sh stay"',
      "sh -c 'echo $$ >>ids; kill -STOP $$'",
      'trap "exit 0" TERM; wait',
    ].join(' & '),
    'touch started',
  ],
};

function killDescendant(id, ancestor) {
  let entry = liveProcess(id);
  while (entry && entry.parent !== ancestor.pid) entry = liveProcess(entry.parent);
  expect(id > 1 && entry !== undefined).toBe(true);
  process.kill(id, 'SIGKILL');
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s ends every job with its children, and nothing else', async (signal, code) => {
  const bystander = start('sleep', ['100']).child;
  const { begin, read, rows, folder } = newFolder(STUBBORN);
  const { child, done } = begin(LOGGED);
  await until(() => idsIn(read('ids')).length === 8);
  child.kill(signal);
  expect((await done).code).toBe(code);
  await until(() => !idsIn(read('ids')).some(liveProcess));
  expect(liveProcess(bystander.pid)).toBeDefined();
  bystander.kill();
  // The job caught the signal and exited with 0, but it did not finish.
  expect(rows().map(({ line, exit_status }) => [line, exit_status])).toEqual([['1', '143']]);
  expect(readdirSync(folder)).not.toContain('started');
});

test('the jobs of a killed launcher have ended before a resumed one starts any', async () => {
  const { begin, run, read, write } = newFolder(STUBBORN);
  const { child, done } = begin(LOGGED);
  await until(() => idsIn(read('ids')).length === 8);
  write('jobs', 'for id in $(cat ids); do grep -s "^State:.[^Z]" /proc/$id/status; done; echo looked');
  child.kill('SIGKILL');
  await done;
  expect(await run(LOGGED)).toMatchObject({ code: 0, stdout: 'looked\n' });
});

test('a killed launcher leaves no job, though one of its shells was replaced before', async () => {
  const { begin, run, read, write } = newFolder({
    ...ONE_PROCESSOR,
    jobs: ['echo $PPID >shell; exec sleep 100', 'echo $$ >job; exec sleep 100'],
  });
  const { child } = begin(LOGGED);
  await until(() => read('shell'));
  killDescendant(Number(read('shell')), child);
  await until(() => read('job'));
  child.kill('SIGKILL');
  write('jobs', 'true');
  // The log stays locked until the orphan guard has done.
  expect((await run(LOGGED)).code).toBe(0);
  expect(liveProcess(Number(read('job')))).toBeUndefined();
});

test('no job or output is lost, and none succeeds twice, however often the launcher is stopped', async () => {
  const numbers = Array.from({ length: 400 }, (_, job) => String(job + 1));
  const { begin, run, rows } = newFolder({ jobs: numbers.map((job) => `echo ${job}`) });
  const words = 'launch jobs --log log.csv --resume';
  let printed = '';
  let killedAmongJobs = 0;
  for (let round = 0; round < 12; round++) {
    const { child, output, done } = begin(words);
    // The first stops fall as the launcher starts up, and the others among its jobs.
    if (round < 3) await sleep(100 * round);
    else await until(() => output.stdout.length > round || child.exitCode !== null);
    child.kill(round % 3 === 2 ? 'SIGINT' : 'SIGKILL');
    const { stdout, signal } = await done;
    printed += stdout;
    if (signal === 'SIGKILL' && stdout !== '') killedAmongJobs++;
  }
  expect(killedAmongJobs).toBeGreaterThan(0);
  const last = await run(words);
  expect(last.code).toBe(0);
  const succeeded = rows().filter(({ exit_status }) => exit_status === '0');
  expect(succeeded.map(({ line }) => line).sort()).toEqual(numbers.toSorted());
  expect(new Set(idsIn(printed + last.stdout)).size).toBe(numbers.length);
});

test('a timeout ends a job with all its children, and the next job runs', async () => {
  const { run, read, rows } = newFolder({
    ...STUBBORN,
    jobs: [`[timeout=2s] ${STUBBORN.jobs[0]}`, 'echo next'],
  });
  const { code, stdout, stderr } = await run(`${LOGGED} --timeout 60d`);
  expect([code, stdout]).toEqual([1, 'next\n']);
  expect(stderr).toContain('timed out after 2 s');
  expect(rows().map(({ exit_status }) => exit_status)).toEqual(['124', '0']);
  expect(idsIn(read('ids')).map(liveProcess)).toEqual(Array(8).fill(undefined));
});

test('hundreds of mixed jobs all succeed or are reported, though the launcher is killed at random', async () => {
  const KINDS = {
    quick: [(job) => `echo done ${job}`, 0],
    failing: [(job) => `echo done ${job}; exit 3`, 3],
    flaky: [(job) => `! mkdir tried-${job} && echo done ${job}`, 0],
    slow: [(job) => `sleep 0.1; echo done ${job}`, 0],
    noisy: [(job) => `seq 20000 | tee /dev/stderr; echo done ${job} >/dev/stdout`, 0],
    backgrounding: [(job) => `(sleep 0.05; echo done ${job}) &`, 0],
    stuck: [(job) => `[timeout=0.1s] echo done ${job}; sleep 100 >/dev/null 2>&1 &`, 124],
  };
  const random = randomStream(23, 0, 'killing');
  const kinds = Object.values(KINDS);
  const jobs = Array.from({ length: 300 }, () => kinds[Math.floor(kinds.length * random() ** 2)]);
  const { begin, rows, folder } = newFolder({ jobs: jobs.map(([line], index) => line(index + 1)) });
  const printed = new Set();
  let kills = 0;
  let last;
  // Each launch gets further, since failed jobs run again at the start of each.
  for (let round = 0; !last || last.signal; round++) {
    const { child, output, done } = begin('launch jobs --log log.csv --resume --retries 1');
    const goal = Math.floor(40 * round * random());
    await until(() => (output.stdout.match(/done/g) ?? []).length > goal || child.exitCode !== null);
    await sleep(50 * random());
    child.kill('SIGKILL');
    last = await done;
    if (last.signal === 'SIGKILL') kills++;
    for (const [, job] of last.stdout.matchAll(/done (\d+)\n/g)) printed.add(Number(job));
  }

  expect(kills).toBeGreaterThan(3);
  expect(last.code).toBe(1);
  const log = rows();
  for (const [index, [, status]] of jobs.entries()) {
    const statuses = log
      .filter(({ line }) => line === String(index + 1))
      .map((row) => Number(row.exit_status));
    expect(statuses.at(-1)).toBe(status);
    if (status !== 0)
      expect(last.stderr).toMatch(new RegExp(`jobs:${index + 1}: .* exit status ${status}\n`));
    else expect([statuses.indexOf(0), printed.has(index + 1)]).toEqual([statuses.length - 1, true]);
  }
  expect(processesIn(folder)).toEqual([]);
});

/** Every process of a launch has its folder as the working one. */
function processesIn(folder) {
  const real = realpathSync(folder);
  return liveProcesses().filter(({ id }) => {
    try {
      return readlinkSync(`/proc/${id}/cwd`) === real;
    } catch {
      return false;
    }
  });
}

test.each([
  ['a job', '$$'],
  ['the shell that started a job', '$PPID'],
])('killing %s fails that job alone', async (_what, id) => {
  const { begin, read, rows } = newFolder({
    ...ONE_PROCESSOR,
    jobs: [`echo so far; echo $$ >job; echo ${id} >target; exec sleep 100`, 'echo next'],
  });
  const { child, done } = begin(LOGGED);
  await until(() => read('target'));
  killDescendant(Number(read('target')), child);
  expect(await done).toMatchObject({ code: 1, stdout: 'so far\nnext\n' });
  expect(rows().map(({ exit_status }) => exit_status)).toEqual(['137', '0']);
  expect(liveProcess(Number(read('job')))).toBeUndefined();
});

test('killing the shells again and again fails some jobs, but loses none and stops nothing', async () => {
  // The first job waits to be killed, since every later kill may come just after its job has ended.
  const jobs = ['echo $PPID >>shells; exec sleep 100', ...Array(199).fill('echo $PPID >>shells')];
  const { begin, read, rows } = newFolder({ ...ONE_PROCESSOR, jobs });
  const { child, done } = begin(LOGGED);
  for (let killed = 0; killed < 10 && child.exitCode === null; await sleep(1)) {
    const shell = liveProcess(idsIn(read('shells')).at(-1));
    if (shell?.parent !== child.pid) continue;
    process.kill(shell.id, 'SIGKILL');
    killed++;
  }
  expect((await done).stderr).toContain('200 jobs ran');
  expect(new Set(rows().map(({ line }) => line)).size).toBe(200);
  expect(rows()[0].exit_status).toBe('137');
});

test('an interrupt is heeded while nobody reads the output, and that job does not count as done', async () => {
  const { begin, read, rows } = newFolder({
    ...ONE_PROCESSOR,
    jobs: ['head -c 20000000 /dev/zero', 'echo $$ >ids; exec sleep 100'],
  });
  const { child } = begin(LOGGED);
  child.stdout.pause();
  await until(() => read('ids'));
  child.kill('SIGINT');
  await until(() => child.exitCode === 130);
  child.stdout.destroy();
  expect(liveProcess(Number(read('ids')))).toBeUndefined();
  expect(rows().map(({ exit_status }) => exit_status)).toEqual(['143', '143']);
});

test.each(['-', 'pipe'])('an interrupt is heeded while %s is silent', async (source) => {
  const { begin, path, read } = newFolder();
  execFileSync('mkfifo', [path('pipe')]);
  const writer = openSync(path('pipe'), 'r+');
  const { child, done } = begin(`launch ${source} --log log.csv`);
  await until(() => read('log.csv'));
  child.kill('SIGINT');
  expect((await done).code).toBe(130);
  closeSync(writer);
});

test('a log that another launch is writing is refused', async () => {
  const { begin, run, read } = newFolder({ ...ONE_PROCESSOR, jobs: 'echo $$ >>ids; exec sleep 100' });
  const { child, done } = begin(LOGGED);
  await until(() => read('ids'));
  const second = await run(LOGGED);
  child.kill('SIGINT');
  await done;
  expect(second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another launch is still writing'),
  });
  expect(idsIn(read('ids'))).toHaveLength(1);
});
