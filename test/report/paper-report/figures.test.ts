import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { beyondFigures } from '../../../dist/src/report/paper-report/beyond.js';
import { checkFigures, paperFigures } from '../../../dist/src/report/paper-report/paper-figures.js';
import { readDocument } from '../../../dist/src/shell/scenarios.js';
import { EXPERIMENTS } from '../../../dist/src/study/reproduce/types.js';
import { ROOT } from '../../helpers/cli.js';
import { expectCurve, readChart } from '../../helpers/read-chart.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { madeUpSweep, responseAt } from '../made-up-sweep.js';

const newFolder = scratchFolders();
const sweeps = {};
let figures;

beforeAll(async () => {
  for (const name of EXPERIMENTS) {
    const document = await readDocument(join(ROOT, `scenarios/paper/${name}.yaml`));
    sweeps[name] = await madeUpSweep(
      document,
      newFolder(),
      (point) => name === 'machine-size' && point === 26,
    );
  }
  figures = [paperFigures, checkFigures, beyondFigures].flatMap((draw) => draw(sweeps));
}, 60_000);

const chartOf = (name, options) => readChart(figures.find((each) => each.name === name).svg.source, options);
const withoutMeasured = (label) => label.replace(/ \([AU] = .*/, '');
const colourOf = ({ legend }, label) =>
  legend[Object.keys(legend).find((own) => withoutMeasured(own) === label)];

const PROCESSORS = { label: /^Processors, P/, of: ({ system }) => system.processors };
const POOL_SIZE = { label: /^Pool size, p/, of: ({ system }) => system.poolSize };
const parallelism = ({ workload }) => workload.meanParallelism;
const namedParallelism = (scenario) => `D = ${parallelism(scenario)}`;
const decisionTime = ({ coordination }) => coordination.decisionTime;

/** The x axis and the lines that the paper's text gives each figure, in terms of what was simulated. */
const CURVES = {
  'figure-1': [PROCESSORS, parallelism],
  'figure-3': [POOL_SIZE, namedParallelism],
  'figure-4': [POOL_SIZE, ({ overheads }) => `W ${100 * overheads.inPool}%, S ${100 * overheads.spanning}%`],
  'figure-5': [POOL_SIZE, ({ policy }) => policy.timeSlice],
  'figure-6': [POOL_SIZE, ({ policy }) => policy.spanning],
  'figure-7': [POOL_SIZE, ({ workload }) => `L = ${100 * workload.load}%`],
  'figure-8': [POOL_SIZE, namedParallelism],
  'least-parallelism': [POOL_SIZE, ({ policy }) => policy.minParallelism],
  'no-switch-costs': [POOL_SIZE, parallelism],
  threshold: [POOL_SIZE, ({ overheads }) => overheads.threshold],
  uncorrelated: [POOL_SIZE, parallelism],
  latency: [POOL_SIZE, ({ coordination }) => coordination.latency],
  'decision-time': [POOL_SIZE, decisionTime],
  staleness: [POOL_SIZE, ({ coordination }) => coordination.loadInterval.toLocaleString('en-US')],
  'machine-size': [PROCESSORS, decisionTime],
};

function linesIn(name, labelOf) {
  const points = sweeps[name].points.filter(({ status }) => status === 'ok');
  const labels = new Set(points.map(({ scenario }) => String(labelOf(scenario))));
  return [...labels].map((label) => [
    label,
    points.filter(({ scenario }) => String(labelOf(scenario)) === label),
  ]);
}

const leastOf = (points) =>
  points.toSorted((one, other) => one.responseTime.mean - other.responseTime.mean)[0];

test.each(EXPERIMENTS)('%s has its x axis and its lines, with each mark at its values', (name) => {
  const [along, labelOf] = CURVES[name];
  const chart = chartOf(name);
  const lines = linesIn(name, labelOf);
  const at = (point) => responseAt(along.of(point.scenario), point);
  expect(chart.x.label).toMatch(along.label);
  expect(chart.lines.filter(({ isDashed }) => !isDashed)).toHaveLength(lines.length);
  for (const [label, points] of lines) {
    const isCompared = name === 'figure-8' && label !== 'D = 40';
    const onSixty = isCompared ? new Map(linesIn('figure-3', labelOf)).get(label) : [];
    expectCurve(chart, colourOf(chart, label), [...points, ...onSixty].map(at));
    if (isCompared) expect(colourOf(chart, `P = 60, ${label}`)).toBe(colourOf(chart, label));
  }
  const rings = chart.dots.filter(
    ({ fill, stroke }) => fill === 'none' && stroke === chart.legend['Best size'],
  );
  const best = along === POOL_SIZE ? lines.map(([, points]) => chart.near(...at(leastOf(points)))) : [];
  expect(rings.map((ring) => ring.at)).toEqual(best);
});

test.each(['latency', 'decision-time', 'staleness'])('the best pool sizes stand at their %s', (name) => {
  const chart = chartOf(`best-size-${name}`, { steps: 'y' });
  const { key } = sweeps[name].axes[1];
  const at = ({ values, scenario }) => [values[key], scenario.system.poolSize];
  const best = linesIn(name, CURVES[name][1]).map(([, points]) => leastOf(points));
  expectCurve(chart, chart.legend.Best, best.map(at));
  const close = sweeps[name].points.filter(
    (point) => !best.includes(point) && point.toBestOfLine.interval.low <= 0,
  );
  expect(close).not.toEqual([]);
  expect(chart.dots.filter(({ fill }) => fill === 'none').map((dot) => dot.at)).toEqual(
    close.map((point) => chart.near(...at(point))),
  );
});

test("the coordinator's busy time stands at each machine's size, and a saturated point above the scale", () => {
  const chart = chartOf('coordinator-busy');
  for (const [label, points] of linesIn('machine-size', decisionTime)) {
    const at = ({ scenario, coordination }) => [
      PROCESSORS.of(scenario),
      100 * coordination.coordinatorUtilization,
    ];
    expectCurve(chart, chart.legend[label], points.map(at));
  }
  const saturated = chart.dots.filter(({ fill }) => fill === 'none');
  expect(saturated.map(({ stroke, at: [x, y] }) => [stroke, x, y > 100])).toEqual([
    [chart.legend[5], chart.x.near(1920), true],
  ]);
});
