import { expect, test } from 'vitest';
import { ScenarioDocument } from '../../../dist/src/core/scenario/document.js';
import { drawCurves } from '../../../dist/src/report/charts/curves.js';
import { COLOURS } from '../../../dist/src/report/charts/palette.js';
import { sweepFigures } from '../../../dist/src/report/sweep-report/figures.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';
import { expectCurve, readChart } from '../../helpers/read-chart.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { madeUpSweep, responseAt } from '../made-up-sweep.js';

const newFolder = scratchFolders();
const DESIGNS = {
  'one coordinator for all': {},
  probes: { 'coordination.information': 'probes' },
  third: {},
};

async function drawn(sweep) {
  const source = { origin: 'test', defaultName: 'test', platform: nodePlatform, directory: '.' };
  const outcome = await madeUpSweep(
    ScenarioDocument.of({ system: { poolSize: 30 }, sweep }, source),
    newFolder(),
  );
  const svgs = sweepFigures(outcome).map(({ svg }) => svg.source);
  const [chart, delays] = svgs.map((svg) => readChart(svg));
  return { points: outcome.points, chart, delays, svg: svgs[0] };
}

test('numbers lie to scale in any order, in a line for each design, and so do the delays', async () => {
  const { points, chart, delays } = await drawn({
    variants: DESIGNS,
    'system.processors': [6000, 240, 1200],
  });
  expect(chart.x.label).toBe('Processors, P (log scale)');
  const size = ({ values }) => values['system.processors'];
  for (const name of Object.keys(DESIGNS)) {
    const own = points
      .filter(({ values }) => values.variant === name)
      .sort((one, other) => size(one) - size(other));
    expectCurve(
      chart,
      chart.legend[name],
      own.map((point) => responseAt(size(point), point)),
    );
    expectCurve(
      delays,
      delays.legend[name],
      own.map((point) => [size(point), point.coordination.meanDelay]),
    );
  }
});

test.each([
  ['before', { 'system.processors': [240], variants: DESIGNS, compare: 'variants' }],
  ['after', { variants: DESIGNS, 'system.processors': [240] }],
])('named variants have an axis of their own, with a key of one value %s them', async (_where, sweep) => {
  const { points, chart, svg } = await drawn(sweep);
  const marks = points.map((point) => responseAt(point.values.variant, point));
  expectCurve(chart, COLOURS.blue, marks, { isJoined: false });
  expect(svg).toContain('>Processors, P = 240<');
});

test('a key with one value gives up the x axis, and its label and scale do not pass to the next', async () => {
  const { points, chart } = await drawn({
    'system.poolSize': [30],
    'workload.load': [0.2, 0.3, 0.6],
    chart: { xLabel: 'Processors in a pool', xScale: 'log', yScale: 'log' },
  });
  expect([chart.x.label, chart.y.label]).toEqual(['Load, L', 'Mean response time (units), log scale']);
  expectCurve(
    chart,
    COLOURS.blue,
    points.map((point) => responseAt(point.values['workload.load'], point)),
  );
  expect(chart.dots.filter(({ fill }) => fill === 'none')).toEqual([]);
});

test('a key with one value does not make every point the best of its line', async () => {
  const { points } = await drawn({ 'coordination.latency': [1], 'coordination.decisionTime': [1, 2, 3] });
  expect(points.filter((point) => point.isBestOfLine || point.isBestOfGroup)).toHaveLength(1);
});

test('a long line has a band at its intervals, and tick labels that do not collide', () => {
  const values = Array.from({ length: 50 }, (_, index) => 1e8 + index * 2e6);
  const points = values.map((_, index) => ({ status: 'ok', value: 100 + index, halfWidth: 1 + (index % 3) }));
  const { source } = drawCurves({
    title: '',
    along: { label: 'x', values },
    measure: 'y',
    curves: [{ points }],
  });
  const chart = readChart(source);
  const edge = (side) =>
    points.map(({ value, halfWidth }, at) => chart.near(values[at], value + side * halfWidth));
  expect(chart.lines[0].points).toEqual(edge(0));
  expect(chart.areas[0].points).toEqual([...edge(1), ...edge(-1).reverse()]);
  // Each is 63 pixels wide, on an axis of 328.
  expect(source.match(/>1\d0,000,000</g).length).toBeLessThanOrEqual(5);
});
