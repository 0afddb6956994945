import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { hashOf } from '../../dist/src/lab/scenario/link.js';
import { browserPages } from '../helpers/browser.js';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { launchFirefox } from '../helpers/firefox.js';
import { FIREFOX, needs } from '../helpers/needs.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { STEALING, scenarioWith } from './helpers.js';
import { soon } from './page.js';

const cwd = scratchFolders()();
const lab = join(cwd, 'lab.html');
const coordination = { latency: 2, loadInterval: 20 };
const outages = [
  { pool: 1, at: 300, for: 200, every: 900 },
  { coordinator: 0, at: 700, for: 80, every: 1100 },
];
const FAULTS = { loss: 0.05, jitter: 1.5, cuts: outages, pauses: outages };
const balanced = (balancer) => ({ coordination, policy: { ...STEALING.policy, balancer } });

const TEXTS = [
  ...['none', 'steal', 'push', 'central'].map(balanced),
  ...Object.entries(FAULTS).map(([key, value]) => ({ coordination, faults: { [key]: value } })),
  { coordination: { ...coordination, messageTime: 0.5 } },
  { ...balanced('steal'), faults: FAULTS },
].map(scenarioWith);

const fingerprints = [];

beforeAll(async () => {
  await numapool(['lab'], { cwd });
  for (const text of TEXTS) {
    writeFileSync(join(cwd, 's.yaml'), text);
    fingerprints.push((await numapoolJson(['run', 's.yaml', '--engine', 'inline'], { cwd })).fingerprint);
  }
});

async function expectCommandsFingerprints(page) {
  expect(new Set(fingerprints).size).toBe(TEXTS.length);
  const shown = () => page.evaluate(() => document.querySelector('.fingerprint code')?.textContent);
  for (const [index, text] of TEXTS.entries()) {
    await page.evaluate((hash) => location.assign(hash), hashOf({ text }));
    await soon(shown).toBe(fingerprints[index]);
  }
}

describe('Chromium', () => {
  const openFile = browserPages();

  test("gives the command's fingerprint with each balancer and each fault", async () => {
    const page = await openFile(lab, hashOf({ text: TEXTS[0] }));
    await expectCommandsFingerprints(page);
  });
});

describe('Firefox', () => {
  needs(FIREFOX);

  test("gives the command's fingerprint with each balancer and each fault", async () => {
    const browser = await launchFirefox();
    onTestFinished(() => browser.close());
    const [page] = await browser.pages();
    const errors = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(pathToFileURL(lab) + hashOf({ text: TEXTS[0] }));
    await expectCommandsFingerprints(page);
    expect(errors).toEqual([]);
  });
});
