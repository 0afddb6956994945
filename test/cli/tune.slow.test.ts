import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  AWKWARD_NAMES,
  browserPages,
  clippedTexts,
  expectToFitAPhone,
  rowsOf,
  textsOf,
} from '../helpers/browser.js';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { fixturesOf, RELEASES } from '../released/fixtures.js';
import { expectToBeReadable } from '../report/readable.js';
import { scratchSweeps } from '../study/sweep/sweeps.js';
import { batchOf, listOf, SMALL_SITE } from '../study/tune/scenarios.js';

const newFile = scratchSweeps();
const newFolder = scratchFolders();
const SITE = {
  name: AWKWARD_NAMES[2],
  timeUnit: 'ms',
  system: SMALL_SITE.system,
  workload: { jobs: listOf(20) },
};

describe('a tuned folder', () => {
  let site;
  let result;
  let out;
  beforeAll(async () => {
    site = newFile(SITE, { fileName: 'site.yaml' });
    mkdirSync(join(site.folder, 'site-tuned'));
    result = await numapoolJson(['tune', site.file, '--workers', '1'], { cwd: site.folder });
    out = join(site.folder, result.folder);
  });

  test('is a new one', () => {
    expect(result.folder).toBe('site-tuned-2');
    expect(readdirSync(join(site.folder, 'site-tuned'))).toEqual([]);
  });

  test('has a scenario that gives the recommended time, and files for each pool', async () => {
    const { metrics } = await numapoolJson(['run', join(out, 'tuned.yaml'), '--engine', 'inline']);
    const { responseTime, pools } = result.recommended;
    expect(metrics.meanResponseTime).toBe(responseTime.mean);
    const lines = readFileSync(join(out, 'pools.txt'), 'utf8').trim().split('\n').slice(1);
    expect(lines.map((line) => line.split(/ +/)[2])).toEqual(pools.map(({ cpus }) => cpus));
    expect(readdirSync(join(out, 'apply'))).toHaveLength(pools.length + 2);
    expect(statSync(join(out, 'apply/cpusets.sh')).mode & 0o100).not.toBe(0);
  });

  test('resumes to the same result, and keeps a file that was edited', async () => {
    writeFileSync(join(out, 'tuned.yaml'), 'mine');
    const { stdout, stderr } = await numapool(['tune', site.file, '--out', out, '--json']);
    expect(JSON.parse(stdout)).toEqual({ ...result, folder: out });
    expect(stderr).toContain('warning (assumed-overheads)');
    expect(readFileSync(join(out, 'tuned.yaml.old'), 'utf8')).toBe('mine');
  });

  test('is refused to another scenario, and to its own output by any name', async () => {
    expect((await numapool(['tune', site.file, '--out', out, '--set', 'run.seed=9'])).code).toBe(2);
    symlinkSync(join(out, 'tuned.yaml'), join(site.folder, 'link.yaml'));
    const { code, stderr } = await numapool(['tune', join(site.folder, 'link.yaml'), '--out', out]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('already reads or writes')]);
  });

  describe('has a report', () => {
    const open = browserPages();

    test('with the machine, the gain, the candidates and the warnings', async () => {
      const page = await open(join(out, 'report.html'));
      expect(await textsOf(page, 'h1')).toEqual([SITE.name]);
      const counts = ['socket', 'node', 'cache', 'processor'].map((part) =>
        page.locator(`rect.${part}`).count(),
      );
      expect(await Promise.all(counts)).toEqual([2, 2, 4, 8]);
      expect(await textsOf(page, '#chart-gain text')).toContain('memoryShare');
      expect((await rowsOf(page, '#sensitivity')).map(([share]) => share)).toEqual(['0.02', '0.1', '0.3']);
      expect(await rowsOf(page, '#candidates')).toHaveLength(result.searched.candidates);
      expect(await textsOf(page, '#contenders th')).toContain('Mean response time (ms)');
      expect((await textsOf(page, '.warning')).join()).toContain('assumed-overheads');
      expect(await clippedTexts(page)).toEqual([]);
      await expectToFitAPhone(page);
    });

    test('that opens on the answer, and sets a command as code', async () => {
      const page = await open(join(out, 'report.html'));
      expect(await page.textContent('h1 + *')).toMatch(/The best that was found is \d+ pools? of /);
      expect(await page.textContent('#method')).toContain('Tried');
      expect(await textsOf(page, '.warning code')).toContain('numapool calibrate -- COMMAND');
      await expectToBeReadable(page);
    });
  });
});

describe('a batch of 200 jobs, from a log and a machine file', () => {
  const MACHINE = `available: 2 nodes (0-1)
node 0 cpus: 0 1 2 3
node 1 cpus: 4 5 6 7
node distances:
node 0 1
0: 10 21
1: 21 10
`;
  let cwd;
  let printed;
  let makespan;
  beforeAll(async () => {
    cwd = newFolder();
    const rows = batchOf(200).map(({ parallelism, work }) => `0,${parallelism},${work}\n`);
    writeFileSync(join(cwd, 'jobs.csv'), `arrival,parallelism,work\n${rows.join('')}`);
    writeFileSync(join(cwd, 'machine.txt'), MACHINE);
    await numapool(['init', 'site.yaml', '--machine', 'machine.txt', '--log', 'jobs.csv'], { cwd });
    printed = await numapool(['tune', 'site.yaml', '--workers', '1'], { cwd });
    ({ makespan } = (
      await numapoolJson(['run', 'site-tuned/tuned.yaml', '--engine', 'inline'], { cwd })
    ).metrics);
  });

  test('gets an answer that leads with its end, on one screen', () => {
    const { stdout, stderr } = printed;
    expect(stdout).toMatch(`site: 200 jobs done in ${(makespan / 3600).toFixed(1)} h in place of`);
    expect(stdout.replaceAll('\n', ' ')).toContain(
      `over the whole list: ${Math.round(makespan).toLocaleString('en')} s`,
    );
    expect(stdout).toContain('numapool trial JOBS --scenario site-tuned/tuned.yaml --threads 4');
    const lines = (stderr + stdout)
      .trimEnd()
      .split('\n')
      .filter((line) => !line.startsWith('progress'));
    expect(lines.flatMap((line) => line.match(/.{1,80}/g) ?? '').length).toBeLessThan(24);
  });

  test('ends within 3% of the best of a wider sweep', async () => {
    const grid = [
      'sweep.system.poolSize=[1, 2, 4, 8]',
      'sweep.policy.spanning=[none, 0.4, 0.8, 1.5, unlimited]',
      'sweep.policy.minParallelism=[0, 0.25, 0.5, 0.75, 1]',
    ].flatMap((setting) => ['--set', setting]);
    const args = ['sweep', 'site.yaml', '--out', 'all', '--metric', 'makespan', '--workers', '1', ...grid];
    const { points, best } = await numapoolJson(args, { cwd });
    const all = points.map(({ measures }) => measures.makespan.mean);
    expect(makespan / all[best]).toBeLessThan(1.03);
    expect(Math.max(...all) / all[best]).toBeGreaterThan(1.1);
  });

  test('has a tuned.yaml that names no other file', () => {
    const text = readFileSync(join(cwd, 'site-tuned/tuned.yaml'), 'utf8');
    expect(text).not.toMatch(/machine\.txt|jobs\.csv/);
  });
});

test("does not overwrite the user's tuned.yaml", async () => {
  const { folder, file } = newFile(SITE);
  writeFileSync(join(folder, 'tuned.yaml'), 'mine');
  const { code, stderr } = await numapool(['tune', file, '--out', folder]);
  expect(code).toBe(2);
  expect(stderr).toContain('holds tuned.yaml, which would be overwritten');
});

test("--policy places the jobs of every run with the user's rules", async () => {
  const { folder, file, out } = newFile({ ...SITE, overheads: { model: 'none' } });
  const policy = join(folder, 'one-thread.mjs');
  writeFileSync(policy, 'export const fork = (job) => [{ pool: job.home, threads: 1 }];');
  const args = ['--policy', policy, '--workers', '1'];
  const { customPolicy, recommended } = await numapoolJson(['tune', file, '--out', out, ...args]);
  const { metrics } = await numapoolJson(['run', join(out, 'tuned.yaml'), ...args]);
  expect(readFileSync(join(out, 'apply/README.md'), 'utf8')).toContain('tuned.yaml --policy');
  expect(customPolicy).toBe('one-thread.mjs');
  expect(metrics).toMatchObject({
    meanActualParallelism: 1,
    meanResponseTime: recommended.responseTime.mean,
  });
});

test('a priority is tuned in round-robin, and refused in fluid pools before the folder is taken', async () => {
  const { folder, file, out } = newFile({
    ...SITE,
    overheads: { model: 'none' },
    policy: { inPool: 'fluid' },
  });
  const policy = join(folder, 'shortest.mjs');
  writeFileSync(policy, 'export const priority = (thread) => thread.remaining;');
  const args = ['tune', file, '--out', out, '--policy', policy, '--workers', '1'];
  expect(await numapool(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('use round-robin') });
  const sets = ['--set', 'policy.inPool=round-robin', '--set', 'policy.timeSlice=0.5'];
  const { searched, recommended } = await numapoolJson([...args, ...sets]);
  const { metrics } = await numapoolJson(['run', join(out, 'tuned.yaml'), '--policy', policy]);
  expect(searched.isFluid).toBe(false);
  expect(metrics.makespan).toBe(recommended.makespan);
});

describe.each(RELEASES)('a folder of release %s', (release) => {
  const FIXTURES = fixturesOf(release);
  const RELEASED = join(FIXTURES, 'tune');
  const filesIn = (folder, pattern) =>
    Object.fromEntries(
      readdirSync(folder, { recursive: true })
        .filter((name) => pattern.test(name))
        .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
    );
  const RESULTS = /^(search-\d|confirm)\/runs\/.*json$|^tuned\.yaml|^pools\.txt/;

  test.each([
    ['finished', []],
    [
      'half-finished',
      ['tuned.yaml', 'pools.txt', 'confirm', 'search-3', 'search-2/runs/5-0.json'].concat(
        ['search-1', 'search-2'].flatMap((stage) =>
          ['scenario.yaml', 'results.csv', 'summary.csv'].map((name) => `${stage}/${name}`),
        ),
      ),
    ],
  ])('resumes when %s, with its runs and its recommendation', async (_, unwritten) => {
    const out = join(newFolder(), 'tune');
    cpSync(RELEASED, out, { recursive: true });
    for (const name of unwritten) rmSync(join(out, name), { recursive: true });
    const stored = filesIn(out, RESULTS);

    const result = await numapoolJson(['tune', join(FIXTURES, 'tune.yaml'), '--out', out, '--workers', '1']);
    const after = filesIn(out, RESULTS);
    expect(after).toMatchObject(stored);
    expect(Object.keys(after).sort()).toEqual(Object.keys(filesIn(RELEASED, RESULTS)).sort());
    expect(after['tuned.yaml']).toBe(readFileSync(join(RELEASED, 'tuned.yaml'), 'utf8'));
    const hasBandwidth = readdirSync(RELEASED).includes('bandwidth');
    expect(readdirSync(out).includes('bandwidth')).toBe(hasBandwidth);
    expect(result.sensitivity).toHaveLength(3);
    expect(result.notes.join().includes(`${release} began this folder`)).toBe(!hasBandwidth);
  });
});
