/** What programs and scripts written for an earlier release rely on. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../dist/src/cli/program.js';
import * as library from '../../dist/src/index.js';
import { linkIn } from '../../dist/src/lab/scenario/link.js';
import { planOfInput } from '../../dist/src/lab/scenario/plan.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import { stateAt } from '../../dist/src/lab/session/state.js';
import { ROOT } from '../helpers/cli.js';
import { fixturesOf, RELEASES } from './fixtures.js';

const storedBy = (release, name) => readFileSync(join(fixturesOf(release), name), 'utf8');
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
    'SweepEvents SweepOptions Allocation ForkDecision HomeDecision PolicySource Metric SweepProgress SweepOutcome SweepPoint Warning ' +
    'PriorityDecision QueuedThread';
  for (const name of types.split(' ')) {
    expect(declarations).toMatch(new RegExp(`export (type \\{[^}]*|interface )\\b${name}\\b`));
  }
});

test.each(
  Object.entries({
    run: '--set --engine --workers --live-actors --policy --json --jobs-csv --pools-csv --report --trace --window',
    check: '--set --json',
    sweep: '--out --set --policy --metric --workers --slurm --array-size --json',
    tune: '--out --set --policy --metric --workers --json',
    init: '--machine --log',
    launch:
      '--scenario --threads --policy --log --resume --dry-run --memory --timeout --shell --retries --output-dir',
    calibrate: '--threads --rounds --no-copies --out --json',
    trial: '--threads --memory --timeout --shell --scenario --rounds --metric --out --json',
    lab: '--out',
    stress: '--set --cases --seed --policy --timeout',
    reproduce: '--out --quick --workers --json',
  }),
)('%s has its flags', async (name, flags) => {
  const { commands } = await buildProgram([name], new AbortController().signal);
  const { options } = commands.find((command) => command.name() === name);
  expect(options.map(({ long }) => long)).toEqual(expect.arrayContaining(flags.split(' ')));
});

test('every scenario key of 0.3.0, and every word that one took, is still in the schema', () => {
  const wordsIn = (node, path) => {
    const choices = [node.const, ...(node.enum ?? [])].filter((word) => typeof word === 'string');
    return [
      ...choices.map((word) => `${path}: ${word}`),
      ...Object.entries(node.properties ?? {}).flatMap(([key, value]) => [
        `${path}.${key}`,
        ...wordsIn(value, `${path}.${key}`),
      ]),
      ...[node.items ?? [], node.anyOf ?? [], node.oneOf ?? []].flat().flatMap((part) => wordsIn(part, path)),
    ];
  };
  const today = new Set(wordsIn(JSON.parse(readFileSync(join(ROOT, 'scenario.schema.json'), 'utf8')), ''));
  const released = storedBy('0.3.0', 'keys.txt').trimEnd().split('\n');
  expect(released.length).toBeGreaterThan(100);
  expect(released.filter((key) => !today.has(`.${key}`))).toEqual([]);
});

test("a policy's decisions are given what they were given in 0.3.0, and give the same result", async () => {
  const policy = () => ({
    home: ({ number, parallelism, work, className }, loads, random) =>
      (number + parallelism + Math.floor(work) + className.length) % 2 && random() < 0.5
        ? loads.fewestJobs()
        : loads.leastLoaded(1)[0],
    fork: ({ home, parallelism }, { pools, meanSize }) => [
      { pool: pools.includes(home) ? home : 0, threads: Math.min(parallelism, meanSize) },
    ],
    priority: ({ remaining, served, job, arrival, className, phase }) =>
      remaining - served + job + arrival + className.length + phase.length,
  });
  const scenario = { system: { poolSize: 15 }, run: { jobs: 300, warmup: 30 } };
  expect((await library.run(scenario, { engine: 'inline', policy })).fingerprint).toBe('94e78ca2a754f619');
});

test.each(JSON.parse(storedBy('0.3.0', 'lab-links.json')).map((link, index) => [index, link]))(
  'the lab link %i of 0.3.0 opens its step and its text, with the same result',
  async (_, { hash, title, text, fingerprint }) => {
    const { input, step } = stateAt(linkIn(hash), undefined, new Map());
    expect([TOUR[step]?.title, input.text]).toEqual([title, text ?? TOUR[step].text]);
    const { scenario } = await planOfInput(input);
    expect((await library.run(scenario, { engine: 'inline' })).fingerprint).toBe(fingerprint);
  },
);
