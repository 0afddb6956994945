/**
 * node scripts/validate.mjs FOLDER [IMAGES]: runs measurements of real machines through the built simulator, prints
 * the tables of docs/machines.md, and draws its charts into IMAGES. That page describes the files in FOLDER.
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { groupBy } from '../dist/src/core/structures/group-by.js';
import { sum } from '../dist/src/core/support/sum.js';
import { formatPercent } from '../dist/src/core/support/words.js';
import { chartOf } from './validation/chart.mjs';
import { predictCurve, predictPair, predictSpreading, predictUnpinned } from './validation/predict.mjs';

/** GB/s of STREAM, from PETSc's manual. */
const PETSC = { cores: 6, oneCore: 10.7, compact: 25.5, spread: 45.4 };
/** Seconds, from Chris Hyser's post to the Linux kernel list. */
const HYSER = { near: 137, far: 167, balanced: 149 };
/** A neighbour that changes a program's time by less than this has no clear effect. */
const CLEAR_EFFECT = 0.05;
/** A prediction this near to the time alone is one of no effect. */
const ROUNDING = 1e-6;

function readRows(file, words, numbers) {
  const options = { columns: true, bom: true, trim: true, skip_empty_lines: true, info: true };
  return parse(readFileSync(file), options).map(({ record, info }) => {
    const bad =
      words.find((name) => !record[name]) ?? numbers.find((name) => !/^\d*\.?\d+$/.test(record[name]));
    if (bad) throw new Error(`${file}:${info.lines}: no usable value in the column ${bad}`);
    return { ...record, ...Object.fromEntries(numbers.map((name) => [name, Number(record[name])])) };
  });
}

async function scalingPoints(folder) {
  const rows = readRows(
    join(folder, 'stream-scaling.csv'),
    ['machine', 'kernel'],
    ['coresPerNode', 'cores', 'GBps'],
  );
  const points = [];
  for (const curve of groupBy(rows, ({ machine, kernel }) => `${machine} ${kernel}`))
    points.push(...(await predictCurve(curve)));
  return points;
}

async function pairsByCluster(folder) {
  const programs = readRows(
    join(folder, 'co-run-programs.csv'),
    ['cluster', 'program'],
    ['aloneSeconds', 'demand'],
  );
  const pairs = readRows(join(folder, 'co-run-pairs.csv'), ['cluster', 'program', 'beside'], ['seconds']);
  const clusters = new Map();
  for (const { cluster, program, beside, seconds } of pairs) {
    const [own, neighbour] = [program, beside].map((name) => {
      const found = programs.find((row) => row.cluster === cluster && row.program === name);
      if (!found) throw new Error(`co-run-programs.csv has no ${name} on ${cluster}`);
      return found;
    });
    if (!clusters.has(cluster)) clusters.set(cluster, []);
    clusters.get(cluster).push(await predictPair(own, neighbour, seconds));
  }
  return [...clusters];
}

function errorsOf(points) {
  const errors = (field) => points.map((point) => Math.abs(point[field] / point.measured - 1));
  const mean = (field) => sum(errors(field)) / points.length;
  const parts = [mean('predicted'), Math.max(...errors('predicted')), mean('without')];
  return [points.length, ...parts.map((part) => formatPercent(part))];
}

function rightSigns(points) {
  const clear = points.filter(({ measured, alone }) => Math.abs(measured / alone - 1) > CLEAR_EFFECT);
  const right = clear.filter(
    ({ measured, predicted, alone }) => Math.sign(measured - alone) * (predicted / alone - 1) > ROUNDING,
  );
  return `${right.length} of ${clear.length}`;
}

function printTable(header, rows) {
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}

async function validate(folder, images) {
  const scaling = await scalingPoints(folder);
  const clusters = await pairsByCluster(folder);
  printTable(
    ['Measurements', 'Points', 'Mean error', 'Worst', 'Mean without bandwidth', 'Right direction'],
    [
      ['Scaling curves', ...errorsOf(scaling), ''],
      ...clusters.map(([name, points]) => [`Pairs on ${name}`, ...errorsOf(points), rightSigns(points)]),
    ],
  );

  const { measured, predicted, withDistance, without } = await predictSpreading(PETSC);
  const unpinned = await predictUnpinned(HYSER);
  printTable(
    ['Figure', 'Measured', 'Distance only', 'Bandwidth only', 'Both'],
    [
      [
        'Speed-up from spreading',
        ...[measured, without, predicted, withDistance].map((gain) => gain.toFixed(2)),
      ],
      ['Seconds when unpinned', HYSER.balanced, unpinned.toFixed(0), '', ''],
    ],
  );

  if (!images) return;
  mkdirSync(images, { recursive: true });
  const save = (name, svg) => writeFileSync(join(images, `validation-${name}.svg`), svg);
  save('scaling', chartOf('Streaming loops', 'traffic (GB/s)', scaling, [10, 20, 50, 100, 200, 500]));
  for (const [index, [name, points]] of clusters.entries()) {
    const relative = points.map(({ alone, ...times }) =>
      Object.fromEntries(Object.entries(times).map(([field, time]) => [field, time / alone])),
    );
    save(
      `pairs-${index + 1}`,
      chartOf(`Pairs on ${name}`, 'time ÷ time alone', relative, [0.5, 0.6, 0.8, 1, 1.2, 1.5, 2]),
    );
  }
}

try {
  const [folder, images] = process.argv.slice(2);
  if (!folder) throw new Error('usage: node scripts/validate.mjs FOLDER [IMAGES]');
  await validate(folder, images);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
