import * as Plot from '@observablehq/plot';
import { axis, draw, WIDTH } from '../../dist/src/report/charts/draw.js';
import { COLOURS, GREY } from '../../dist/src/report/charts/palette.js';

const SERIES = [
  { field: 'without', label: 'Without bandwidth', colour: COLOURS.orange },
  { field: 'predicted', label: 'With bandwidth', colour: COLOURS.blue },
];

/** Predicted against measured, on equal logarithmic scales, so that an exact prediction lies on the diagonal. */
export function chartOf(title, quantity, points, ticks) {
  const values = points.flatMap(({ measured, predicted, without }) => [measured, predicted, without]);
  const domain = [Math.min(...values) / 1.05, Math.max(...values) * 1.05];
  const inside = ticks.filter((tick) => tick > domain[0] && tick < domain[1]);
  const scale = { type: 'log', domain, ticks: inside, tickFormat: String, grid: true };
  const { source } = draw({
    title,
    key: SERIES.toReversed().map(({ label, colour }) => ({ label, colour, swatch: 'box' })),
    width: WIDTH.narrow,
    height: 400,
    marginLeft: 56,
    marginBottom: 42,
    x: axis(`Measured ${quantity}`, scale),
    y: axis(`Predicted ${quantity}`, scale),
    marks: [
      ...SERIES.map(({ field, colour }) =>
        Plot.dot(points, { x: 'measured', y: field, r: 2, fill: colour, fillOpacity: 0.55 }),
      ),
      Plot.line(
        domain.map((value) => [value, value]),
        { stroke: GREY, strokeWidth: 1 },
      ),
    ],
  });
  return `${source}\n`;
}
