import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { liveProcess } from '../../dist/src/launch/processes/process-table.js';
import { LINUX, needs, TERMINAL } from '../helpers/needs.js';
import { NUMAPOOL, onTerminal } from '../helpers/terminal.js';
import { launchFolders } from '../launch/launching.js';

needs(LINUX);
needs(TERMINAL);

const newFolder = launchFolders();
const until = (condition) => vi.waitUntil(condition, 60_000);

/** Each command writes `started` and then waits for `go`, so the hang-up falls in the middle of it. */
const SYSTEM = 'system: { processors: 4, poolSize: 2 }';
const FILES = {
  'wait.mjs': [
    "import { existsSync, writeFileSync } from 'node:fs';",
    "writeFileSync('started', String(process.pid));",
    "while (!existsSync('go')) await new Promise((resolve) => setTimeout(resolve, 20));",
    'export const home = () => 0;',
  ],
  wait: 'echo $$ >started; until [ -e go ]; do sleep 0.05; done; echo finished',
  'run.yaml': [SYSTEM, 'workload: { jobs: [{ arrival: 0, parallelism: 2, work: 9 }] }'],
  'sweep.yaml': [
    SYSTEM,
    'workload: { jobs: [{ arrival: 0, parallelism: 2, work: 9 }] }',
    'sweep: { system.poolSize: [2, 4] }',
  ],
};
const COMMANDS = [
  'run run.yaml --policy wait.mjs --jobs-csv jobs.csv',
  'sweep sweep.yaml --policy wait.mjs --out study',
  'stress run.yaml --cases 1 --policy wait.mjs',
  'launch wait',
  'calibrate --threads 1 -- sh wait',
];

test.each(COMMANDS)('%s outlives its terminal under nohup', async (words) => {
  const { folder, read, write } = newFolder(FILES);
  const terminal = onTerminal(`nohup ${NUMAPOOL} ${words}`, folder);
  await until(() => read('started'));
  await terminal.hangUp();
  // The signal comes once the session's leader has died.
  await sleep(300);
  write('go', '');
  expect(await terminal.code()).toBe(0);
  expect(read('nohup.out')).not.toBe('');
});

test.each([...COMMANDS, 'launch wait 2>&1 | cat'])(
  '%s stops cleanly when its terminal closes',
  async (words) => {
    const { folder, read } = newFolder(FILES);
    const terminal = onTerminal(`${NUMAPOOL} ${words}`, folder, { TMPDIR: folder });
    await until(() => read('started'));
    await terminal.hangUp();
    expect(await terminal.code()).toBe(129);
    await until(() => !liveProcess(Number(read('started'))));
    expect(readdirSync(folder).sort()).toEqual([...Object.keys(FILES), 'code', 'session', 'started'].sort());
  },
);

test.each([
  ['run long.yaml --jobs-csv jobs.csv', []],
  ['reproduce --out paper', ['paper']],
])('%s stops on its workers when its terminal closes', async (words, kept) => {
  const { folder } = newFolder({ 'long.yaml': ['system: { poolSize: 30 }', 'run: { jobs: 100000000 }'] });
  const terminal = onTerminal(`${NUMAPOOL} ${words}`, folder);
  await until(() => terminal.output.stdout.includes('░'));
  await terminal.hangUp();
  expect(await terminal.code()).toBe(129);
  expect(readdirSync(folder).sort()).toEqual(['code', 'long.yaml', ...kept, 'session']);
});

test('a run whose pipes have closed still writes its files', async () => {
  const { begin, read, write } = newFolder(FILES);
  const { child, done } = begin(COMMANDS[0]);
  await until(() => read('started'));
  child.stdout.destroy();
  child.stderr.destroy();
  child.kill('SIGHUP');
  write('go', '');
  expect((await done).code).toBe(0);
  expect(read('jobs.csv')).toContain('arrival');
});
