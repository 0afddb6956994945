import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { ROOT } from './helpers/cli.js';

/** A folder may import from those in the rows below it, and from itself. */
const LAYERS = [
  ['src/index.ts'],
  ['src/cli', 'src/library'],
  ['src/lab'],
  ['src/report'],
  ['src/study', 'src/launch'],
  ['src/shell'],
  ['src/shell/threads'],
  ['src/shell/policy-effects.ts', 'src/shell/memory-limits.ts'],
  ['src/shell/files'],
  ['src/shell/interruptibly.ts'],
  ['src/core/run'],
  ['src/core/statistics'],
  ['src/core/scenario'],
  ['src/core/engines/conservative'],
  ['src/core/engines'],
  ['src/core/model'],
  ['src/core/topology', 'src/core/workload', 'src/core/statechart', 'machines'],
  ['src/core/protocols'],
  ['src/core/placement'],
  ['src/core/schema'],
  ['src/core/support'],
  ['src/core/network'],
  ['src/core/kernel'],
  ['src/core/structures'],
];

const INNERMOST_FIRST = LAYERS.flat().sort((one, other) => other.length - one.length);
const folderOf = (file) => INNERMOST_FIRST.find((folder) => file.startsWith(folder));
const depthOf = (file) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

const sourceOf = (file) => readFileSync(join(ROOT, file), 'utf8');

function sourceFileOf(built) {
  const file = built.replace(/\.js$/, '.ts');
  return existsSync(join(ROOT, `${file}x`)) ? `${file}x` : file;
}

function importsOf(file, source) {
  return [...source.matchAll(/(?:\bfrom |\bimport[ (])'([^']+)'[;)]/g)].map(([, target]) =>
    target.startsWith('.') ? sourceFileOf(join(dirname(file), target)) : target,
  );
}

/** For each source file, the files and packages that it imports, types and dynamic imports included. */
const graph = new Map(
  ['src', 'machines']
    .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(top, name)))
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [file, importsOf(file, sourceOf(file))]),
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
  ['src/core/kernel', /^(?!src\/core\/(kernel|structures)|seedrandom|@noble|@stdlib)/],
  ['src/core/placement', /^(machines|src\/core\/(model|engines|run|statistics|statechart|workload))/],
  ['src/core/engines/conservative/synchronizer', /^(machines|src\/core\/(?!kernel|structures|engines))/],
  ['src/core/model', /^(src\/core\/engines|piscina|node:)/],
  ['src/core', /^src\/(?!core)/],
])('%s does not depend, even indirectly, on %s', (folder, forbidden) => {
  const reached = reachedFrom(filesIn(folder));
  expect(reached.length).toBeGreaterThan(0);
  expect(reached.filter((target) => forbidden.test(target))).toEqual([]);
});

describe('the core', () => {
  const core = [...graph.keys()].filter((file) => /^(src\/core|machines)\//.test(file));
  const PAGES = /^src\/report\/(charts|run-report|html\/(?!write-report))/;
  const NODE_GLOBALS = 'process Buffer global setImmediate clearImmediate require __dirname __filename'.split(
    ' ',
  );
  const define = Object.fromEntries(
    [...NODE_GLOBALS, ...NODE_GLOBALS.map((name) => `globalThis.${name}`), 'import.meta'].map((name) => [
      name,
      'NODE_ONLY',
    ]),
  );

  /** Without types and comments. Only a name that is not declared in the file is replaced. */
  const codeOf = (source) => transformSync(source, { loader: 'ts', define }).code;
  const readsNode = (source) => codeOf(source).includes('NODE_ONLY');

  /** The pages take types from the shell's studies, but no code. */
  function withPages() {
    const files = new Set([...core, ...[...graph.keys()].filter((file) => PAGES.test(file))]);
    for (const file of files) {
      for (const target of importsOf(file, sourceOf(file).replace(/^import type [^;]*;/gm, ''))) {
        if (graph.has(target)) files.add(target);
      }
    }
    return [...files];
  }

  test("imports nothing of Node's, and neither do the charts and the run's page", () => {
    const isNodes = (target) => isBuiltin(target) || /^(piscina|commander|csv-)/.test(target);
    expect(core.length).toBeGreaterThan(200);
    expect(withPages().filter((file) => graph.get(file).some(isNodes))).toEqual([]);
  });

  test('takes logarithms and powers from kernel/math.ts, since those of JavaScript differ between engines', () => {
    // Squares, whole powers of two and these members of Math are exact.
    const EXACT_POWER = /(?<![\w.])2 \*\* \d+(?![\d.])|\*\* 2(?![\d.])/g;
    const INEXACT =
      /.* \*\*=? .*|Math\.(?!(abs|ceil|clz32|floor|fround|imul|max|min|round|sign|sqrt|trunc|[A-Z]\w*)\b)\w+/g;
    const inexactIn = (source) =>
      codeOf(source)
        .replace(/\/\*[\s\S]*?\*\//g, '')
        .replace(EXACT_POWER, '')
        .match(INEXACT) ?? [];
    const samples = [
      'x ** 3',
      'x ** 2.5',
      '2 ** x',
      '12 ** 30',
      'Math.log(x)',
      'Math.sqrt(x ** 2 * 2 ** 32)',
    ];
    expect(samples.map((sample) => inexactIn(sample).length)).toEqual([1, 1, 1, 1, 1, 0]);
    expect(core.flatMap((file) => inexactIn(sourceOf(file)).map((use) => `${file}: ${use}`))).toEqual([]);
  });

  test("reads none of Node's globals", () => {
    expect(['process.cwd()', '(process) => process.id'].map(readsNode)).toEqual([true, false]);
    expect(withPages().filter((file) => readsNode(sourceOf(file)))).toEqual([]);
  });
});
