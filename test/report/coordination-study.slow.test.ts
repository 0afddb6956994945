import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { formatEstimate } from '../../dist/src/support/words.js';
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
