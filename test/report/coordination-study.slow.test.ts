import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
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

const figureOf = ({ mean, interval }) => formatEstimate(mean, interval.halfWidth);
const page = readFileSync(join(ROOT, 'docs/coordination.md'), 'utf8')
  .replaceAll('*', '')
  .replace(/ +/g, ' ')
  .toLowerCase();
const without = (...designs) => designs.map((name) => `sweep.variants.${name}=null`);
const OTHERS = ['shared', 'partitioned', 'probes', 'tokens'];

test("the page's figures for the smallest machines are those that its scenarios give", async () => {
  const [loaded] = (await sweep('home-rule', 'system.processors=60')).points;
  expect(page).toContain(`| 60 | ${figureOf(loaded.responseTime)} | ${figureOf(loaded.toBestOfGroup)} (`);

  const designs = await sweep('machine-size', 'system.processors=240', ...without(...OTHERS));
  expect([designs.points.length, designs.warnings]).toEqual([2, []]);
  for (const { values, responseTime } of designs.points) {
    expect(page).toContain(`| ${values.variant} | ${figureOf(responseTime)} |`);
  }
});

test("the page's figures for a pause of the only coordinator are those that its scenario gives", async () => {
  const { faults } = parse(readFileSync(join(ROOT, STUDY, 'faults.yaml'), 'utf8')).sweep;
  const { points } = await sweep(
    'faults',
    `sweep.faults=${JSON.stringify(faults.slice(-1))}`,
    'policy.balancer=none',
    ...without(...OTHERS, 'tree', 'probes without a timeout'),
  );
  const [{ measures, metrics }] = points;
  const figures = [measures.mean, measures.p99, metrics.recoveryTime].map(figureOf);
  expect(page).toContain(`| paused coordinator | one coordinator | ${figures.join(' | ')} |`);
});

test('the script draws a line for each design, through the sizes of several sweeps', async () => {
  const short = ['run.jobs=100', 'run.warmup=0', 'run.replications=1'];
  const small = await sweep('machine-size', 'system.processors=240', ...short);
  const large = await sweep('machine-size', 'system.processors=480', ...short);
  const { done } = start(process.execPath, [`${STUDY}/draw.mjs`, small.folder, large.folder]);
  const { code, stdout, stderr } = await done;
  expect([code, stderr]).toEqual([0, '']);
  const chart = readChart(stdout);
  for (const [index, point] of small.points.entries()) {
    const marks = [responseAt(240, point), responseAt(480, large.points[index])];
    expectCurve(chart, chart.legend[point.values.variant], marks);
  }
});
