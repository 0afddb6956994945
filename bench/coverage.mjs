/** How often a 90% interval that came with no warning holds the true mean: node bench/coverage.mjs [SEEDS] */
import {
  coverageOf,
  LARGER_PANEL,
  PANEL,
  PRECISION_PANEL,
  TAIL_PANEL,
  UNMET_TAIL,
} from './coverage-panel.mjs';

const seeds = Number(process.argv[2] ?? 200);
const percent = (part, whole) => (whole > 0 ? `${((100 * part) / whole).toFixed(0)}%` : '-').padStart(12);
const row = (name, runs, { unwarned, held }) =>
  console.log(name.padEnd(60) + percent(runs - unwarned, runs) + percent(held, unwarned));

console.log(`${`${seeds} seeds each`.padEnd(60)}      Warned  Held truth`);
const points = [...PANEL, UNMET_TAIL, ...TAIL_PANEL, ...PRECISION_PANEL, ...LARGER_PANEL];
const total = { unwarned: 0, held: 0 };
for (const point of points) {
  const counts = await coverageOf(point, seeds);
  row(point.name, seeds, counts);
  total.unwarned += counts.unwarned;
  total.held += counts.held;
}
row('All', seeds * points.length, total);
