import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatEstimate } from '../../dist/src/core/support/words.js';
import { numapoolJson, ROOT, start } from '../helpers/cli.js';
import { expectCurve, readChart } from '../helpers/read-chart.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { responseAt } from './made-up-sweep.js';

const newFolder = scratchFolders();
const STUDY = 'scenarios/coordination';

async function sweep(name, ...settings) {
  const folder = join(newFolder(), name);
  const options = settings.flatMap((setting) => ['--set', setting]);
  return { folder, ...(await numapoolJson(['sweep', `${STUDY}/${name}.yaml`, '--out', folder, ...options])) };
}

const figureOf = ({ responseTime }) => formatEstimate(responseTime.mean, responseTime.interval.halfWidth);

test("the page's figures for the smallest machines are those that its scenarios give", async () => {
  const page = readFileSync(join(ROOT, 'docs/coordination.md'), 'utf8')
    .replaceAll('*', '')
    .replace(/ +/g, ' ');
  const rules = await sweep('home-rule', 'system.processors=60');
  const [loaded, claimed] = rules.points;
  const gain = (loaded.responseTime.mean - claimed.responseTime.mean).toFixed(2);
  expect(page).toContain(`| 60 | ${figureOf(claimed)} | ${gain} ±`);

  const others = ['shared', 'partitioned', 'probes', 'tokens'];
  const designs = await sweep(
    'machine-size',
    'system.processors=240',
    ...others.map((name) => `sweep.variants.${name}=null`),
  );
  expect([designs.points.length, designs.warnings]).toEqual([2, []]);
  for (const point of designs.points) {
    expect(page.toLowerCase()).toContain(`| ${point.values.variant} | ${figureOf(point)} |`);
  }
});

test('the script draws both charts, with a line for each design', async () => {
  const short = ['system.processors=240', 'run.jobs=100', 'run.warmup=0', 'run.replications=1'];
  const smallest = await sweep('machine-size', ...short);
  const messages = await sweep('messages', ...short);
  const images = newFolder();
  const script = start(process.execPath, [`${STUDY}/draw.mjs`, smallest.folder, messages.folder, images]);
  expect(await script.done).toMatchObject({ code: 0, stderr: '' });
  const [bySize, byMessages] = ['size', 'messages'].map((name) =>
    readChart(readFileSync(join(images, `coordination-${name}.svg`), 'utf8')),
  );
  for (const point of smallest.points) {
    const design = point.values.variant;
    expectCurve(bySize, bySize.legend[design], [responseAt(240, point)]);
    const own = messages.points.filter(({ values }) => values.variant.split(',')[0] === design);
    const marks = own.map((each) => responseAt(each.coordination.messagesPerJob, each));
    expectCurve(byMessages, byMessages.legend[design], marks);
  }
});
