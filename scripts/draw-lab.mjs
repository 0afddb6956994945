/** node scripts/draw-lab.mjs, after a build: draws docs/images/lab.png.  */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withSettings } from '../dist/src/lab/scenario/edit.js';
import { hashOf } from '../dist/src/lab/scenario/link.js';
import { TOUR } from '../dist/src/lab/scenario/tour.js';
import { launchChromium } from './chromium.mjs';

const STEP = 3;
const SETTINGS = { 'workload.meanParallelism': 6, 'workload.load': 0.7, 'run.jobs': 40_000, 'run.seed': 4 };
/** The instant that is shown. */
const TICKS = 1_264_825_125;

const folder = mkdtempSync(join(tmpdir(), 'numapool-'));
const browser = await launchChromium('--disable-lcd-text');
try {
  const file = join(folder, 'lab.html');
  execFileSync(process.execPath, ['dist/bundle/cli/main.js', 'lab', '--out', file]);
  const viewport = { width: 1280, height: 840 };
  const page = await browser.newPage({
    offline: true,
    viewport,
    deviceScaleFactor: 1.25,
    reducedMotion: 'reduce',
  });
  await page.goto(
    pathToFileURL(file) + hashOf({ step: STEP, text: withSettings(TOUR[STEP].text, SETTINGS) }),
  );
  await page.waitForSelector('.curve[data-complete=true]', { timeout: 120_000 });
  await page.getByText('Pin to compare').click();
  await page.getByRole('slider', { name: 'Time between reports' }).fill('3');
  await page.waitForSelector('[data-stale=false] .curve[data-complete=true]', { timeout: 120_000 });
  await page.getByLabel('Step one event').evaluate(async (button, ticks) => {
    while (Number(document.querySelector('.clock').dataset.ticks) < ticks) {
      button.click();
      await new Promise(requestAnimationFrame);
    }
  }, TICKS);
  await page.getByRole('heading', { level: 1 }).click();
  await page.waitForTimeout(1000);
  await page.screenshot({ path: 'docs/images/lab.png', clip: { x: 0, y: 0, ...viewport, height: 812 } });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
