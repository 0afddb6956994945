import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { formatEstimate } from '../../dist/src/support/words.js';
import { numapoolJson, ROOT, start } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const STUDY = 'scenarios/coordination';

async function sweep(name, ...settings) {
  const folder = join(newFolder(), name);
  const options = settings.flatMap((setting) => ['--set', setting]);
  return { folder, ...(await numapoolJson(['sweep', `${STUDY}/${name}.yaml`, '--out', folder, ...options])) };
}

let smallest;
beforeAll(async () => {
  smallest = await sweep('machine-size', 'system.processors=240');
});

test("the page's figures for the smallest machine are those that its scenario gives", () => {
  const page = readFileSync(join(ROOT, 'docs/coordination.md'), 'utf8').toLowerCase().replaceAll('*', '');
  expect([smallest.points.length, smallest.warnings]).toEqual([6, []]);
  for (const { values, responseTime } of smallest.points) {
    const figure = formatEstimate(responseTime.mean, responseTime.interval.halfWidth);
    expect(page.replace(/ +/g, ' ')).toContain(`| ${values.variant} | ${figure} |`);
  }
});

test('the script draws both charts, with a line for each design', async () => {
  const messages = await sweep('messages', 'system.processors=240', 'run.jobs=100', 'run.warmup=0');
  const images = newFolder();
  const script = start(process.execPath, [`${STUDY}/draw.mjs`, smallest.folder, messages.folder, images]);
  expect(await script.done).toMatchObject({ code: 0, stderr: '' });
  for (const name of ['coordination-size.svg', 'coordination-messages.svg']) {
    const svg = readFileSync(join(images, name), 'utf8');
    expect(svg).not.toContain('NaN');
    for (const { values } of smallest.points) expect(svg).toContain(`>${values.variant}<`);
  }
});
