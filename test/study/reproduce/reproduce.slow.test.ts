/** One quick reproduction, stopped once on the way, serves every test here. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import seedrandom from 'seedrandom';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { estimate } from '../../../dist/src/core/statistics/interval.js';
import { judgeClaims } from '../../../dist/src/study/reproduce/judge.js';
import { reproduce } from '../../../dist/src/study/reproduce/reproduce.js';
import { EXPERIMENTS } from '../../../dist/src/study/reproduce/types.js';
import {
  browserPages,
  clippedTexts,
  expectToFitAPhone,
  expectToStandAlone,
  rowsOf,
  textsOf,
} from '../../helpers/browser.js';
import { MAIN, numapool, ROOT, start } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { expectToBeReadable } from '../../report/readable.js';

const newFolder = scratchFolders();
const out = newFolder();
const WORDS = ['reproduce', '--out', out, '--quick'];
const SLOW_MACHINE_MILLISECONDS = 600_000;

let stopped;
let resumed;
let reproduction;

beforeAll(async () => {
  // From another folder, as an installed command is run.
  const elsewhere = { cwd: newFolder() };
  const first = start(process.execPath, [MAIN, ...WORDS], elsewhere);
  const hasRuns = () => readdirSync(join(out, 'figure-1', 'runs')).some((name) => name.endsWith('.json'));
  await vi.waitFor(() => expect(hasRuns()).toBe(true), SLOW_MACHINE_MILLISECONDS);
  first.child.kill('SIGINT');
  stopped = { ...(await first.done), hadReport: existsSync(join(out, 'report.html')) };
  resumed = await numapool(WORDS, elsewhere);
  reproduction = await reproduce({ out, quick: true });
}, SLOW_MACHINE_MILLISECONDS);

const claimOf = (claims, id) => claims.find((claim) => claim.id === id);

const fromFirstUse = (text, letter) => text.slice(text.search(new RegExp(`\\b${letter}\\b`)));

/** The claims as judged after a change to a copy of every run. */
function judgedWith(change) {
  const sweeps = structuredClone(reproduction.sweeps);
  for (const [experiment, { points }] of Object.entries(sweeps)) {
    for (const point of points) for (const run of point.replications) change({ experiment, point, ...run });
  }
  return judgeClaims(sweeps);
}

describe('reproduce', () => {
  test('resumes after Ctrl-C, and then has nothing left to run', () => {
    expect(stopped).toMatchObject({ code: 130, hadReport: false });
    expect(resumed).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/\(too-short\): at \d+ of \d+ points/),
    });
    expect(Object.values(reproduction.sweeps).filter(({ host }) => host.newRuns > 0)).toEqual([]);
  });

  test('runs every file in scenarios/paper, to the results that sweep gives', async () => {
    expect(readdirSync(join(ROOT, 'scenarios/paper')).sort()).toEqual(
      EXPERIMENTS.map((name) => `${name}.yaml`).sort(),
    );
    const folder = newFolder();
    const length = `run=${JSON.stringify(reproduction.sweeps['figure-1'].resolved.run)}`;
    await numapool(['sweep', 'scenarios/paper/figure-1.yaml', '--out', folder, '--set', length]);
    const results = (place) => readFileSync(join(place, 'results.csv'), 'utf8');
    expect(results(join(out, 'figure-1'))).toBe(results(folder));
  });

  test('prints what did not come out, and saves every case as CSV', () => {
    expect(resumed.stdout).toMatch(/Not reproduced.*section 4\.5: The mean actual parallelism on 120/);
    const rows = parse(readFileSync(join(out, 'claims.csv')), { columns: true });
    expect(rows.map(({ claim, holds }) => [claim, holds])).toEqual(
      reproduction.claims.flatMap(({ id, cases }) => cases.map(({ holds }) => [id, String(holds)])),
    );
  });

  test('says in the terminal that the run was quick, and what a letter means before it uses it', () => {
    const [first, ...rest] = resumed.stdout.split('\n');
    expect(first).toContain('in a quick run');
    expect(rest.slice(-6).join(' ')).toContain('This was a quick run');
    for (const letter of 'DFGWS') expect(fromFirstUse(resumed.stdout, letter)).toMatch(/^. is the /);
  });

  test("refuses a quick run's folder for a full one, and a folder with another's report", async () => {
    const other = newFolder();
    writeFileSync(join(other, 'report.html'), 'mine');
    const refusals = await Promise.all(
      [out, other].map((folder) => numapool(['reproduce', '--out', folder])),
    );
    expect(refusals).toMatchObject([
      { code: 2, stderr: expect.stringContaining('holds a different study, "reproduce --quick"') },
      { code: 2, stderr: expect.stringContaining('holds report.html') },
    ]);
    expect(readdirSync(other)).toEqual(['report.html']);
  });
});

describe('verdicts', () => {
  test("find the paper's arithmetic and its headline numbers, but not its 14.9", () => {
    const { claims } = reproduction;
    const worked = claims.filter(({ tolerance }) => tolerance === 'rounds to it').map(({ id }) => id);
    for (const id of [...worked, 'one-pool', 'two-pools', 'least-time', 'parallelism-on-60']) {
      expect(claimOf(claims, id).verdict, id).toBe('reproduced');
    }
    for (const id of ['parallelism-on-120', 'fifty-is-enough', 'default-f-is-best']) {
      expect(claimOf(claims, id).verdict, id).toBe('not reproduced');
    }
  });

  test.each([
    [14.1, 'not reproduced'],
    [14.2, 'reproduced'],
    [15.6, 'reproduced'],
    [15.7, 'not reproduced'],
  ])('flip at the tolerance: a parallelism of %d for 14.9 is %s', (parallelism, verdict) => {
    const claims = judgedWith(({ metrics }) =>
      Object.assign(metrics, { meanActualParallelism: parallelism }),
    );
    expect(claimOf(claims, 'parallelism-on-120')).toMatchObject({ verdict, isMarginal: false });
  });

  test('follow the results: if every point were as fast, F would be near the best and pools no help', () => {
    const claims = judgedWith(({ metrics }) => Object.assign(metrics, { meanResponseTime: 300 }));
    const verdicts = ['default-f-is-best', 'fifty-is-enough', 'pools-help', 'gain-grows-with-load'].map(
      (id) => claimOf(claims, id).verdict,
    );
    expect(verdicts).toEqual(['reproduced', 'reproduced', 'not reproduced', 'not reproduced']);
  });

  test('can every one fail, under some scrambling of the results and the settings', () => {
    const random = seedrandom.alea('scramble');
    const neverFailed = new Set(reproduction.claims.map(({ id }) => id));
    for (let round = 0; round < 12; round++) {
      const claims = judgedWith(({ experiment, point, metrics, coordination }) => {
        const { workload, policy, overheads } = point.scenario;
        point.status = 'ok';
        Object.assign(workload, { threadWork: 200 * random(), load: random() });
        if (experiment === 'figure-3' && workload.meanParallelism === 20) workload.meanParallelism = 10;
        Object.assign(policy, { spanning: 0.8 + round, minParallelism: random() });
        Object.assign(overheads, { inPool: random(), spanning: random() / 100 });
        metrics.meanResponseTime = 100 + 50 * round * random() ** 4;
        metrics.meanActualParallelism = 30 * random();
        metrics.meanDesiredParallelism = 30 * random();
        metrics.utilization = random();
        coordination.byPoolsSpanned = [{ pools: 1, jobs: metrics.jobs * random() }];
      });
      for (const { id, verdict } of claims) if (verdict === 'not reproduced') neverFailed.delete(id);
    }
    expect([...neverFailed]).toEqual([]);
  });

  test("give a plain mean Student's interval, and are marginal when that crosses the tolerance", () => {
    const times = [250, 265, 280, 305];
    const claims = judgedWith(({ metrics, replication }) =>
      Object.assign(metrics, { meanResponseTime: times[replication] }),
    );
    const { cases, ...claim } = claimOf(claims, 'two-pools');
    expect(cases[0].value).toBe(275);
    expect(cases[0].halfWidth).toBeCloseTo(estimate(times).halfWidth, 9);
    expect(claim).toMatchObject({ verdict: 'reproduced', isMarginal: true });
  });

  test.each([
    ['saturated', Infinity, 'reproduced'],
    ['failed', Number.NaN, 'not reproduced'],
  ])('take the time of a %s single pool as %d', (status, value, gainVerdict) => {
    const claims = judgedWith(
      ({ point }) => point.values['system.poolSize'] === 60 && Object.assign(point, { status }),
    );
    expect(claimOf(claims, 'one-pool')).toMatchObject({
      verdict: 'not reproduced',
      cases: [{ value, halfWidth: null }],
    });
    expect(claimOf(claims, 'pools-help').verdict).toBe(gainVerdict);
  });
});

describe("the paper's page in a browser", () => {
  const open = browserPages();

  test('has a row for each claim, with those that did not come out first', async () => {
    const page = await open(join(out, 'report.html'));
    expect(await textsOf(page, '#claims :is(.yes, .no)')).toEqual(
      reproduction.claims.map(({ verdict }) => verdict),
    );
    const ours = claimOf(reproduction.claims, 'parallelism-on-120').cases[0].value.toFixed(2);
    expect((await rowsOf(page, '#missed')).map((row) => row.slice(2))).toContainEqual([
      '14.9',
      'within 5%',
      expect.stringContaining(`${ours} ±`),
      'not reproduced',
    ]);
    expect(await page.textContent('.warning')).toContain('quick run');
    const tiles = (await textsOf(page, '.headlines dd')).map((tile) => Number.parseInt(tile, 10));
    expect(tiles.reduce((sum, count) => sum + count)).toBe(reproduction.claims.length);
    await expectToFitAPhone(page);
  });

  test('leads with Figure 3, and defines each letter before it uses it', async () => {
    const page = await open(join(out, 'report.html'));
    const first = page.locator('figure, table, .headlines').first();
    expect(await first.getAttribute('id')).toBe('chart-figure-3');
    const text = await page.innerText('main');
    for (const letter of 'FGWSTU') expect(fromFirstUse(text, letter)).toMatch(/^.\nThe /);
    await expectToBeReadable(page);
    const overheads = await (await open(join(out, 'figure-4', 'report.html'))).innerText('main');
    for (const letter of 'WS') expect(fromFirstUse(overheads, letter)).toMatch(/^. is the /);
  });

  test('has every figure, each saved as SVG too', async () => {
    const page = await open(join(out, 'report.html'));
    const names = await page.$$eval('figure', (figures) => figures.map(({ id }) => id.replace('chart-', '')));
    expect(names).toEqual(
      expect.arrayContaining([...EXPERIMENTS, 'best-size-staleness', 'coordinator-busy']),
    );
    expect(await clippedTexts(page)).toEqual([]);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(names.map((name) => `${name}.svg`)));
    await expectToStandAlone(await open(join(out, 'figure-3.svg')));
  });

  test('finds a coordinator saturated where two decisions a job fill its time', async () => {
    const page = await open(join(out, 'report.html'));
    const rows = await rowsOf(page, '#beyond > .scroll');
    expect(rows).toHaveLength(3);
    for (const row of rows) {
      const [decisionTime, keptUp, saturated, projected] = row.map((cell) => Number(cell.replace(',', '')));
      const limit = 2020 / (2 * 0.6 * decisionTime);
      expect(keptUp).toBeLessThan(limit);
      expect(saturated).toBeGreaterThan(limit);
      expect(Math.abs(projected / limit - 1)).toBeLessThan(0.1);
    }
  });
});
