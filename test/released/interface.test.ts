/** What programs and scripts written for an earlier release rely on. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../dist/src/cli/program.js';
import * as library from '../../dist/src/index.js';
import { ROOT } from '../helpers/cli.js';
import { fixturesOf, RELEASES } from './fixtures.js';

const resultsOf = (release) => join(fixturesOf(release), 'results');

test.each(RELEASES.flatMap((release) => readdirSync(resultsOf(release)).map((name) => [name, release])))(
  'the stored result %s of %s repeats, with every field that it had',
  async (name, release) => {
    const { host, warnings: _, ...stored } = JSON.parse(readFileSync(join(resultsOf(release), name), 'utf8'));
    const result = await library.run(stored.scenario, { engine: 'inline' });
    // Intervals have been corrected since: they widen where batches are correlated.
    for (const metrics of [stored.metrics, ...stored.metrics.classes]) {
      if (metrics.responseTimeInterval) metrics.responseTimeInterval = { halfWidth: expect.any(Number) };
    }
    expect(result).toMatchObject(stored);
    expect(Object.keys(result.host)).toEqual(expect.arrayContaining(Object.keys(host)));
  },
);

test('the library has its exports and types', () => {
  for (const name of ['loadScenario', 'run', 'Simulation', 'sweep', 'Sweep', 'InputError', 'RunError']) {
    expect({ ...library }[name]).toBeTypeOf('function');
  }
  const declarations = readFileSync(join(ROOT, 'dist/src/index.d.ts'), 'utf8').replace(/^import .*/gm, '');
  const types =
    'ForkingJob Loads PlacedJob Policy Share JobRecord Progress RunOptions RunResult Scenario ScenarioInput LoadOptions SimulationEvents ' +
    'SweepEvents SweepOptions Allocation ForkDecision HomeDecision PolicySource Metric SweepProgress SweepOutcome SweepPoint Warning';
  for (const name of types.split(' ')) {
    expect(declarations).toMatch(new RegExp(`export (type \\{[^}]*|interface )\\b${name}\\b`));
  }
});

test.each(
  Object.entries({
    run: '--set --engine --workers --live-actors --policy --json --jobs-csv --report --trace --window',
    check: '--set --json',
    sweep: '--out --set --policy --metric --workers --slurm --array-size --json',
    tune: '--out --set --policy --workers --json',
    init: '--machine --log',
    launch: '--scenario --threads --policy --log --resume --dry-run',
    calibrate: '--threads --rounds --out --json',
    stress: '--set --cases --seed --policy --timeout',
    reproduce: '--out --quick --workers --json',
  }),
)('%s has its flags', async (name, flags) => {
  const { commands } = await buildProgram([name], new AbortController().signal);
  const { options } = commands.find((command) => command.name() === name);
  expect(options.map(({ long }) => long)).toEqual(expect.arrayContaining(flags.split(' ')));
});
