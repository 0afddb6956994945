/** The lab in Chromium. `LAB_PLAY_SECONDS` sets how long `lab-memory` plays; ten minutes by default. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hashOf } from '../dist/src/lab/scenario/link.js';
import { launchChromium } from '../scripts/chromium.mjs';
import { numapool, timed } from './measure.mjs';

const LARGE = hashOf({
  text: `system: { processors: 240, poolSize: 20 }
policy: { balancer: steal }
coordination: { latency: 2, loadInterval: 20 }`,
});
const COMPLETE = ['.curve[data-complete=true]', { timeout: 300_000 }];

const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** Runs in the page. It notes when each picture is begun. */
function notePictures() {
  const { prototype } = CanvasRenderingContext2D;
  const { clearRect } = prototype;
  globalThis.pictures = [];
  prototype.clearRect = function (...box) {
    globalThis.pictures.push(performance.now());
    clearRect.apply(this, box);
  };
}

async function withLab(folder, use) {
  const file = join(folder, 'lab.html');
  timed(numapool('lab', '--out', file));
  const browser = await launchChromium();
  try {
    const newPage = () => browser.newPage({ offline: true, viewport: { width: 1280, height: 860 } });
    await use({ file, url: pathToFileURL(file).href, browser, newPage });
  } finally {
    await browser.close();
  }
}

/** From the start of loading until the clock under the picture has changed. */
async function firstMotion(page, url) {
  await page.addInitScript(() => {
    const times = new Set();
    new MutationObserver(() => {
      const ticks = document.querySelector('.clock')?.dataset.ticks;
      if (ticks && times.add(ticks).size === 2) globalThis.movedAt ??= performance.now();
    }).observe(document, { subtree: true, childList: true, attributes: true });
  });
  await page.goto(url);
  return (await page.waitForFunction(() => globalThis.movedAt)).jsonValue();
}

/** Runs in the page: from a slider's move until the new machine has been painted. */
function timeSlider(stop) {
  const [slider, canvas] = ['input[type=range]', 'canvas'].map((selector) =>
    document.querySelector(selector),
  );
  const startedAt = performance.now();
  return new Promise((resolve) => {
    new MutationObserver(() => requestAnimationFrame(() => resolve(performance.now() - startedAt))).observe(
      canvas,
      {
        attributeFilter: ['aria-label'],
      },
    );
    slider.value = stop;
    slider.dispatchEvent(new Event('input'));
  });
}

async function framesEachSecond(page, seconds = 3) {
  const count = () => page.evaluate(() => [globalThis.pictures.length, performance.now()]);
  const [before, from] = await count();
  await page.waitForTimeout(1000 * seconds);
  const [after, to] = await count();
  return (1000 * (after - before)) / (to - from);
}

function lab({ folder, show }) {
  return withLab(folder, async ({ file, url, newPage }) => {
    show('the page', statSync(file).size / 1e6, 'MB', { atMost: 2 });
    const openings = [];
    for (let repeat = 0; repeat < 3; repeat++) {
      const page = await newPage();
      openings.push(await firstMotion(page, url));
      await page.close();
    }
    show('from opening to motion', median(openings), 'ms', { atMost: 1000 });

    const page = await newPage();
    await page.addInitScript(notePictures);
    await page.goto(url + LARGE);
    await page.waitForSelector('input[type=range]');
    show('240 processors that steal, while results are run', await framesEachSecond(page), 'frames/s', {
      atLeast: 30,
    });
    const answers = [];
    for (const stop of [5, 9, 6, 10, 7, 11, 8]) {
      answers.push(await page.evaluate(timeSlider, stop));
      await page.waitForTimeout(500);
    }
    show('from a slider to the new picture', median(answers), 'ms', { atMost: 200 });
    show('the slowest of those', Math.max(...answers), 'ms', { atMost: 200 });
    await page.waitForSelector(...COMPLETE);
    show('240 processors, afterwards', await framesEachSecond(page), 'frames/s', { atLeast: 30 });
  });
}

/** Playwright has no session for a worker, so the browser's own carries the call. */
function askTarget(session, sessionId, method) {
  return new Promise((resolve, reject) => {
    session.on('Target.receivedMessageFromTarget', function hear(event) {
      const { id, result, error } = JSON.parse(event.message);
      if (event.sessionId !== sessionId || id === undefined) return;
      session.off('Target.receivedMessageFromTarget', hear);
      if (error) reject(new Error(`${method}: ${error.message}`));
      else resolve(result);
    });
    const message = JSON.stringify({ id: 1, method });
    session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
  });
}

/** The live heaps of the page and of each of its workers, after a collection. */
async function heapMegabytes(browser) {
  const session = await browser.newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets');
  const heaps = { page: 0, worker: 0 };
  for (const { targetId, type } of targetInfos.filter((target) => target.type in heaps)) {
    const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
    const ask = (method) => askTarget(session, sessionId, method);
    await ask('HeapProfiler.collectGarbage');
    const { usedSize, embedderHeapUsedSize = 0, backingStorageSize = 0 } = await ask('Runtime.getHeapUsage');
    heaps[type] += (usedSize + embedderHeapUsedSize + backingStorageSize) / 1e6;
  }
  await session.detach();
  if (heaps.worker === 0) throw new Error('No worker was found.');
  return heaps;
}

function labMemory({ folder, show }, seconds = Number(process.env.LAB_PLAY_SECONDS ?? 600)) {
  return withLab(folder, async ({ url, browser, newPage }) => {
    const page = await newPage();
    await page.goto(url + LARGE);
    await page.getByLabel('Speed').selectOption('100');
    await page.waitForSelector(...COMPLETE);
    await page.waitForTimeout(100 * seconds);
    const before = await heapMegabytes(browser);
    await page.waitForTimeout(1000 * seconds);
    const after = await heapMegabytes(browser);
    show(
      'time played, at 100 times the speed',
      (await page.getAttribute('.clock', 'data-ticks')) / 1e6,
      'units',
    );
    for (const part of ['page', 'worker']) {
      show(`the ${part}'s heap`, before[part], 'MB');
      show(`${seconds} s later ÷ that`, after[part] / before[part], '', { atMost: 1.2 });
    }
  });
}

export const LAB_BENCHMARKS = { lab, 'lab-memory': labMemory };
