/** An esbuild plugin that puts each chart's compiled class in place of its definition, which leaves xstate out. */
import { pathToFileURL } from 'node:url';
import { classSourceOf } from '../dist/src/core/statechart/compiled.js';

export const precompileCharts = {
  name: 'precompile-charts',
  setup(build) {
    build.onLoad({ filter: /dist[\\/]machines[\\/][^\\/]+\.js$/ }, async ({ path }) => {
      const charts = Object.entries(await import(pathToFileURL(path)));
      const classes = charts.map(([name, chart]) => `export const ${name} = ${classSourceOf(chart)};`);
      return {
        contents: ["import { refuseEvent } from '../src/core/statechart/chart.js';", ...classes].join('\n'),
      };
    });
    build.onLoad({ filter: /statechart[\\/]compiled\.js$/ }, () => ({
      contents: 'export const runCompiled = (Compiled, behaviour) => new Compiled(behaviour);',
    }));
  },
};
