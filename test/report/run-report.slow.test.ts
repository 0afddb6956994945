import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatMean } from '../../dist/src/report/describe.js';
import {
  AWKWARD_NAMES,
  browserPages,
  clippedTexts,
  expectToFitAPhone,
  expectToStandAlone,
  PAGE_LIMIT_BYTES,
  rowsOf,
  textsOf,
} from '../helpers/browser.js';
import { MAIN, numapool, numapoolJson, start } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const INLINE = ['--engine', 'inline'];

const SHORT_RUN = { system: { poolSize: 15 }, coordination: { latency: 1 }, run: { jobs: 300, warmup: 0 } };

/** Job 0 has pools 0 and 1 from time 10 to 110. Job 1 has two processors of pool 0 from 210 to 310. */
const TWO_JOBS = {
  system: { processors: 8, poolSize: 4 },
  workload: {
    spread: 0,
    jobs: [
      { arrival: 0, parallelism: 8 },
      { arrival: 200, parallelism: 2 },
    ],
  },
  overheads: { spanning: 0, cacheLoad: 0 },
};

function scenarioIn(folder, scenario) {
  writeFileSync(join(folder, 'scenario.json'), JSON.stringify(scenario));
  return join(folder, 'scenario.json');
}

async function report(scenario, options = INLINE) {
  const folder = newFolder();
  const file = join(folder, 'run.html');
  const result = await numapoolJson(['run', scenarioIn(folder, scenario), '--report', file, ...options]);
  return { folder, file, result };
}

describe("a run's page in a browser", () => {
  const open = browserPages();

  test('gives the result, a table for each chart, and the two costs apart', async () => {
    const { file, result } = await report(SHORT_RUN);
    const page = await open(file);
    expect(await page.textContent('.headlines')).toContain(formatMean(result.metrics));
    expect(await page.locator('figure:has(svg):has(table)').count()).toBe(5);
    expect(await clippedTexts(page)).toEqual([]);
    const bins = await rowsOf(page, '#chart-response-times');
    expect(bins.reduce((sum, [, , jobs]) => sum + Number(jobs), 0)).toBe(300);
    expect(await page.textContent('#coordination')).toContain(result.coordination.meanDelay.toFixed(2));
    expect(await page.textContent('#coordination')).not.toMatch(/wall|seconds/i);
    expect(await page.textContent('#host')).toContain('Wall time');
    await expectToFitAPhone(page);
  });

  test("draws each thread, a spanning job's messages, and the pools' loads", async () => {
    const page = await open((await report(TWO_JOBS, [...INLINE, '--window', '10:310'])).file);
    // The parallel threads, with the master after them for job 0 and before them for job 1.
    expect(await page.locator('.spanning rect[data-job="0"]').count()).toBe(8 + 1);
    expect(await page.locator('.local rect[data-job="1"]').count()).toBe(1 + 2);
    const messages = await textsOf(page, '.messages circle:visible');
    expect(messages.sort()).toEqual(['fork request', 'share done', 'share done', 'spawn', 'spawn', 'wake']);
    const [, pool1] = await rowsOf(page, '#chart-load');
    expect(pool1).toEqual(['Pool 1', '4.0', '4.0', '4.0', '1.3', ...Array(6).fill('0.0')]);
  });

  test("draws a fluid pool's jobs as bands, as high as their parts of its processors", async () => {
    const jobs = [
      { arrival: 0, parallelism: 3, work: 900 },
      { arrival: 100, parallelism: 6, work: 300 },
    ];
    const { file } = await report({
      system: { processors: 6, poolSize: 6 },
      workload: { jobs, spread: 0, initWork: 0, finalWork: 0 },
      policy: { inPool: 'fluid', minParallelism: 1 },
      overheads: { model: 'none' },
    });
    const bands = await (await open(file)).$$eval('.local rect', (rects) =>
      rects.map((rect) => [Number(rect.dataset.job), rect.getBBox().height]),
    );
    const processor = bands[0][1] / 3;
    expect(bands.map(([job, height]) => [job, height / processor])).toEqual([
      [0, 3],
      [0, 2],
      [1, 4],
      [0, 3],
    ]);
  });

  test("shows the result's warnings", async () => {
    const { file, result } = await report({ ...SHORT_RUN, policy: { gang: { alignCost: 1 } } });
    expect(result.warnings.map(({ code }) => code)).toContain('ignored-key');
    expect(await textsOf(await open(file), '.warning')).toEqual(
      result.warnings.map(({ code, message }) => `Warning (${code}): ${message}`),
    );
  });

  test.each([
    [{ coordinators: 2, structure: 'tree' }, ['Root', 'Coordinator 0', 'Coordinator 1']],
    [{ coordinators: 1024, information: 'probes' }, ['0 to 127', '896 to 1023']],
  ])('shows each coordinator of %o', async (design, lines) => {
    const { file, result } = await report({
      ...SHORT_RUN,
      coordination: { latency: 1, decisionTime: 1, ...design },
    });
    const page = await open(file);
    expect(await textsOf(page, '#chart-timeline text')).toEqual(expect.arrayContaining(lines));
    expect(await rowsOf(page, '#chart-coordinator-messages')).toEqual(
      result.coordination.coordinators.map(({ messages }, number) => [
        String(number),
        messages.toLocaleString('en-US'),
      ]),
    );
    expect(await clippedTexts(page)).toEqual([]);
  });

  test('picks a job out by a click or by its number, and lets it go', async () => {
    const page = await open((await report(TWO_JOBS)).file);
    const [first, second] = ['.spanning rect', '.local rect'].map((selector) =>
      page.locator(selector).last(),
    );
    const opacities = () =>
      Promise.all([first, second].map((shape) => shape.evaluate((own) => getComputedStyle(own).opacity)));

    await first.click();
    expect(await page.inputValue('#job-number')).toBe('0');
    expect(await page.textContent('#job-facts')).toContain('Job: 0 · Pools: 0, 1 · Home: 0 · Threads: 4 + 4');
    expect(await opacities()).toEqual(['1', '0.12']);
    expect(await page.locator('.quiet circle:visible').count()).toBe(0);

    await page.fill('#job-number', '1');
    expect(await opacities()).toEqual(['0.12', '1']);
    expect(await page.locator('.quiet circle:visible').count()).toBe(3);

    await page.keyboard.press('Escape');
    expect(await opacities()).toEqual(['1', '1']);

    await page.fill('#job-number', '7');
    expect(await page.textContent('#job-facts')).toBe('Job 7 is not in this timeline.');
  });

  test('keeps the names of a scenario and a class as text', async () => {
    const name = AWKWARD_NAMES.join('');
    const { folder, file } = await report({
      ...SHORT_RUN,
      name,
      workload: { classes: [{ name }, { name: 'other\u0001' }] },
    });
    const page = await open(file);
    expect(await page.textContent('h1')).toBe(name);
    expect(await page.title()).toBe(`${name} · numapool`);
    expect((await rowsOf(page, '#chart-classes'))[0][0]).toBe(name);
    expect(await page.locator('script, img').count()).toBe(1);
    const chart = await open(join(folder, 'run-classes.svg'));
    await expectToStandAlone(chart);
    expect(await textsOf(chart, 'text')).toContain(name);
  });

  test('saves each chart as an SVG that stands alone', async () => {
    const { folder } = await report(SHORT_RUN);
    const charts = readdirSync(folder).filter((name) => name.startsWith('run-'));
    expect(charts).toEqual(
      ['load', 'phases', 'processor-time', 'response-times', 'timeline'].map((name) => `run-${name}.svg`),
    );
    for (const chart of charts) await expectToStandAlone(await open(join(folder, chart)));
  });

  test('says that a run was saturated, and gives no mean', async () => {
    const page = await open(
      (await report({ system: { poolSize: 60 }, workload: { load: 3 }, run: { jobs: 400, warmup: 0 } })).file,
    );
    expect(await page.textContent('.warning')).toContain('Saturated');
    expect(await page.textContent('body')).not.toMatch(/Mean response time|NaN|undefined|null/);
  });

  test.each([
    ['150:190', 'No job ran here'],
    ['5000:6000', 'the run ended before time 5,000'],
  ])('says why the window %s is empty', async (window, words) => {
    const page = await open((await report(TWO_JOBS, [...INLINE, '--window', window])).file);
    expect(await page.textContent('#timeline')).toContain(words);
  });

  const crowd = Array.from({ length: 15_000 }, () => ({ arrival: 0, parallelism: 1, work: 1 }));
  test.each([
    [
      'a long run',
      { system: { poolSize: 5 }, overheads: { cacheLoad: 2 }, run: { jobs: 3000 } },
      'rest of the run is left out',
    ],
    [
      'crowded fluid pools',
      {
        system: { processors: 1024, poolSize: 512 },
        workload: { load: 1.5, meanParallelism: 2 },
        policy: { inPool: 'fluid' },
        run: { jobs: 3000, warmup: 0 },
      },
      'rest of the run is left out',
    ],
    [
      '512 pools',
      { system: { processors: 2560, poolSize: 5 }, run: { jobs: 2500, warmup: 0 } },
      'first 128 of 512 pools',
    ],
    [
      '131,072 processors',
      {
        system: { processors: 131_072, poolSize: 512 },
        overheads: { inPool: 0, runQueue: 0 },
        run: { jobs: 300, warmup: 0 },
      },
      'first 256 of 131,072 processors',
    ],
    [
      '15,000 jobs at one instant',
      { system: { poolSize: 30 }, workload: { jobs: crowd } },
      'no room for the last',
    ],
  ])('stays under 5 MB for %s, and says what it left out', async (_what, scenario, words) => {
    const { file } = await report(scenario, [...INLINE, '--window', '0:']);
    expect(statSync(file).size).toBeLessThan(PAGE_LIMIT_BYTES);
    expect(await (await open(file)).textContent('#timeline')).toContain(words);
  });
});

describe('run --report', () => {
  test('writes the same bytes on either engine, but for the host section, and changes no result', async () => {
    const runs = await Promise.all([
      report(SHORT_RUN),
      report(SHORT_RUN, ['--workers', '3', '--trace', join(newFolder(), 't.json')]),
    ]);
    const [inline, threads] = runs.map(({ file }) =>
      readFileSync(file, 'utf8').replace(/<section id="host">.*<\/section>/s, ''),
    );
    expect(threads).toBe(inline);
    const plain = await numapoolJson(['run', join(runs[0].folder, 'scenario.json'), ...INLINE]);
    expect(runs.map(({ result }) => result.fingerprint)).toEqual([plain.fingerprint, plain.fingerprint]);
  });

  test('refuses a folder that is not there', async () => {
    const folder = newFolder();
    const file = join(folder, 'missing', 'run.html');
    const { code, stderr } = await numapool(['run', scenarioIn(folder, TWO_JOBS), '--report', file]);
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: `numapool: ${file}: cannot be written: no such file or folder\n`,
    });
  });

  test('is the only way that run loads Plot', async () => {
    const folder = newFolder();
    const loadsPlot = async (...options) => {
      const words = [MAIN, 'run', scenarioIn(folder, TWO_JOBS), ...INLINE, ...options];
      const { stderr } = await start(process.execPath, words, { env: { NODE_DEBUG: 'esm' } }).done;
      return stderr.includes('@observablehq/plot');
    };
    expect(await loadsPlot()).toBe(false);
    expect(await loadsPlot('--report', join(folder, 'run.html'))).toBe(true);
  });
});
