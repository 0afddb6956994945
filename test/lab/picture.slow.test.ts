import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { centreOf, inset, pointAlong } from '../../dist/src/lab/picture/geometry.js';
import { layOut, linkBetween } from '../../dist/src/lab/picture/layout.js';
import { hashOf, linkIn } from '../../dist/src/lab/scenario/link.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { endsOf } from '../../dist/src/report/actors.js';
import { browserPages, rowsOf } from '../helpers/browser.js';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { planOfText, STEALING, scenarioWith } from './helpers.js';
import { button, fingerprintOn, seriousFaults, soon, unfold } from './page.js';
import { traceOf } from './trace.js';

const openFile = browserPages();
const cwd = scratchFolders()();
const UNIT = 1e6;
const [WIDE, PHONE] = [
  { width: 1200, height: 900 },
  { width: 390, height: 700 },
];
const [INK, BAD, MUTED] = ['27,27,27', '168,60,0', '91,99,109'];

beforeAll(() => numapool(['lab'], { cwd }));

const ticksOn = async (page) => Number(await page.getAttribute('.clock', 'data-ticks'));
const focusOn = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.tagName);

let tab;

/** The picture is paused, as it is for reduced motion. */
async function open(text, viewport = WIDE) {
  tab ??= await openFile(join(cwd, 'lab.html'), hashOf({ text: '' }));
  await tab.emulateMedia({ reducedMotion: 'reduce', colorScheme: 'light' });
  await tab.setViewportSize(viewport);
  await openFile(join(cwd, 'lab.html'), hashOf({ text }));
  await tab.waitForSelector('.clock[data-ticks]');
  return tab;
}

async function layoutOn(page, plan) {
  const { width } = await page.locator('canvas').boundingBox();
  const height = await page.$eval('.picture', (own) => Number.parseFloat(getComputedStyle(own).minHeight));
  return layOut(outlineOf(plan), plan.poolSizes, Math.round(width), height);
}

/** For each box, whether the picture has a pixel of that colour in it. */
function hasColour(page, boxes, colour) {
  return page.evaluate(
    ([places, wanted]) =>
      places.map(({ x, y, width, height }) => {
        const { data } = document.querySelector('canvas').getContext('2d').getImageData(x, y, width, height);
        return data.some((_, at) => at % 4 === 0 && data.slice(at, at + 3).join() === wanted);
      }),
    [boxes, colour],
  );
}

test('a pool is paused by keyboard: the picture goes on, and the result, the link and the command repeat it', async () => {
  const page = await open(
    '# mine\nsystem: { poolSize: 10 }\ncoordination: { latency: 2 }\nrun: { jobs: 150, warmup: 0 }\n',
  );
  const unbroken = await fingerprintOn(page);
  await unfold(page, 'Pools and jobs');
  const opening = await ticksOn(page);
  await button(page, 'Play').click();
  await soon(() => ticksOn(page)).toBeGreaterThan(opening + 10 * UNIT);
  await button(page, 'Pause').click();
  for (const key of ['ArrowDown', 'ArrowDown']) await page.locator('canvas').press(key);
  await button(page, 'Pause it').focus();
  await page.keyboard.press('Enter');
  const [, at] = /^Pool 1 is paused at ([\d.]+) for 500,/.exec(
    await page.textContent('.faults [role=status]:has(button)'),
  );
  await soon(() => page.textContent('.inspector')).toContain('It is paused until');
  expect(await ticksOn(page)).toBe(Math.round(at * UNIT));
  expect(Number(at)).toBeGreaterThan(opening / UNIT + 10);
  expect((await rowsOf(page, '.machine-table'))[1][0]).toBe('Pool 1 paused');
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('Pause it');

  await soon(() => page.url()).toContain('pauses');
  const { text } = linkIn(new URL(page.url()).hash);
  expect(text).toMatch(new RegExp(`^# mine\n.*pauses:\n +- pool: 1\n +at: ${at}\n +for: 500`, 's'));
  writeFileSync(join(cwd, 'paused.yaml'), text);
  const { fingerprint } = await numapoolJson(['run', 'paused.yaml', '--engine', 'inline'], { cwd });
  expect(fingerprint).not.toBe(unbroken);
  await soon(() => fingerprintOn(page)).toBe(fingerprint);

  await button(page, 'Undo').press('Enter');
  await soon(() => fingerprintOn(page)).toBe(unbroken);
  await soon(() => page.textContent('.inspector')).not.toContain('paused');
  expect([await ticksOn(page), await focusOn(page)]).toEqual([Math.round(at * UNIT), 'inspector']);
});

test('a fault says that it sets a latency, that it falls in the warm-up, or why it is refused', async () => {
  const text = scenarioWith({ policy: { inPool: 'gang' }, run: { jobs: 100, warmup: 60 } });
  const page = await open(text);
  expect(await page.textContent('.notes')).toContain(
    'These are warm-up jobs. The results and --jobs-csv hold jobs 60 to 159.',
  );
  await page.locator('canvas').press('ArrowDown');
  await button(page, 'Pause it').click();
  await soon(() => page.textContent('.faults')).toContain(
    'Pool 0 cannot be paused: a pool cannot be paused with gang',
  );
  expect(await page.locator('.problem').count()).toBe(0);

  await page
    .locator('canvas')
    .click({ position: centreOf((await layoutOn(page, await planOfText(text))).coordinators[0]) });
  await button(page, 'Cut it off').click();
  await soon(() => page.textContent('.faults')).toMatch(/needs a latency, so that is now 1,.*in the warm-up/);
  await soon(() => page.textContent('.inspector')).toContain('It is cut off until');
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    expect(await seriousFaults(page)).toEqual([]);
  }

  await button(page, 'Skip to the measured jobs').press('Enter');
  await soon(() => page.textContent('.notes')).not.toContain('These are warm-up jobs');
  expect(await focusOn(page)).toBe('CANVAS');
});

test("moves, guests, losses and pauses are on the canvas where the run's trace has them", async () => {
  const sections = {
    ...STEALING,
    coordination: { latency: 10, loadInterval: 50 },
    run: { jobs: 60, warmup: 0 },
  };
  const faults = { loss: 0.2, pauses: [{ pool: 4, at: 0, for: 3000 }] };
  const plan = await planOfText(scenarioWith({ ...sections, faults }));
  const trace = await traceOf(plan, 3000);
  const late = (items) => items.find(({ time }) => time > 1500 * UNIT);
  const about = (point) => inset({ ...point, width: 0, height: 0 }, -3);
  const along = (layout, item, part) => about(pointAlong(linkBetween(layout, ...endsOf(item)), part));

  /** A cut changes nothing before it begins, and a skip to it stops a fifth of a job's time before it. */
  async function pictureAt(tick) {
    const cuts = [{ pool: 0, at: (tick + 0.2 * outlineOf(plan).jobTicks) / UNIT, for: 1 }];
    const page = await open(scenarioWith({ ...sections, faults: { ...faults, cuts } }));
    await button(page, 'Skip to the next fault').click();
    await soon(() => ticksOn(page)).toBe(tick);
    return [page, await layoutOn(page, plan)];
  }

  const move = late(trace.move);
  let [page, layout] = await pictureAt(move.time + UNIT);
  await soon(() => hasColour(page, [along(layout, move, 0.99)], INK)).toEqual([true]);

  const loss = late(trace.lost.filter(({ message }) => message === 'loadReport'));
  [page, layout] = await pictureAt(loss.time + 7 * UNIT);
  await soon(() => hasColour(page, [along(layout, loss, 0.5)], BAD)).toEqual([true]);

  const { time } = late(trace.stint.filter(({ guest }) => guest !== undefined));
  [page, layout] = await pictureAt(time);
  const guests = trace.stint.filter((own) => own.guest !== undefined && own.time <= time && time < own.until);
  const corners = guests.map(({ pool, processor }) => {
    const { x, y, width } = layout.pools[pool].cells[processor];
    return about({ x: x + 0.85 * width, y: y + 0.15 * width });
  });
  await soon(() => hasColour(page, corners, INK)).toEqual(guests.map(() => true));
  const badges = layout.pools.map(({ box }) => ({
    x: centreOf(box).x - 15,
    y: box.y - 7,
    width: 10,
    height: 3,
  }));
  expect(await hasColour(page, badges, MUTED)).toEqual([false, false, false, false, true, false]);
});

test('the focus is kept in the inspector, and goes back when Close or Escape ends it', async () => {
  const page = await open(scenarioWith({ coordination: { coordinators: 2, structure: 'partitioned' } }));
  await page.locator('canvas').press('ArrowUp');
  await page.getByLabel('Pick a processor').press('ArrowDown');
  await soon(() => page.textContent('.inspector')).toContain('Processor 0 of pool 5');
  await page.keyboard.press('ArrowDown');
  await soon(() => page.textContent('.inspector')).toContain('Processor 1 of pool 5');
  await button(page, 'Close').press('Enter');
  await soon(() => focusOn(page)).toBe('CANVAS');

  await unfold(page, 'Pools and jobs');
  await button(page, 'Pool 3').press('Enter');
  await button(page, 'coordinator 1').press('Enter');
  await soon(() => page.textContent('.inspector')).toContain('Coordinator 1 places jobs in pools 3 to 5.');
  expect(await focusOn(page)).toBe('inspector');
  await page.keyboard.press('Escape');
  await soon(() => page.evaluate(() => document.activeElement.textContent)).toBe('Pool 3');
  expect(await page.locator('.inspector').count()).toBe(0);
});

test("on a phone a tapped job's story is on the screen, and it stays when the list ends", async () => {
  const text = scenarioWith({ workload: { initWork: 0, jobs: [{ arrival: 0, parallelism: 4 }] }, run: {} });
  const page = await open(text, PHONE);
  const [{ cells }] = (await layoutOn(page, await planOfText(text))).pools;
  await page.locator('canvas').click({ position: centreOf(cells[0]) });
  const { y, height } = await page.locator('.story').boundingBox();
  expect([y > 0, y + height < PHONE.height]).toEqual([true, true]);
  await page.getByLabel('Speed').selectOption('100');
  await page.locator('canvas').press(' ');
  await soon(() => page.textContent('.caption')).toBe('Every job has ended. Play begins the run again.');
  expect(await page.textContent('.story')).toContain('Ended');
});
