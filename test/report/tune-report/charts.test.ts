import { expect, test } from 'vitest';
import { COLOURS } from '../../../dist/src/report/charts/palette.js';
import { gainFigure } from '../../../dist/src/report/tune-report/gain-chart.js';
import { machineFigure } from '../../../dist/src/report/tune-report/machine-chart.js';
import { boxOf, expectCurve, parseSvg, readChart } from '../../helpers/read-chart.js';

test('each gain stands at its overhead, as do the break-even and a saturated level', () => {
  const sensitivity = [
    { memoryShare: 0.02, gain: -0.04, halfWidth: 0.02 },
    { memoryShare: 0.1, gain: 0.05, halfWidth: 0.03 },
    { memoryShare: 0.3, gain: null, halfWidth: null },
  ];
  const result = { metric: 'mean', sensitivity, breakEven: { memoryShare: 0.08 } };
  const chart = readChart(gainFigure(result, { poolSizes: [4, 4], settings: {} }).svg.source);
  expectCurve(chart, COLOURS.blue, [
    [0.02, -4, 2],
    [0.1, 5, 3],
  ]);
  const breakEven = chart.rules.find(({ stroke }) => stroke === chart.legend['These pools pay from here']);
  const saturated = chart.dots.find(({ stroke }) => stroke === chart.legend.Saturated);
  expect([breakEven.ends[0][0], saturated.at[0]]).toEqual([chart.x.near(0.08), chart.x.near(0.3)]);
});

test("each processor lies in the boxes of its socket and node, with its pool's number and colour", () => {
  const processorsByPool = [
    [0, 1, 4, 5],
    [2, 3, 6, 7],
  ].map((cpus) => cpus.map((cpu) => ({ cpus: [cpu], node: cpu % 4, socket: (cpu % 4) >> 1 })));
  const machine = { processors: 8, pools: [{ size: 4 }, { size: 4 }], processorsByPool };
  const svg = parseSvg(machineFigure(machine).svg.source);
  const boxes = [...svg.querySelectorAll('rect[stroke], rect.processor')].map((rect) => ({
    ...boxOf(rect),
    label: rect.nextElementSibling.textContent,
  }));
  const squares = [...svg.querySelectorAll('rect.processor')].map((rect) => {
    const { left, right, top, bottom } = boxOf(rect);
    const around = boxes.filter(
      (box) => box.left <= left && right <= box.right && box.top <= top && bottom <= box.bottom,
    );
    return [rect.previousElementSibling.textContent, ...around.map(({ label }) => label)];
  });
  expect(squares.sort()).toEqual(
    processorsByPool.flatMap((own, pool) =>
      own.map(({ cpus, node, socket }) => [
        `Pool ${pool}: CPU ${cpus}`,
        `Socket ${socket}`,
        `Node ${node}`,
        `${pool}`,
      ]),
    ),
  );
  const fills = [...svg.querySelectorAll('rect.processor')].map((rect) => rect.getAttribute('fill'));
  expect(fills.map((fill) => fills.indexOf(fill))).toEqual([0, 0, 0, 0, 4, 4, 4, 4]);
});

test.each([7, 12, 64, 256, 2048])(
  'each of %d pools has its own colour, far from that of the one before',
  (count) => {
    const { svg } = machineFigure({ processors: count, pools: Array(count).fill({ size: 1 }) });
    const fills = [...svg.source.matchAll(/class="processor"[^>]* fill="#(\w{6})"/g)].map(([, fill]) => fill);
    expect(new Set(fills).size).toBe(count);
    const channels = fills.map((fill) => [...Buffer.from(fill, 'hex')]);
    const apart = (one, other) => Math.hypot(...one.map((value, at) => value - other[at]));
    // Up to a dozen, every pair can be told apart.
    const rivalsOf = (pool) => channels.slice(count > 12 ? Math.max(0, pool - 1) : 0, pool);
    const gaps = channels.flatMap((own, pool) => rivalsOf(pool).map((other) => apart(own, other)));
    expect(Math.min(...gaps)).toBeGreaterThan(60);
  },
);
