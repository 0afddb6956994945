import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { centreOf } from '../../dist/src/lab/picture/geometry.js';
import { layOut } from '../../dist/src/lab/picture/layout.js';
import { withSettings } from '../../dist/src/lab/scenario/edit.js';
import { hashOf } from '../../dist/src/lab/scenario/link.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { packScenario } from '../../dist/src/lab/scenario/pack.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import { JOB_COLOURS } from '../../dist/src/report/charts/job-colours.js';
import { Recorder } from '../../dist/src/report/recorder.js';
import { nodePlatform } from '../../dist/src/shell/node-platform.js';
import { LSCPU } from '../core/topology/samples.js';
import { AWKWARD_NAMES, browserPages, expectToFitAPhone } from '../helpers/browser.js';
import { numapool, numapoolJson, ROOT } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { COORDINATIONS, MACHINE, MECHANISMS, planOfText, scenarioWith, TINY } from './helpers.js';
import { button, drop, fingerprintOn, seriousFaults, soon, textInEditor, unfold } from './page.js';

const openFile = browserPages();
const cwd = scratchFolders()();
const SMALL = '# mine\nsystem:\n  poolSize: 10 # kept\nrun:\n  jobs: 200\n  warmup: 50\n';

beforeAll(() => numapool(['lab'], { cwd }));

/** Paused, as for reduced motion, which spares the CPU. */
async function open(link, file = 'lab.html') {
  const page = await openFile(join(cwd, file), hashOf(link));
  await page.emulateMedia({ reducedMotion: 'reduce', colorScheme: 'light' });
  return page;
}

const runJson = (file) => numapoolJson(['run', file, '--engine', 'inline'], { cwd });
const ticksOn = async (page) => Number(await page.getAttribute('.clock', 'data-ticks'));

function coloursAt(page, points) {
  return page.evaluate((places) => {
    const context = document.querySelector('canvas').getContext('2d');
    const hex = ({ x, y }) =>
      [...context.getImageData(x, y, 1, 1).data.slice(0, 3)]
        .map((part) => part.toString(16).padStart(2, 0))
        .join('');
    return places.map((place) => `#${hex(place)}`);
  }, points);
}

test('it moves as it opens, unless motion is to be reduced', async () => {
  const page = await open({ text: SMALL });
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await page.reload();
  await page.waitForSelector('.clock[data-ticks]');
  const first = await ticksOn(page);
  await soon(() => ticksOn(page)).toBeGreaterThan(first);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.reload();
  await fingerprintOn(page);
  expect(await button(page, 'Play').count()).toBe(1);
});

test.each(['two-pools', 'job-list', 'memory-bound', 'machines/two-sockets', 'logs/synthetic'])(
  "the page of %s has the command's fingerprint",
  async (name) => {
    const file = `${ROOT}scenarios/${name}.yaml`;
    const [{ fingerprint }] = await Promise.all([
      runJson(file),
      numapool(['lab', file, '--out', 'own.html'], { cwd }),
    ]);
    expect(await fingerprintOn(await open({}, 'own.html'))).toBe(fingerprint);
  },
);

/** The examples that name no file, cut short. */
const examplesIn = (folder) =>
  readdirSync(`${ROOT}scenarios/${folder}`)
    .filter((name) => name.endsWith('.yaml') && name !== 'two-sockets.yaml')
    .map(async (name) => {
      const { input } = await packScenario(`${ROOT}scenarios/${folder}/${name}`, nodePlatform);
      return withSettings(input.text, { 'run.jobs': 150, 'run.warmup': 0, 'run.replications': 1 });
    });

test("links to each kind of coordination, mechanism and machine have the reference engine's fingerprint", async () => {
  const page = await open({ text: SMALL });
  const examples = await Promise.all(examplesIn('machines'));
  const mechanisms = Object.values(MECHANISMS).map(scenarioWith);
  for (const text of [...Object.values(COORDINATIONS).map(scenarioWith), ...mechanisms, ...examples]) {
    const { fingerprint } = await simulate(await planOfText(text), { engine: 'sequential' });
    await page.evaluate((hash) => location.assign(hash), hashOf({ text }));
    await soon(() => fingerprintOn(page)).toBe(fingerprint);
  }
});

test("at sampled instants, each processor's pixels have the colour of its job in the run's trace", async () => {
  const text = scenarioWith(COORDINATIONS['late reports']);
  const [page, plan, stints] = [await open({ text }), await planOfText(text), []];
  const sink = { stint: (stint) => stints.push(stint), message() {}, decision() {}, load() {} };
  await simulate(plan, { engine: 'inline', watcher: new Recorder(sink, undefined, Infinity) });
  await fingerprintOn(page);
  const { width, height } = await page.locator('canvas').boundingBox();
  const cells = layOut(outlineOf(plan), plan.poolSizes, width, height).pools.flatMap((place) => place.cells);
  const points = cells.map((cell) => ({ ...centreOf(cell), y: cell.y + cell.height / 5 }));
  const run = await LiveRun.of(plan);
  let busy = 0;
  for (let sample = 0; sample < 4; sample++) {
    const before = await ticksOn(page);
    await button(page, 'Play').click();
    await soon(() => ticksOn(page)).toBeGreaterThan(before + 10e6);
    await button(page, 'Pause').click();
    await button(page, 'Play').waitFor();
    const time = await ticksOn(page);
    run.playThrough(time);
    const { jobs } = run.frame();
    const expected = cells.map(() => '#e6e9ed');
    for (const { pool, processor, job } of stints.filter((own) => own.time <= time && time < own.until)) {
      expected[10 * pool + processor] = JOB_COLOURS[jobs.find((own) => own.job === job).colour];
      busy++;
    }
    // The last threads are still fading in.
    await soon(() => coloursAt(page, points)).toEqual(expected);
  }
  expect(busy).toBeGreaterThan(40);
});

test("the tour opens first, and each step's remedy is faster on the same jobs", async () => {
  const page = await open({});
  for (const [step, { question, remedy }] of TOUR.entries()) {
    await soon(() => page.textContent('h1')).toBe(question);
    // Every other remedy is tried before the first result is in.
    if (step % 2 === 0) await fingerprintOn(page);
    await button(page, remedy.label).click();
    expect(await page.textContent('.comparison.faster', { timeout: 60_000 })).toContain('on the same jobs');
    await expectToFitAPhone(page);
    if (step + 1 === TOUR.length) break;
    await page.getByText('Next question').press('Enter');
    await soon(() => page.textContent('h1:focus')).toBe(TOUR[step + 1].question);
    await page.keyboard.press('Tab');
    expect(await page.textContent(':focus')).toBe(TOUR[step + 1].remedy.label);
    expect(await page.locator('.comparison').count()).toBe(0);
  }
  await button(page, 'Try your own').click();
  await soon(() => textInEditor(page)).toContain('countInFlight: true');
  await soon(() => page.textContent('nav [aria-current=page]')).toBe('Yours');
  expect(await page.textContent(':focus')).toContain('edit the whole YAML');
});

test('each slider and a rule change the YAML and the result, which the link and the download repeat', async () => {
  const page = await open({ text: SMALL });
  await unfold(page, 'Scenario');
  await unfold(page, 'Rules');
  let fingerprint = await fingerprintOn(page);
  const changes = (await page.getByRole('slider').all()).map((slider) => () => slider.press('ArrowRight'));
  expect(changes).toHaveLength(6);
  for (const change of [...changes, () => page.getByLabel('Home pool').selectOption('least-claimed')]) {
    await change();
    await soon(() => fingerprintOn(page)).not.toBe(fingerprint);
    fingerprint = await fingerprintOn(page);
  }
  expect(await textInEditor(page)).toMatch(
    /^# mine\nsystem:\n {2}poolSize: 12 # kept\n.*load: 0.65.*least-claimed/s,
  );

  await unfold(page, 'Keep it');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Download the YAML').click(),
  ]);
  await download.saveAs(join(cwd, download.suggestedFilename()));
  await page.evaluate(() =>
    Object.assign(navigator.clipboard, { writeText: (text) => Object.assign(globalThis, { copied: text }) }),
  );
  await button(page, 'Copy the command').click();
  const [, ...words] = (await page.evaluate(() => globalThis.copied)).split(' ');
  expect((await numapoolJson(words, { cwd })).fingerprint).toBe(fingerprint);
  await soon(() => page.url()).toContain('least-claimed');
  await page.reload();
  expect(await fingerprintOn(page)).toBe(fingerprint);
});

test('the cost of coordination has the figures and words of run --cost, and follows each change', async () => {
  const coordination = { latency: 2, decisionTime: 1, loadInterval: 50 };
  const texts = [
    scenarioWith({ coordination, faults: { loss: 0.05 }, run: { jobs: 150, replications: 2 } }),
    scenarioWith({ ...TINY, coordination, run: { jobs: 150, precision: 0.15 } }),
  ];
  const page = await open({ text: texts[0] });
  await unfold(page, 'Cost of coordination');
  const wordsOf = (text) => text.trim().split(/\s+/).join(' ');
  for (const text of texts) {
    await page.evaluate((hash) => location.assign(hash), hashOf({ text }));
    writeFileSync(join(cwd, 'cost.yaml'), text);
    const { stdout } = await numapool(['run', 'cost.yaml', '--cost', '--workers', '1'], { cwd });
    const [printed] = stdout.match(/(?<=^Cost of coordination\n).*?divide\s+differently\./ms);
    expect(printed).toMatch(/All causes .* ± /);
    await soon(async () => wordsOf(await page.innerText('.cost'))).toContain(wordsOf(printed));
  }
  expect(await seriousFaults(page)).toEqual([]);
  await expectToFitAPhone(page);
});

test('a change cancels a long run', async () => {
  const page = await open({
    text: 'system: { poolSize: 60 }\npolicy: { timeSlice: 0.01 }\nrun: { jobs: 1000000 }',
  });
  await page.waitForSelector('progress');
  await soon(() => page.workers().length).toBe(2);
  await page.evaluate((hash) => location.assign(hash), hashOf({ text: SMALL }));
  await page.waitForSelector('.curve[data-complete=true]');
  await soon(() => page.workers().length).toBe(1);
});

test("a mistake gets the command's message at its line, and mending it moves the slider", async () => {
  const page = await open({ text: SMALL });
  await unfold(page, 'Scenario');
  await page.locator('.cm-content').fill(SMALL.replace('10', '7'));
  writeFileSync(join(cwd, 'scenario.yaml'), SMALL.replace('10', '7'));
  const { stderr } = await numapool(['check', 'scenario.yaml'], { cwd });
  expect(`numapool: ${await page.textContent('.problem')}`).toContain(stderr.trim());
  expect(await page.textContent('.message')).toBe(`Line 3 ${stderr.trim().split(':3:3: ')[1]}`);
  expect(await page.textContent('.faulty')).toContain('poolSize: 7');
  expect(await page.locator('.fingerprint').count()).toBe(0);
  expect(await seriousFaults(page)).toEqual([]);
  await page.locator('.cm-content').fill(SMALL.replace('10', '6'));
  await fingerprintOn(page);
  expect(await page.getByRole('slider', { name: 'Pool size' }).getAttribute('aria-valuetext')).toBe(
    '10 pools of 6',
  );
  expect(await page.locator('.editor .message, .problem').count()).toBe(0);
});

test('a link that names a file asks for it, and dropped files are read', async () => {
  const page = await open({ text: readFileSync(`${ROOT}scenarios/logs/synthetic.yaml`, 'utf8') });
  expect(await page.textContent('.problem')).toContain('this page does not hold the file "synthetic.swf"');
  await page.getByLabel('Open a file').setInputFiles(`${ROOT}scenarios/logs/synthetic.swf`);
  expect(await fingerprintOn(page)).toBe((await runJson(`${ROOT}scenarios/logs/synthetic.yaml`)).fingerprint);
  await drop(page, 'notes.txt', 'Dear reader');
  expect(await page.textContent('.problem')).toContain('notes.txt: this is not a scenario');
  await button(page, 'Dismiss').click();
  await drop(page, 'lscpu.txt', LSCPU);
  await soon(() => page.textContent('h1')).toBe('lscpu.txt');
  await page.goBack();
  await soon(() => page.textContent('h1')).toBe('synthetic-log');
});

test('names from a file, a link and a drop stay text', async () => {
  const name = `</script><!--<script>${AWKWARD_NAMES.join('')}`;
  const file = '<img src=x onerror=alert(1)>$(id).txt';
  const workload = { classes: [{ name }] };
  writeFileSync(join(cwd, file), MACHINE);
  writeFileSync(join(cwd, 'odd.yaml'), scenarioWith({ name, system: { topology: file }, workload }));
  await numapool(['lab', 'odd.yaml', '--out', 'odd.html'], { cwd });
  const page = await open({}, 'odd.html');
  await fingerprintOn(page);
  for (const title of ['Scenario', 'Keep it', 'Pools and jobs']) await unfold(page, title);
  await page.locator('.chips button').first().click();
  expect(await page.textContent('h1')).toBe(name);
  expect(await page.textContent('.story')).toContain(name);
  await drop(page, file.replace('.txt', '.yaml'), '[');
  expect(await page.textContent('.problem')).toContain('<img src=x');
  await page.evaluate((hash) => location.assign(hash), hashOf({ text: scenarioWith({ '<img src=x>': 1 }) }));
  expect(await page.textContent('.message')).toContain('<img src=x>');
  expect(await page.locator('#lab :is(img, script)').count()).toBe(0);
  await expectToFitAPhone(page);
});

test('a job is followed by mouse and by keyboard, and axe finds no serious fault in either theme', async () => {
  const text = scenarioWith({ workload: { initWork: 0, jobs: [{ arrival: 0, parallelism: 4 }] } });
  const [page, plan] = [await open({ step: 0, text }), await planOfText(text)];
  await fingerprintOn(page);
  await page.locator('canvas').press('ArrowLeft');
  await soon(() => page.textContent('.state.lit')).toBe('idle');
  const { width, height } = await page.locator('canvas').boundingBox();
  const [{ cells }] = layOut(outlineOf(plan), plan.poolSizes, width, height).pools;
  await page.locator('canvas').click({ position: centreOf(cells[1]) });
  expect(await page.textContent('.story')).toContain('Wanted 4 threads; pool 0 had 10 idle; got 4.');
  expect(await page.textContent('.state.lit')).toBe('at home');
  await button(page, 'processor 1').click();
  await soon(() => page.textContent('.state.lit')).toBe('coasting');
  await button(page, 'Step one event').click();
  await soon(() => page.textContent('.caption')).toContain('falls idle');

  await button(page, 'Pin to compare').click();
  for (const title of ['Messages', 'Rules', 'Scenario', 'Pools and jobs', 'Keep it'])
    await unfold(page, title);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    expect(await seriousFaults(page)).toEqual([]);
  }
  await expectToFitAPhone(page);
});
