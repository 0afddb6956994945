import { describe, expect, test } from 'vitest';
import { ScenarioDocument } from '../../../dist/src/core/scenario/document.js';
import { ignoredEverywhere, STORED_DEFAULT } from '../../../dist/src/core/scenario/ignored-keys.js';
import { propertiesOf, scenarioJsonSchema } from '../../../dist/src/core/scenario/json-schema.js';
import { KEY_RELEVANCE } from '../../../dist/src/core/scenario/key-relevance.js';
import { longRunNote } from '../../../dist/src/core/scenario/long-run.js';
import { planOf } from '../../../dist/src/core/scenario/plan.js';
import { parseSetting } from '../../../dist/src/core/scenario/read.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { simulate } from '../../helpers/simulate.js';

const SOURCE = { origin: 'scenario', defaultName: 'scenario', platform: nodePlatform, directory: '.' };
const BASE = { system: { poolSize: 20 }, run: { jobs: 40, warmup: 20 } };
const documentOf = (data, ...set) => ScenarioDocument.of(data, SOURCE).with(set.map(parseSetting));
/** As if the values stood in the file. */
const planWith = (...set) => planOf(documentOf(documentOf(BASE, ...set).data));
const messages = ({ warnings }, wanted) =>
  warnings.flatMap(({ code, message }) => (code === wanted ? message : [])).join('\n');

const LIST = 'workload.jobs=[{arrival: 0, parallelism: 30}, {arrival: 1, parallelism: 50}]';
const HIERARCHY = 'system.topology={kind: hierarchy}';

describe('ignored-key', () => {
  test('every key of the schema has an entry that says when it matters, and no other key has', () => {
    const keys = Object.entries(propertiesOf(scenarioJsonSchema())).flatMap(([name, schema]) => {
      const inner = name === 'sweep' ? [] : Object.keys(propertiesOf(schema));
      return inner.length > 0 ? inner.map((key) => `${name}.${key}`) : name;
    });
    const entries = Object.keys(KEY_RELEVANCE).filter(
      (key) => !key.includes('[]') && key !== 'policy.balancing.partner',
    );
    expect(entries.sort()).toEqual(keys.sort());
  });

  test.each([
    ['workload.load=0.9', LIST],
    ['workload.arrivalCv=3', LIST],
    ['workload.classes=[{name: a, share: 2}]', LIST],
    ['workload.threadWork=50', 'workload.classes=[{name: a, threadWork: 70}]'],
    ['workload.workShape=gamma'],
    ['policy.home=random', 'system.poolSize=60'],
    ['policy.spanning=3', 'coordination.information=tokens'],
    ['policy.timeSlice=1', 'policy.admission=easy'],
    ['policy.gang={alignCost: 1}'],
    ['policy.perProcessor={stealFrom: 3}'],
    ['policy.processControl={interval: 3}'],
    ['policy.resizing={interval: 3}'],
    ['policy.balancing={interval: 3}'],
    ['overheads.inPool=0', HIERARCHY],
    ['overheads.inPool=0.1', 'system.poolSize=10'],
    ['overheads.memoryShare=0.9'],
    ['overheads.cacheShare=0.9'],
    ['overheads.exponent=2'],
    ['overheads.cacheLoad=1', 'overheads.model=none'],
    ['overheads.runQueue=0.1', 'policy.inPool=per-processor'],
    ['overheads.sameJobFraction=1', 'policy.inPool=fluid'],
    ['coordination.countInFlight=false'],
    ['coordination.loadInterval=50', 'coordination.information=probes'],
    ['coordination.probes=1'],
    ['coordination.structure=partitioned'],
    ['coordination.root={latency: 9}'],
  ])('%s is named, and truly changes nothing (%s)', async (setting, ...context) => {
    const key = setting.split('=')[0];
    const [plain, changed] = [await planWith(...context), await planWith(...context, setting)];
    expect(messages(plain, 'ignored-key')).not.toContain(key);
    expect(messages(changed, 'ignored-key')).toContain(key);
    expect((await simulate(changed.scenario)).fingerprint).toBe((await simulate(plain.scenario)).fingerprint);
  });

  test('a default or a zero that a layout makes idle is no mistake', async () => {
    const plan = await planWith('system.poolSize=60', 'policy.spanning=0.8', 'overheads.spanning=0');
    expect(plan.warnings).toEqual([]);
  });

  test('a resolved scenario gives none, except for a value that is then set', async () => {
    const { scenario } = await planWith(LIST, 'workload.load=0.9');
    expect((await planOf(documentOf(scenario))).warnings).toEqual([]);
    expect(messages(await planOf(documentOf(scenario, 'policy.gang.alignCost=1')), 'ignored-key')).toBe(
      'policy.gang has no effect without policy.inPool: gang',
    );
  });

  test('a default that an older study folder supplies gives none', async () => {
    const stored = { key: 'workload.meanParallelism', value: 20, origin: STORED_DEFAULT, directory: '.' };
    const data = documentOf({ system: BASE.system }, LIST).data;
    expect((await planOf(documentOf(data).with([stored]))).warnings).toEqual([]);
  });

  test('of several runs, a key must matter in none', async () => {
    const ignoredWith = async (inPool) =>
      (await planWith('policy.gang.alignCost=1', `policy.inPool=${inPool}`)).ignoredKeys;
    expect(ignoredEverywhere([await ignoredWith('fluid'), await ignoredWith('gang')])).toEqual([]);
    expect(ignoredEverywhere([await ignoredWith('fluid'), await ignoredWith('round-robin')])).toHaveLength(1);
  });
});

describe('implausible-overhead', () => {
  test.each([
    ['a slice is only 0.05', 'policy.timeSlice=0.05'],
    ["more than a thread's work,", 'workload.threadWork=2'],
    ['in 1 job', 'workload.jobs=[{arrival: 0, parallelism: 4, work: 8}]'],
    [
      '9,216 threads in 288 pools take 93.0 times',
      'system={processors: 9216, poolSize: 32}',
      'policy.spanning=unlimited',
      'workload.jobs=[{arrival: 0, parallelism: 9216}]',
    ],
  ])('says "%s"', async (words, ...set) => {
    expect(messages(await planWith(...set), 'implausible-overhead')).toContain(words);
  });

  test('is found by the run when only the run shows it', async () => {
    const plan = await planWith('policy.timeSlice=none', 'overheads.cacheLoad=900', LIST);
    expect(messages(plan, 'implausible-overhead')).toBe('');
    expect(messages(await simulate(plan.scenario), 'implausible-overhead')).toContain('times as long');
  });
});

test('overload begins at a load of 1', async () => {
  expect(messages(await planWith('workload.load=0.99'), 'overload')).toBe('');
  expect(messages(await planWith('workload.load=1'), 'overload')).toContain('no machine keeps up');
});

test('a run of very many slices is foreseen, and fluid pools have none', async () => {
  const tinySlices = ['run.jobs=10000', 'policy.timeSlice=0.001'];
  expect(longRunNote(await planWith(...tinySlices))).toMatch(/20,000 million slices.*fluid/);
  expect(longRunNote(await planWith(...tinySlices, 'policy.inPool=fluid'))).toBeUndefined();
});

test('a list of jobs that overloads the machine is warned of, unless it is a batch or a small example', async () => {
  const overload = async (count, gap) => {
    const jobs = Array.from({ length: count }, (_, job) => ({
      arrival: 1000 + gap * job,
      parallelism: 1,
      work: 80,
    }));
    return messages(await planOfData({ system: { pools: [2] }, workload: { jobs } }), 'overload');
  };
  expect(await overload(101, 25)).toContain('the list offers a load of 202.0% to 2 processors');
  expect([await overload(101, 60), await overload(101, 0), await overload(3, 25)]).toEqual(['', '', '']);
});
