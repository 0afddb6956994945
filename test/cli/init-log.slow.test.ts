import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { planOf } from '../../dist/src/core/scenario/plan.js';
import { readDocument } from '../../dist/src/shell/scenarios.js';
import { swfOf } from '../core/workload/log/logs.js';
import { numapool, ROOT } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { simulate } from '../helpers/simulate.js';

const newFolder = scratchFolders();
const planAt = async (...path) => planOf(await readDocument(join(...path)));
const LOG = `; MaxProcs: 100\n${swfOf({ allocated: 70, runTime: 60 }, { submit: 1000, runTime: 2 })}`;

test('init writes a scenario with no warnings and a schema line, and prints the next commands', async () => {
  const cwd = newFolder();
  const { code, stdout, stderr } = await numapool(['init'], { cwd });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('numapool run scenario.yaml');
  const [, schema] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(
    readFileSync(join(cwd, 'scenario.yaml'), 'utf8'),
  );
  expect(existsSync(resolve(cwd, schema))).toBe(true);
  expect((await planAt(cwd, 'scenario.yaml')).poolSizes).toEqual([30, 30]);
});

test('init never overwrites, even through a link', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'mine.yaml'), 'mine');
  symlinkSync('mine.yaml', join(cwd, 'scenario.yaml'));
  const { code, stderr } = await numapool(['init'], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain('scenario.yaml: already exists');
  expect(readFileSync(join(cwd, 'mine.yaml'), 'utf8')).toBe('mine');
});

test("--log gives the log's machine, on which an undisturbed job takes its logged time", async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'study'));
  writeFileSync(join(cwd, 'a: "log" #1'), LOG);
  await numapool(['init', 'study/s.yaml', '--log', 'a: "log" #1'], { cwd });
  const { scenario, poolSizes, warnings } = await planAt(cwd, 'study/s.yaml');
  expect({ poolSizes, warnings }).toEqual({ poolSizes: [25, 25, 25, 25], warnings: [] });
  expect(scenario).toMatchObject({ policy: { inPool: 'fluid' }, overheads: { model: 'none' } });
  expect((await simulate(scenario)).jobs.map(({ arrival, finish }) => finish - arrival)).toEqual([60, 2]);
});

test('--machine with --log fits the jobs to that machine', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'jobs.swf'), LOG);
  copyFileSync(`${ROOT}scenarios/machines/two-sockets.txt`, join(cwd, 'machine.txt'));
  await numapool(['init', '--machine', 'machine.txt', '--log', 'jobs.swf'], { cwd });
  const { machine, jobs } = await planAt(cwd, 'scenario.yaml');
  expect(machine.processors).toBe(48);
  expect([...jobs.parallelism]).toEqual([48, 1]);
});

test('a log that cannot be read leaves no scenario', async () => {
  const cwd = newFolder();
  expect((await numapool(['init', '--log', 'absent.swf'], { cwd })).code).toBe(2);
  expect(existsSync(join(cwd, 'scenario.yaml'))).toBe(false);
});

test.each([
  ['alcf', [128, 64], 268_800],
  ['helios', [4, 8], 3200],
  ['lanl', [48, 24], 180_000],
])('--log reads a table headed as that of %s', async (name, sizes, totalWork) => {
  const cwd = newFolder();
  await numapool(['init', '--log', `${ROOT}test/faults/init-other-headings/${name}-like.csv`], { cwd });
  const { jobs, log } = await planAt(cwd, 'scenario.yaml');
  expect([[...jobs.parallelism], log.totalWork]).toEqual([sizes, totalWork]);
});

test.each([
  ['one heading', 'submit,Kerne,runtime\n0,2,10', ['Kerne']],
  ['any heading', 'Ankunft;Kerne;Dauer\n0;2;10', ['Ankunft', 'Kerne', 'Dauer']],
  ['the order of dates', 'submit,cpus,runtime\n01/02/2024 10:00,2,10', ['day-first']],
])('where it does not know %s, --log leaves a place to fill in', async (_, log, answers) => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'jobs.csv'), log);
  expect((await numapool(['init', '--log', 'jobs.csv'], { cwd })).stdout).toContain('cannot run yet');
  const file = join(cwd, 'scenario.yaml');
  await expect(planAt(file)).rejects.toThrow('FILL_IN');
  writeFileSync(
    file,
    readFileSync(file, 'utf8').replace(/: FILL_IN/g, () => `: ${answers.shift()}`),
  );
  expect(await planAt(file)).toMatchObject({
    log: { totalWork: 20 },
    scenario: { overheads: { model: 'none' } },
  });
});

test.each([[[]], [['--log', join(ROOT, 'scenarios/logs/synthetic.swf')]]])(
  "a real machine's scenario has both keys of bandwidth, ready to be uncommented (%j)",
  async (log) => {
    const cwd = newFolder();
    await numapool(['init', '--machine', join(ROOT, 'scenarios/machines/two-sockets.txt'), ...log], { cwd });
    const file = join(cwd, 'scenario.yaml');
    expect((await planAt(file)).scenario.system.bandwidth).toBeUndefined();
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('# bandwidth:', 'bandwidth:'));
    const { system, workload } = (await planAt(file)).scenario;
    expect([system.bandwidth, workload.bandwidth]).toEqual([200, 5]);
  },
);
