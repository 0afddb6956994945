/** node scripts/draw-lab.mjs, after a build: draws docs/images/lab.png. It steps, so each time it draws the same. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withSettings } from '../dist/src/lab/scenario/edit.js';
import { hashOf } from '../dist/src/lab/scenario/link.js';
import { TOUR } from '../dist/src/lab/scenario/tour.js';
import { launchChromium } from './chromium.mjs';

const STEP = 2;
const SETTINGS = { 'coordination.latency': 10, 'coordination.loadInterval': 20, 'workload.load': 0.55 };
const EVENTS = Number(process.argv[2] ?? 60);

const folder = mkdtempSync(join(tmpdir(), 'numapool-'));
const browser = await launchChromium();
try {
  const file = join(folder, 'lab.html');
  execFileSync(process.execPath, ['dist/bundle/cli/main.js', 'lab', '--out', file]);
  const viewport = { width: 1280, height: 822 };
  const page = await browser.newPage({
    offline: true,
    viewport,
    deviceScaleFactor: 1.5,
    reducedMotion: 'reduce',
  });
  await page.goto(
    pathToFileURL(file) + hashOf({ step: STEP, text: withSettings(TOUR[STEP].text, SETTINGS) }),
  );
  await page.waitForSelector('.curve[data-complete=true]', { timeout: 120_000 });
  await page.getByText('Pin to compare').click();
  await page.getByRole('slider', { name: 'Spanning' }).fill('5');
  await page.waitForSelector('[data-stale=false] .curve[data-complete=true]', { timeout: 120_000 });
  await page.getByLabel('Step one event').evaluate((button, events) => {
    for (let event = 0; event < events; event++) button.click();
  }, EVENTS);
  await page.getByRole('heading', { level: 1 }).click();
  await page.waitForTimeout(1000);
  await page.screenshot({ path: 'docs/images/lab.png' });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
