import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './helpers/cli.js';

/** A folder may import from those in the rows below it, and from itself. */
const LAYERS = [
  ['src/index.ts'],
  ['src/cli', 'src/library'],
  ['src/report'],
  ['src/study', 'src/launch'],
  ['src/run'],
  ['src/stats'],
  ['src/scenario'],
  ['src/parallel'],
  ['src/engine'],
  ['src/model'],
  ['src/topology', 'src/workload', 'src/statechart', 'machines'],
  ['src/placement'],
  ['src/schema'],
  ['src/support'],
  ['src/kernel'],
  ['src/structures'],
];

const folderOf = (file) => LAYERS.flat().findLast((folder) => file.startsWith(folder));
const depthOf = (file) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

/** For each source file, the files and packages that it imports, types and dynamic imports included. */
const graph = new Map(
  ['src', 'machines']
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(top, name)))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [
      file,
      [...readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:\bfrom |\bimport[ (])'([^']+)'[;)]/g)].map(
        ([, target]) =>
          target.startsWith('.') ? join(dirname(file), target).replace(/\.js$/, '.ts') : target,
      ),
    ]),
);

/** Everything that some files import, directly or through others. */
function reachedFrom(files) {
  const reached = new Set(files.flatMap((file) => graph.get(file)));
  for (const file of reached) for (const target of graph.get(file) ?? []) reached.add(target);
  return [...reached];
}

const filesIn = (folder) => [...graph.keys()].filter((file) => file.startsWith(folder));

test('imports run one way between folders', () => {
  const edges = [...graph].flatMap(([file, targets]) =>
    targets.filter((to) => graph.has(to)).map((to) => [file, to]),
  );
  expect(edges.length).toBeGreaterThan(500);
  expect([...graph.keys()].filter((file) => !folderOf(file))).toEqual([]);
  expect(
    edges.filter(([from, to]) => folderOf(from) !== folderOf(to) && depthOf(to) <= depthOf(from)),
  ).toEqual([]);
});

test('no file imports itself through others, even for a type', () => {
  expect([...graph.keys()].filter((file) => reachedFrom([file]).includes(file))).toEqual([]);
});

test.each([
  ['src/kernel', /^(?!src\/(kernel|structures)|seedrandom|node:crypto)/],
  ['src/placement', /^(machines|src\/(model|engine|parallel|run|stats|statechart|workload))/],
  ['src/model', /^(src\/(engine|parallel)|piscina|node:(?!util|crypto))/],
  ['src/engine', /^(src\/parallel|piscina|node:worker_threads)/],
])('%s does not depend, even indirectly, on %s', (folder, forbidden) => {
  const reached = reachedFrom(filesIn(folder));
  expect(reached.length).toBeGreaterThan(0);
  expect(reached.filter((target) => forbidden.test(target))).toEqual([]);
});
