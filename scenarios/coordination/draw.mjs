/**
 * Draws response time against machine size, for docs/coordination.md, from several sweeps of machine-size.yaml:
 *   node draw.mjs FOLDER... > chart.svg
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { drawCurves } from '../../dist/src/report/charts/curves.js';

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error('Usage: node draw.mjs FOLDER... > chart.svg');
  process.exit(2);
}

const rows = folders.flatMap((folder) => parse(readFileSync(join(folder, 'summary.csv')), { columns: true }));
const distinct = (column) => [...new Set(rows.map((row) => row[column]))];
const pointOf = ({ status, meanResponseTime, meanResponseTimeHalfWidth }) => ({
  status,
  value: status === 'ok' ? Number(meanResponseTime) : null,
  halfWidth: Number(meanResponseTimeHalfWidth),
});

const chart = drawCurves({
  title: 'Response time as the machine grows',
  along: { label: 'Processors', values: distinct('system.processors').map(Number) },
  measure: 'Mean response time (units)',
  curves: distinct('variant').map((label) => ({
    label,
    points: rows.filter(({ variant }) => variant === label).map(pointOf),
  })),
});
process.stdout.write(chart.source);
