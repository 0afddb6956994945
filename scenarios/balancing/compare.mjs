/**
 * Prints the figures of docs/balancing.md from the folders of this study's sweeps:
 *   node compare.mjs FOLDER...
 * A variant's name is its conditions and then, after a comma, its design.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { estimate, meanOf } from '../../dist/src/core/statistics/interval.js';

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error('Usage: node compare.mjs FOLDER...');
  process.exit(2);
}

const points = new Map();
for (const folder of folders) {
  for (const run of parse(readFileSync(join(folder, 'results.csv')), { columns: true })) {
    const name = run.policy?.endsWith('.mjs') ? `${run.variant} with ${run.policy}` : run.variant;
    points.set(name, [...(points.get(name) ?? []), run]);
  }
}

const column = (runs, name) => runs.map((run) => Number(run[name] ?? 0));
const hasMean = (runs) => runs.every(({ status }) => status === 'ok');

function interval(samples) {
  const { mean, halfWidth } = estimate(samples);
  return `${mean.toFixed(1)} ± ${halfWidth.toFixed(1)}`;
}

/** The change from another design under the same conditions, in percent, paired replication by replication. */
function change(name, design) {
  const [runs, others] = [points.get(name), points.get(`${name.split(',')[0]}, ${design}`)];
  if (!others || !hasMean(others)) return 'none';
  const [times, baseline] = [column(runs, 'meanResponseTime'), column(others, 'meanResponseTime')];
  return interval(times.map((time, at) => (100 * (time - baseline[at])) / meanOf(baseline)));
}

function figuresOf(name, runs) {
  if (!hasMean(runs)) return { response: 'none' };
  return {
    response: interval(column(runs, 'meanResponseTime')),
    'to no span, %': change(name, 'no span'),
    'to steal, %': change(name, 'steal'),
    'messages a job': Math.round(meanOf(column(runs, 'messagesPerJob'))),
    'threads moved': Number(meanOf(column(runs, 'meanThreadsMoved')).toFixed(1)),
  };
}

console.table(Object.fromEntries([...points].map(([name, runs]) => [name, figuresOf(name, runs)])));
