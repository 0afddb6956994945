/** Bundles the lab's page and its worker for a browser. `numapool lab` puts them into one HTML file. */
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { licenceOf, STDLIB } from './licences.mjs';
import { precompileCharts } from './precompile-charts.mjs';

/** Puts the values of definitions.ts in place of its code, which keeps xstate out of the page. */
const inlineDefinitions = {
  name: 'inline-definitions',
  setup(build) {
    build.onLoad({ filter: /lab[\\/]definitions\.js$/ }, async ({ path }) => ({
      contents: JSON.stringify({ ...(await import(pathToFileURL(path))) }),
      loader: 'json',
    }));
  },
};

export async function bundleLab(outdir) {
  const { metafile } = await build({
    entryPoints: {
      page: 'dist/src/lab/ui/main.js',
      worker: 'dist/src/lab/worker/main.js',
      style: 'src/lab/ui/style/index.css',
    },
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    legalComments: 'none',
    plugins: [inlineDefinitions, precompileCharts],
    logLevel: 'warning',
  });
  const packages = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []);
  writeFileSync(
    `${outdir}/LICENSES.txt`,
    [...new Set([...packages, STDLIB])].sort().map(licenceOf).join('\n\n'),
  );
}
