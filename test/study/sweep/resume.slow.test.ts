import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { resultsCsv } from '../../../dist/src/report/sweep-csv.js';
import { MAIN, numapool, numapoolJson, start } from '../../helpers/cli.js';
import { ENDLESS, SMALL, scratchSweeps, until } from './sweeps.js';

const newSweep = scratchSweeps();
const begin = (args) => start(process.execPath, [MAIN, ...args]);

/** Runs the command with some code loaded first, in its workers too. */
function withFault(sweep, code) {
  const fault = join(sweep.folder, 'fault.cjs');
  writeFileSync(fault, code);
  return start(process.execPath, ['--require', fault, MAIN, ...sweep.args, '--workers', '2']).done;
}

let plain;
beforeAll(async () => {
  plain = resultsCsv(await newSweep(SMALL).run());
});

describe('the same command resumes', () => {
  async function expectResumed(sweep) {
    const storedRuns = sweep.stored().length;
    const { host } = await numapoolJson(sweep.args);
    expect(host).toMatchObject({ storedRuns, newRuns: 12 - storedRuns });
    expect(sweep.read('results.csv')).toBe(plain);
    expect(readdirSync(join(sweep.out, 'runs'))).toHaveLength(12);
  }

  const atFifthRun = (action) => `
    const fs = require('node:fs');
    const { renameSync } = fs;
    let runs = 0;
    fs.renameSync = (from, to) => {
      if (/runs.\\d/.test(to) && ++runs >= 5) ${action};
      renameSync(from, to);
    };
    require('node:module').syncBuiltinESMExports();`;

  test('after kill -9 in the middle of a write, and tidies the half-written file', async () => {
    const sweep = newSweep(SMALL);
    const { signal } = await withFault(sweep, atFifthRun("process.kill(process.pid, 'SIGKILL')"));
    expect(signal).toBe('SIGKILL');
    expect(sweep.stored()).toHaveLength(4);
    expect(readdirSync(join(sweep.out, 'runs'))).toHaveLength(5);
    await expectResumed(sweep);
  });

  test('after a full disk, which it names', async () => {
    const sweep = newSweep(SMALL);
    const { code, stderr } = await withFault(
      sweep,
      atFifthRun("throw Object.assign(new Error(), { code: 'ENOSPC' })"),
    );
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /^numapool: .*the disk is full\. Finished runs are kept, and the same command resumes\.$/m,
    );
    expect(sweep.stored()).toHaveLength(4);
    await expectResumed(sweep);
  });

  test("after a worker's death, which fails its one run alone", async () => {
    const sweep = newSweep(SMALL);
    const dieAtOneRun = `
      const { stringify } = JSON;
      const { isMainThread } = require('node:worker_threads');
      const { openSync } = require('node:fs');
      if (!isMainThread) JSON.stringify = (data, ...rest) => {
        if (data?.[1]?.settings?.system.poolSize === 30 && claim()) process.exit(9);
        return stringify(data, ...rest);
      };
      function claim() {
        try { return openSync(__filename + '.once', 'wx'); } catch { return false; }
      }`;
    const { code, stderr, stdout } = await withFault(sweep, dieAtOneRun);
    expect(code).toBe(1);
    expect(stderr).toMatch(/1 of 4 points failed.*\n.*poolSize = 30.*its worker died/);
    expect(stdout).toContain('FAILED');
    expect(sweep.rows('results.csv').filter(({ status }) => status === 'failed')).toHaveLength(1);
    expect(sweep.stored()).toHaveLength(11);
    await expectResumed(sweep);
  });
});

test('Ctrl-C ends a sweep in the middle of a run, and keeps the finished ones', async () => {
  const sweep = newSweep(ENDLESS);
  const { child, done } = begin(sweep.args);
  await until(() => sweep.stored().length === 1);
  child.kill('SIGINT');
  expect(await done).toMatchObject({
    code: 130,
    stdout: '',
    stderr: expect.stringMatching(/take long.*numapool: interrupted\n$/s),
  });
  expect(readdirSync(join(sweep.out, 'runs'))).toEqual(['0-0.json']);
});

test('runs that are empty, cut short, edited or misplaced are run again', async () => {
  const sweep = newSweep(SMALL);
  await sweep.run();
  const fileOf = (name) => join(sweep.out, 'runs', name);
  writeFileSync(fileOf('0-0.json'), '');
  writeFileSync(fileOf('0-1.json'), sweep.read('runs/0-1.json').slice(0, 300));
  writeFileSync(fileOf('1-0.json'), sweep.read('runs/1-0.json').replace('"meanResponseTime":', '$&1'));
  copyFileSync(fileOf('2-0.json'), fileOf('3-0.json'));
  copyFileSync(fileOf('2-0.json'), fileOf('2-1.json'));
  const outcome = await sweep.run();
  expect(outcome.host).toMatchObject({ newRuns: 5, storedRuns: 7 });
  expect(resultsCsv(outcome)).toBe(plain);
});

test('two sweeps at once in one folder both end well', async () => {
  const sweep = newSweep(SMALL);
  const both = await Promise.all([numapool(sweep.args), numapool(sweep.args)]);
  expect(both).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(sweep.read('results.csv')).toBe(plain);
});

describe('a folder is refused, and left as it is,', () => {
  const LOG = 'arrival,parallelism,work\n0,4,100\n';
  const ofLog = { workload: { trace: 'log.csv' }, sweep: { 'system.poolSize': [30] } };
  const overwrite = (name, text) => (sweep) => writeFileSync(join(sweep.folder, name), text(sweep));

  test.each([
    ['another seed', (sweep) => sweep.save({ ...ofLog, run: { seed: 2 } }), 'its run.seed is not the same'],
    ['another log of the same name', overwrite('log.csv', () => `${LOG}1,1,1\n`), 'holds a different study'],
    [
      'another format',
      overwrite('out/study.json', ({ read }) => read('study.json').replace(': 2', ': 3')),
      'in format 3',
    ],
    ['a damaged study.json', overwrite('out/study.json', () => '{'), 'is damaged'],
    ['no study.json', ({ out }) => rmSync(join(out, 'study.json')), 'which would be overwritten'],
  ])('with %s', async (_what, change, message) => {
    const sweep = newSweep(ofLog);
    writeFileSync(join(sweep.folder, 'log.csv'), LOG);
    await sweep.run({ workers: 1 });
    const before = sweep.read('runs/0-0.json');
    change(sweep);
    await expect(sweep.run()).rejects.toThrow(message);
    expect(sweep.stored()).toEqual(['0-0.json']);
    expect(sweep.read('runs/0-0.json')).toBe(before);
  });

  test("with the user's own results.csv, while other files do no harm", async () => {
    const sweep = newSweep({ ...SMALL, sweep: { 'system.poolSize': [30] } });
    mkdirSync(sweep.out);
    for (const name of ['results.csv', 'notes.txt']) writeFileSync(join(sweep.out, name), 'mine');
    expect(await numapool(sweep.args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('holds results.csv'),
    });
    expect(readdirSync(sweep.out)).toHaveLength(2);
    rmSync(join(sweep.out, 'results.csv'));
    await sweep.run();
    expect(sweep.read('notes.txt')).toBe('mine');
  });

  test('when it is a file', async () => {
    const sweep = newSweep(SMALL);
    writeFileSync(sweep.out, 'mine');
    await expect(sweep.run()).rejects.toThrow('a file has that name');
  });
});
