import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { linesOf } from '../../../dist/src/report/sweep-report/lines.js';
import { sweepSummary } from '../../../dist/src/report/sweep-summary.js';
import { loadPolicy } from '../../../dist/src/shell/load-policy.js';
import { readPolicyFile } from '../../../dist/src/study/sweep/policy-file.js';
import { scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const SCENARIO = {
  system: { poolSize: 20 },
  run: { jobs: 100, warmup: 0, replications: 2 },
  sweep: { 'workload.load': [0.1, 0.2] },
};
const FIRST_POOL = 'export const home = () => 0;';
const IN_TURN = 'let turn = 0; export const home = () => turn++ % 3;';

function withPolicies(scenario, files) {
  const sweep = newSweep(scenario);
  const write = (name, text) => writeFileSync(join(sweep.folder, name), text);
  mkdirSync(join(sweep.folder, 'other'));
  for (const [name, text] of Object.entries(files)) write(name, text);
  const compare = async (names = Object.keys(files)) =>
    sweep.run({ policies: await Promise.all(names.map((name) => readPolicyFile(join(sweep.folder, name)))) });
  return { ...sweep, write, compare };
}

const fingerprintsOf = ({ replications }) => replications.map(({ fingerprint }) => fingerprint);

test("policies are values of a last key, and are compared under each of the others' values", async () => {
  const outcome = await withPolicies(SCENARIO, { 'first.mjs': FIRST_POOL }).compare();
  expect(outcome.axes.at(-1)).toEqual({ key: 'policy', values: ['built-in', 'first.mjs'] });
  expect(outcome.compare).toBe('policy');
  expect(outcome.points.map(({ isBestOfGroup }) => isBestOfGroup)).toEqual([true, false, true, false]);
  expect(sweepSummary(outcome)).toContain('At workload.load = 0.2: built-in is best');

  const { metrics } = await run(outcome.points[3].scenario, { engine: 'inline', policy: { home: () => 0 } });
  expect(fingerprintsOf(outcome.points[3])).toEqual(fingerprintsOf(metrics));
  expect(JSON.stringify(outcome.resolved)).not.toContain('first.mjs');
});

test("a module's variables carry nothing from one run to the next, and a sweep needs no other key", async () => {
  const scenario = { ...SCENARIO, policy: { home: 'round-robin' }, sweep: undefined };
  const outcome = await withPolicies(scenario, { 'turns.mjs': IN_TURN }).compare();
  expect(fingerprintsOf(outcome.points[1])).toEqual(fingerprintsOf(outcome.points[0]));
  expect(sweepSummary(outcome)).toContain('no point is best: all give the same result');
});

test("a policy's runs go by its content and that of its imports, not by its name", async () => {
  const uses = "export { home } from './other/rule.mjs';";
  const sweep = withPolicies(SCENARIO, { 'a.mjs': uses, 'b.mjs': uses, 'other/rule.mjs': FIRST_POOL });
  const newRuns = async (name) => (await sweep.compare([name])).host.newRuns;
  expect([await newRuns('a.mjs'), await newRuns('b.mjs')]).toEqual([8, 0]);
  sweep.write('a.mjs', IN_TURN);
  expect(await newRuns('a.mjs')).toBe(4);
  sweep.write('other/rule.mjs', 'export const home = () => 1;');
  expect(await newRuns('b.mjs')).toBe(4);
});

test('a policy that throws fails its points and no others', async () => {
  const files = {
    'throws.mjs': "export function home() { throw new Error('oops'); }",
    'unmade.mjs': "export default () => { throw new Error('oops'); };",
  };
  const { points } = await withPolicies(SCENARIO, files).compare();
  expect(points.map(({ status }) => status).join()).toBe('ok,failed,failed,ok,failed,failed');
  expect(points[1].replications[0].error).toMatch(/^policy "throws.mjs" failed on the home of job 0 .*oops/);
});

test('two policies of one name are told apart by their paths, and one given twice is refused', async () => {
  const sweep = withPolicies(
    { ...SCENARIO, sweep: undefined },
    { 'p.mjs': FIRST_POOL, 'other/p.mjs': IN_TURN },
  );
  expect((await sweep.compare()).axes[0].values[2]).toMatch(/other\/p\.mjs$/);
  await expect(sweep.compare(['p.mjs', 'p.mjs'])).rejects.toThrow('given twice');
});

test("a legend shows a policy's own name, and tells namesakes apart", async () => {
  const sweep = withPolicies(SCENARIO, {
    'a.mjs': "export default () => ({ name: 'made', priority: () => 0 });",
    'b.mjs': `export const name = 'built-in'; ${FIRST_POOL}`,
    'c.mjs': FIRST_POOL,
  });
  const labels = linesOf(await sweep.compare()).map(({ label }) => label);
  expect(labels).toEqual(['built-in', 'made', 'built-in (b.mjs)', 'c.mjs']);
});

test('a priority is refused before any run if a point has no run queue', async () => {
  const scenario = { ...SCENARIO, sweep: { 'policy.inPool': ['round-robin', 'fluid'] } };
  const sweep = withPolicies(scenario, { 'p.mjs': 'export const priority = () => 0;' });
  await expect(sweep.compare()).rejects.toThrow('"fluid" runs all threads at once');
});

describe("a policy's factory", () => {
  const COUNTING = 'export default () => { globalThis.policiesMade++; return { home: () => 0 }; };';

  test('is called once a replication, in a run and in a sweep', async () => {
    const sweep = withPolicies(SCENARIO, { 'counts.mjs': COUNTING });
    globalThis.policiesMade = 0;
    await run(SCENARIO, { engine: 'inline', policy: await loadPolicy(join(sweep.folder, 'counts.mjs')) });
    expect(globalThis.policiesMade).toBe(2);
    await sweep.compare();
    expect(globalThis.policiesMade).toBe(2 + 4);
  });
});
