/**
 * Draws the two charts of docs/coordination.md from the folders of this study's sweeps:
 *   node draw.mjs MACHINE_SIZE_FOLDER... MESSAGES_FOLDER IMAGE_FOLDER
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as Plot from '@observablehq/plot';
import { parse } from 'csv-parse/sync';
import { drawCurves } from '../../dist/src/report/charts/curves.js';
import { draw, WIDTH } from '../../dist/src/report/charts/draw.js';
import { SERIES_STYLES } from '../../dist/src/report/charts/palette.js';
import { scaleOver } from '../../dist/src/report/charts/scales.js';

const RESPONSE_TIME = 'Mean response time';

/** The sweeps' points, for each design. A variant's name is its design, and then any setting after a comma. */
function designsIn(...folders) {
  const rows = folders.flatMap((folder) =>
    parse(readFileSync(join(folder, 'summary.csv')), { columns: true }),
  );
  const points = rows.map((row) => ({
    design: row.variant.split(',')[0],
    processors: Number(row['system.processors']),
    status: row.status,
    value: row.status === 'ok' ? Number(row.meanResponseTime) : null,
    halfWidth: Number(row.meanResponseTimeHalfWidth),
    messages: Number(row.messagesPerJob),
  }));
  return [...new Set(points.map(({ design }) => design))].map((label) => ({
    label,
    points: points.filter(({ design }) => design === label),
  }));
}

function againstSize(designs) {
  return drawCurves({
    title: 'Response time as the machine grows',
    along: { label: 'Processors', values: designs[0].points.map(({ processors }) => processors) },
    measure: RESPONSE_TIME,
    curves: designs,
  });
}

function againstMessages(designs) {
  const curves = designs.map((design, index) => ({ ...design, ...SERIES_STYLES[index], swatch: 'line' }));
  const all = designs.flatMap(({ points }) => points);
  const [low, high] = [
    ({ value, halfWidth }) => value - halfWidth,
    ({ value, halfWidth }) => value + halfWidth,
  ];
  const messages = all.map((point) => point.messages);
  return draw({
    title: 'What messages buy',
    key: curves,
    width: WIDTH.narrow,
    height: 300,
    marginLeft: 64,
    marginBottom: 42,
    x: { ...scaleOver('Messages a job', Math.min(...messages), Math.max(...messages)), inset: 14 },
    y: {
      ...scaleOver(RESPONSE_TIME, Math.min(...all.map(low)), Math.max(...all.map(high))),
      nice: true,
      grid: true,
      labelOffset: 56,
    },
    marks: [
      Plot.frame({ anchor: 'bottom' }),
      Plot.frame({ anchor: 'left' }),
      curves.map(({ points, colour, symbol }) => [
        Plot.ruleX(points, { x: 'messages', y1: low, y2: high, stroke: colour }),
        Plot.line(points, { x: 'messages', y: 'value', stroke: colour }),
        Plot.dot(points, { x: 'messages', y: 'value', fill: colour, symbol, r: 3.2 }),
      ]),
    ],
  });
}

const sizeFolders = process.argv.slice(2, -2);
const [messagesFolder, images] = process.argv.slice(-2);
if (sizeFolders.length === 0) {
  console.error('Usage: node draw.mjs MACHINE_SIZE_FOLDER... MESSAGES_FOLDER IMAGE_FOLDER');
  process.exit(2);
}
mkdirSync(images, { recursive: true });
writeFileSync(join(images, 'coordination-size.svg'), againstSize(designsIn(...sizeFolders)).source);
writeFileSync(join(images, 'coordination-messages.svg'), againstMessages(designsIn(messagesFolder)).source);
