/**
 * Joins the compiled programs, and the libraries that every start needs, into a few files in dist/bundle.
 * Loading them as hundreds of modules takes longer than a short run does.
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleLab } from './bundle-lab.mjs';
import { licenceOf, STDLIB } from './licences.mjs';
import { precompileCharts } from './precompile-charts.mjs';

const PROGRAMS = [
  'cli/main',
  'shell/threads/xstate-worker',
  'study/sweep/perform-run',
  'study/slurm/array-task',
  'launch/processes/end-orphans',
];
const BUNDLED = [
  '@exodus/bytes',
  '@noble/hashes',
  'commander',
  'csv-parse',
  'fastest-levenshtein',
  'isutf8',
  'seedrandom',
  'xstate',
  'yaml',
  'zod',
];
const OUT = 'dist/bundle';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// The library gets this one bundled too, since stdlib spreads five functions over some 200 files.
const MATH = 'dist/src/core/kernel/math.js';
await build({
  entryPoints: [MATH],
  outfile: MATH,
  allowOverwrite: true,
  bundle: true,
  minify: true,
  legalComments: 'none',
  banner: { js: '// Holds parts of stdlib. See dist/bundle/LICENSES.txt.' },
  format: 'esm',
  logLevel: 'warning',
});

rmSync(OUT, { recursive: true, force: true });
await build({
  entryPoints: PROGRAMS.map((program) => `dist/src/${program}.js`),
  outbase: 'dist/src',
  outdir: OUT,
  bundle: true,
  splitting: true,
  // Writes constants into the code that uses them. Otherwise they become variables, which V8 must read each time.
  minifySyntax: true,
  format: 'esm',
  platform: 'node',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  // Some of the libraries are CommonJS, and ask for Node's own modules with `require`.
  banner: {
    js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
  },
  logLevel: 'warning',
});

// As CommonJS, which a new thread loads sooner than a module.
await build({
  entryPoints: ['dist/src/shell/threads/worker.js'],
  outfile: `${OUT}/shell/threads/worker.cjs`,
  bundle: true,
  minifySyntax: true,
  format: 'cjs',
  platform: 'node',
  plugins: [precompileCharts],
  logLevel: 'warning',
});

writeFileSync(`${OUT}/LICENSES.txt`, [...BUNDLED, STDLIB].map(licenceOf).join('\n\n'));

await bundleLab(`${OUT}/lab`);
