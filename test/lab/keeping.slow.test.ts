/** The page keeps the user's files, edits and pin, and says what it has changed. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hashOf } from '../../dist/src/lab/scenario/link.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import { LSCPU } from '../core/topology/samples.js';
import { AWKWARD_NAMES, browserPages, expectToFitAPhone } from '../helpers/browser.js';
import { numapool } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { MACHINE, scenarioWith, TINY } from './helpers.js';
import { button, drop, fingerprintOn, seriousFaults, soon, textInEditor, unfold } from './page.js';

const openFile = browserPages();
const cwd = scratchFolders()();
const OWN = 'name: mine\nsystem:\n  topology: m.txt\nrun:\n  jobs: 100\n  warmup: 0\n';
const WIDE_JOBS = 'submit,cpus,runtime\n0,2,60\n30,400,30\n';

beforeAll(async () => {
  writeFileSync(join(cwd, 'm.txt'), MACHINE);
  writeFileSync(join(cwd, 'own.yaml'), OWN);
  await numapool(['lab', 'own.yaml'], { cwd });
});

let page;
const summary = () => page.textContent('.heading p');

async function open(link = {}, file = 'lab.html') {
  page = await openFile(join(cwd, file), hashOf(link));
  await page.emulateMedia({ reducedMotion: 'reduce' });
}

async function typeAfter(line, words) {
  await page.locator('.cm-line', { hasText: line }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(words);
}

test('Back undoes a second file of the same name, and after a reload the first does not pass for it', async () => {
  await open();
  const first = await fingerprintOn(page);
  await button(page, 'Pin to compare').click();
  await drop(page, 'm.txt', LSCPU);
  expect(await page.textContent('.remark')).toContain('m.txt replaces a file of the same name');
  await soon(() => page.textContent('.comparison')).toContain('with another m.txt');
  const second = await fingerprintOn(page);
  expect(second).not.toBe(first);
  await page.goBack();
  await soon(() => fingerprintOn(page)).toBe(first);
  expect(await page.textContent('.comparison')).toContain('No change');
  await page.goForward();
  await soon(() => fingerprintOn(page)).toBe(second);

  await page.reload();
  expect(await page.textContent('.problem')).toContain('does not hold the file "m.txt"');
  await drop(page, 'm (1).txt', LSCPU);
  expect(await fingerprintOn(page)).toBe(second);
  expect([await page.textContent('h1'), await page.locator('.comparison').count()]).toEqual(['mine', 1]);
});

test('"Yours" has the edits, also after a reload, and the original is still to be had', async () => {
  await open();
  await unfold(page, 'Scenario');
  await typeAfter('jobs', ' # edited');
  await page.getByRole('link', { name: TOUR[1].title }).click();
  await soon(() => textInEditor(page)).toContain('tiny-pools');
  await page.reload();
  await page.getByRole('link', { name: 'Yours' }).click();
  for (const title of ['Scenario', 'Keep it']) await unfold(page, title);
  await soon(() => textInEditor(page)).toBe(OWN.replace('100', '100 # edited'));
  await page.getByRole('link', { name: 'return to the original of own.yaml' }).click();
  await soon(() => textInEditor(page)).toBe(OWN);
});

test('a pin outlasts a dropped scenario and Back, and a run to a precision is compared with it', async () => {
  const textWith = (poolSize) =>
    scenarioWith({ ...TINY, system: { ...TINY.system, poolSize }, run: { jobs: 300, precision: 0.3 } });
  await open({ text: textWith(1) });
  await fingerprintOn(page);
  await button(page, 'Pin to compare').click();
  await drop(page, 'larger.yaml', textWith(6));
  expect(await page.textContent('.comparison.faster')).toMatch(/± .*on the same jobs.*As in a sweep/);
  await page.goBack();
  await soon(() => page.textContent('.comparison')).toContain('No change');
});

test('a log keeps the machine while the text has a mistake, and its clamped jobs are in sight', async () => {
  await open();
  await soon(summary).toContain('48 processors');
  await unfold(page, 'Scenario');
  await typeAfter('topology', ': [');
  await page.waitForSelector('.message');
  await unfold(page, 'Scenario');
  await drop(page, 'wide.csv', WIDE_JOBS);
  await page.getByText('Clamped 1 job to 48 processors').waitFor();
  expect(await page.textContent('.remark')).toContain('wide.csv, on the same machine');
  expect(await seriousFaults(page)).toEqual([]);
  await expectToFitAPhone(page);
});

test('the controls that need a latency set one, and say so for as long as it stands', async () => {
  await open();
  await unfold(page, 'Messages');
  for (const name of ['Message loss', 'Time to read'])
    await page.getByRole('slider', { name }).press('ArrowRight');
  await page.getByLabel('Balancer').selectOption('push');
  await fingerprintOn(page);
  expect(await page.textContent('.remark')).toContain('the latency is now 1.');
  await unfold(page, 'Scenario');
  await soon(() => textInEditor(page)).toMatch(
    /loss: 0.001\n.*latency: 1\n {2}messageTime: 0.01\n.*balancer: push/s,
  );
  await page.getByRole('slider', { name: 'Latency' }).press('ArrowRight');
  await soon(() => page.locator('.remark').count()).toBe(0);
});

test('a saved page holds the dropped files and the text, and so does a copy of that', async () => {
  async function save(file) {
    await unfold(page, 'Keep it');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Save this page').click(),
    ]);
    await download.saveAs(join(cwd, file));
    await open({}, file);
    return readFileSync(join(cwd, file), 'utf8');
  }
  const name = `</script><!--<script>$&\u2028${AWKWARD_NAMES.join('')}`;
  const log = '<img src=x onerror=alert(1)>.csv';
  const workload = { trace: log, traceOptions: { oversize: 'clamp' } };
  await open({ text: JSON.stringify({ name, system: { topology: 'm.txt' }, workload }) });
  await page.waitForSelector('.problem');
  await drop(page, log, WIDE_JOBS);
  const fingerprint = await fingerprintOn(page);
  const copy = await save('copy.html');
  expect((await save('copy-of-copy.html')) === copy).toBe(true);
  expect([await fingerprintOn(page), await page.textContent('h1')]).toEqual([fingerprint, name]);
  const withoutData = (html) => html.replace(/id="embedded">[^<]*/, '');
  expect(withoutData(copy) === withoutData(readFileSync(join(cwd, 'lab.html'), 'utf8'))).toBe(true);
});
