import { once } from 'node:events';
import { existsSync, linkSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { liveProcess } from '../../dist/src/launch/processes/process-table.js';
import { ROOT, start } from '../helpers/cli.js';
import { LINUX, needs } from '../helpers/needs.js';
import { launchFolders } from './launching.js';

needs(LINUX);

const newFolder = launchFolders();
const LOGS = 120;

/** On a word from the test it tries every log at once, and prints those that it got. It keeps them until it is killed. */
const CONTENDER = `
  import { LaunchLog } from ${JSON.stringify(`${ROOT}dist/src/launch/log/launch-log.js`)};
  console.log('ready');
  process.stdin.on('data', async () => {
    const tries = Array.from({ length: ${LOGS} }, (_, log) => LaunchLog.open(log + '.csv', true).then(() => log, () => []));
    console.log(JSON.stringify((await Promise.all(tries)).flat()));
  });`;

async function contend(folder, env) {
  const contenders = Array.from({ length: 4 }, () =>
    start(process.execPath, ['--input-type=module', '-e', CONTENDER], { cwd: folder, env }),
  );
  const nextLines = () => Promise.all(contenders.map(({ child }) => once(child.stdout, 'data')));
  await nextLines();
  for (const { child } of contenders) child.stdin.write('go');
  const won = (await nextLines()).flatMap(([line]) => JSON.parse(line));
  for (const { child } of contenders) child.kill('SIGKILL');
  await Promise.all(contenders.map(({ done }) => done));
  return won.sort((one, other) => one - other);
}

test('of those that start together exactly one gets a log, also after its holder was killed, and without flock', async () => {
  const { folder, write } = newFolder();
  const logs = [...Array(LOGS).keys()];
  expect(await contend(folder)).toEqual(logs);
  // As release 0.2.0 left them when it was killed.
  for (const log of logs) write(`${log}.csv.lock`, log % 2 ? `${process.pid} 1\n` : '');
  expect(await contend(folder, { PATH: folder })).toEqual(logs);
});

test('of six launchers, under two names for one log, one runs the jobs', async () => {
  const { begin, read, write, path } = newFolder({
    jobs: 'echo ran >>runs; until [ -e go ]; do sleep 0.1; done',
    '0.csv': '',
    '0.csv.lock': `${process.pid} 1\n`,
  });
  linkSync(path('0.csv'), path('1.csv'));
  const launches = Array.from({ length: 6 }, (_, index) =>
    begin(`launch jobs --log ${index % 2}.csv --resume`),
  );
  await vi.waitUntil(() => launches.filter(({ child }) => child.exitCode !== null).length >= 5, 60_000);
  write('go', '');
  const codes = await Promise.all(launches.map(async ({ done }) => (await done).code));
  expect([codes.sort(), read('runs')]).toEqual([[0, 2, 2, 2, 2, 2], 'ran\n']);
  expect(existsSync(path('0.csv.lock'))).toBe(false);
});

test('a launch of 0.2.0 that still runs keeps its log', async () => {
  const lock = `${process.pid} ${liveProcess(process.pid).startTime}\n`;
  const { run } = newFolder({ jobs: 'true', 'log.csv.lock': lock });
  expect((await run('launch jobs --log log.csv')).stderr).toContain('another launch is still writing');
});

test("a launch on another host, which only the file's lock shows, keeps its log", async () => {
  const { inShell } = newFolder({ jobs: 'true' });
  const { stderr } = await inShell('exec 7>>log.csv; flock 7; numapool launch jobs --log log.csv');
  expect(stderr).toContain('another launch is still writing');
});
