import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ScenarioDocument } from '../../dist/src/core/scenario/document.js';
import { writeSweepReport } from '../../dist/src/report/sweep-report.js';
import { nodePlatform } from '../../dist/src/shell/node-platform.js';
import performRun from '../../dist/src/study/sweep/perform-run.js';
import { runSweep } from '../../dist/src/study/sweep/run-sweep.js';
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
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const SIZES = { 'system.poolSize': [10, 30, 60] };
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** Sweeps on this thread, and writes the report. `perform` gives each run's outcome. */
async function report(scenario, perform = performRun) {
  const folder = newFolder();
  const data = { system: { poolSize: 30 }, run: { jobs: 150, warmup: 20, replications: 2 }, ...scenario };
  const runner = {
    async run({ tasks, onEnded }) {
      for (const task of tasks) onEnded(task, await perform(task));
    },
  };
  const document = ScenarioDocument.of(data, {
    origin: 'test',
    defaultName: 'test',
    platform: nodePlatform,
    directory: folder,
  });
  const outcome = await runSweep(document, { out: folder, runner });
  await writeSweepReport(outcome, folder);
  const charts = readdirSync(folder).filter((name) => name.endsWith('.svg'));
  return { folder, file: join(folder, 'report.html'), outcome, charts };
}

describe("a sweep's page in a browser", () => {
  const open = browserPages();

  test('has a line for each other value, an interval on each point, and a ring on the best of each', async () => {
    const { file, outcome, charts } = await report({ sweep: { ...SIZES, 'workload.load': [0.3, 0.6] } });
    const page = await open(file);
    expect(charts).toEqual(['response-time.svg']);
    expect(await textsOf(page, 'svg text')).toEqual(
      expect.arrayContaining(['Pool size, p', 'Mean response time (units)', 'Load, L:', '0.3', '0.6']),
    );
    expect(await page.locator('[aria-label="rule"] line').count()).toBe(6);

    const middles = (selector) =>
      page.$$eval(selector, (shapes) =>
        shapes.map((shape) => shape.getBoundingClientRect()).map(({ top, bottom }) => (top + bottom) / 2),
      );
    const rings = await middles('circle[r="6.5"]');
    expect(rings).toHaveLength(2);
    expect(rings[0]).toBeCloseTo(Math.max(...(await middles('[aria-label="rule"] line'))), 0);

    const { values } = outcome.points[outcome.best];
    expect(await textsOf(page, '#findings li')).toEqual([
      expect.stringContaining(`At workload.load = 0.3: system.poolSize = ${values['system.poolSize']}`),
      expect.stringContaining('At workload.load = 0.6: '),
    ]);
    expect(await page.textContent('.warning')).toContain('too-short');
    const rows = await rowsOf(page, '#points');
    expect(rows).toHaveLength(6);
    expect(rows.find((row) => row[3] === 'best')[2]).toMatch(/^[\d.]+ ± /);
  });

  test('puts the cost of coordination beside it when there is one', async () => {
    const { file, folder, charts } = await report({ sweep: { ...SIZES, 'coordination.latency': [0, 5] } });
    const page = await open(file);
    const [response, cost] = await Promise.all(
      ['response-time', 'coordination'].map((name) => page.locator(`#chart-${name}`).boundingBox()),
    );
    expect(cost.y).toBe(response.y);
    expect(charts).toHaveLength(2);
    await expectToFitAPhone(page);
    for (const chart of charts) await expectToStandAlone(await open(join(folder, chart)));
  });

  test('marks saturated and failed points, and gives the cause', async () => {
    const { file } = await report(
      { run: { jobs: 400, warmup: 0 }, sweep: { 'workload.load': [0.3, 0.5, 3] } },
      (task) =>
        task.point === 1
          ? { replication: task.replication, status: 'failed', error: 'a <b>cause</b>' }
          : performRun(task),
    );
    const page = await open(file);
    expect(await textsOf(page, 'svg text')).toEqual(expect.arrayContaining(['Saturated', 'Failed']));
    expect((await rowsOf(page, '#points')).map((row) => row[1]).slice(1)).toEqual(['failed', 'saturated']);
    expect(await rowsOf(page, '#failures')).toEqual([['workload.load = 0.5', 'a <b>cause</b>', '0']]);
  });

  test('draws designs as lines over a logarithmic range of machines, in words', async () => {
    let first;
    const sweep = { 'policy.admission': ['fcfs', 'easy'], 'system.processors': [240, 3840, 122_880] };
    const { file } = await report({ sweep }, async (task) => (first ??= await performRun(task)));
    expect(await textsOf(await open(file), 'svg text')).toEqual(
      expect.arrayContaining(['Processors, P (log scale)', '122,880', 'Admission:', 'EASY backfilling']),
    );
  });

  test.each([
    ['one point without an interval', { run: { jobs: 5 }, sweep: { 'system.poolSize': [30] } }, '30'],
    [
      'no point with a mean',
      { run: { jobs: 400, warmup: 0 }, sweep: { 'workload.load': [3, 4] } },
      'Saturated',
    ],
    ['every label of a logarithmic axis', { sweep: { 'policy.timeSlice': [6, 36, 72, 192, 900] } }, '900'],
    ['words among numbers', { sweep: { 'policy.spanning': ['none', 0.8, 'unlimited'] } }, 'unlimited'],
    ['lists', { sweep: { 'system.pools': [[30, 30], [40, 20], Array(30).fill(2)] } }, '[40,20]'],
    [
      'long names',
      { sweep: { variants: Object.fromEntries(upTo(9).map((n) => [`${n} ${'Wide '.repeat(30)}`, {}])) } },
      'Variant',
    ],
  ])('draws %s', async (_what, scenario, label) => {
    const page = await open((await report(scenario)).file);
    expect(await textsOf(page, 'svg text')).toContain(label);
    expect(await clippedTexts(page)).toEqual([]);
    expect(await page.innerHTML('#charts')).not.toMatch(/NaN|undefined|Infinity/);
  });

  test.each(AWKWARD_NAMES)('keeps a scenario and a variant named %s as text', async (name) => {
    const variants = { [name]: {}, other: { 'policy.timeSlice': 5 } };
    for (const sweep of [{ ...SIZES, variants }, { variants }]) {
      const { file, folder } = await report({ name, sweep });
      const page = await open(file);
      expect(await page.textContent('h1')).toBe(name);
      expect((await rowsOf(page, '#points'))[0]).toContain(name);
      expect(await page.locator('script, img').count()).toBe(0);
      const chart = await open(join(folder, 'response-time.svg'));
      await expectToStandAlone(chart);
      expect(await textsOf(chart, 'text')).toContain(name);
    }
  });

  test("shares many lines out among charts, keeps the best one's, and stays under 5 MB", async () => {
    let first;
    const fasterEachTime = async (task) => {
      first ??= await performRun(task);
      const [{ metrics }, time] = [first, 20_000 - task.point];
      const responseTimeInterval = {
        ...metrics.responseTimeInterval,
        low: time - 500,
        high: time + 500,
        halfWidth: 500,
      };
      return { ...first, metrics: { ...metrics, meanResponseTime: time, responseTimeInterval } };
    };
    const sweep = { 'policy.timeSlice': upTo(40), 'coordination.latency': upTo(100) };
    const { file, charts } = await report({ run: { jobs: 200 }, sweep }, fasterEachTime);
    expect(statSync(file).size).toBeLessThan(PAGE_LIMIT_BYTES);
    expect(charts).toHaveLength(12);
    const page = await open(file);
    expect(await page.textContent('#charts')).toContain('Only 42 of 100 lines');
    expect(await page.locator('#chart-response-time-6 circle[r="6.5"]').count()).toBe(1);
    expect(await page.textContent('#points')).toContain('The table leaves out the last');
  });
});

test('one study gives the same page each time', async () => {
  const pages = [await report({ sweep: SIZES }), await report({ sweep: SIZES })].map(({ file }) =>
    readFileSync(file, 'utf8'),
  );
  expect(pages[1]).toBe(pages[0]);
});
