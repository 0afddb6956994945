import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, run } from '../../../dist/src/index.js';
import { linesOf } from '../../../dist/src/report/sweep-report/lines.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { currentValues, inputsOf } from '../../../dist/src/study/sweep/identity.js';
import { readPolicyFile } from '../../../dist/src/study/sweep/policy-file.js';
import { numapoolJson, ROOT } from '../../helpers/cli.js';
import { scratchSweeps } from './sweeps.js';

const newSweep = scratchSweeps();
const GOSSIP = join(ROOT, 'scenarios/policies/gossip.mjs');
const HEARTBEAT = join(ROOT, 'scenarios/policies/heartbeat.mjs');
const BASE = {
  system: { processors: 12, poolSize: 4 },
  workload: { meanParallelism: 4 },
  policy: { spanning: 'none', minParallelism: 1 },
  coordination: { latency: 0.1 },
  run: { jobs: 40, warmup: 0, replications: 1 },
};
const EVERY = { 'policy.params.every': [2, 5, 50] };

const compare = async (sweep, ...files) =>
  sweep.run({ policies: await Promise.all(files.map(readPolicyFile)) });
const fingerprintsOf = ({ points }) => points.map(({ replications }) => replications[0].fingerprint);
const messages = ({ warnings }, wanted = 'ignored-key') =>
  warnings.flatMap(({ code, message }) => (code === wanted ? message : []));
const alone = (changes, policy) => run({ ...BASE, ...changes }, { engine: 'inline', policy });
const firstFingerprint = ({ metrics }) => metrics.replications[0].fingerprint;

describe('a swept param', () => {
  test('reaches the module, while the baseline runs once, and a new value costs one run', async () => {
    const sweep = newSweep({ ...BASE, sweep: EVERY });
    const outcome = await compare(sweep, GOSSIP);
    const withEvery = (every) => alone({ policy: { ...BASE.policy, params: { every } } }, GOSSIP);
    const [plain, ...own] = (await Promise.all([alone(), ...[2, 5, 50].map(withEvery)])).map(
      firstFingerprint,
    );
    expect(new Set([plain, ...own]).size).toBe(4);
    expect(fingerprintsOf(outcome)).toEqual(own.flatMap((each) => [plain, each]));
    expect(outcome.host).toMatchObject({ newRuns: 4, storedRuns: 0 });
    expect(messages(outcome)).toEqual([]);

    sweep.save({ ...BASE, sweep: { 'policy.params.every': [50, 7] } });
    expect((await compare(sweep, GOSSIP)).host).toMatchObject({ newRuns: 1, storedRuns: 2 });
  });

  test('gives the same runs from variants, from the resolved file, and on workers with --set', async () => {
    const outcome = await compare(newSweep({ ...BASE, sweep: EVERY }), GOSSIP);
    const variants = { a: { 'policy.params.every': 2 }, b: { policy: { params: { every: 5 } } } };
    const expected = fingerprintsOf(outcome);
    expect(fingerprintsOf(await compare(newSweep({ ...BASE, sweep: { variants } }), GOSSIP))).toEqual(
      expected.slice(0, 4),
    );
    expect(fingerprintsOf(await compare(newSweep(outcome.resolved), GOSSIP))).toEqual(expected);
    const set = ['--set', 'policy.params.every=50', '--policy', GOSSIP, '--workers', '1'];
    const pinned = await numapoolJson([...newSweep({ ...BASE, sweep: EVERY }).args, ...set]);
    expect(fingerprintsOf(pinned)).toEqual(expected.slice(4));
  });

  test('gives the baseline one line, where each value has its own', async () => {
    const sweep = { 'workload.load': [0.3, 0.4], 'policy.params.every': [2, 5] };
    const outcome = await compare(newSweep({ ...BASE, sweep }), GOSSIP);
    expect(linesOf(outcome).map(({ label }) => label)).toEqual(['built-in', '2 · gossip', '5 · gossip']);
  });
});

test('params that differ in any way are different runs, and the order of their names is none', async () => {
  const identityOf = async (params) => {
    const { scenario } = await planOfData({ ...BASE, policy: { params } });
    return JSON.stringify([...currentValues(await inputsOf(scenario))]);
  };
  const values = [[], {}, null, [1], { 0: 1 }, 1, '1', { b: { c: 1 } }, { 'b.c': 1 }];
  const all = [...values.map((a) => ({ a })), { 'a.b': { c: 1 } }, undefined];
  expect(new Set(await Promise.all(all.map(identityOf))).size).toBe(all.length);
  expect(await identityOf({ a: 1, b: 2 })).toBe(await identityOf({ b: 2, a: 1 }));
});

const circular = {};
circular.self = circular;

test.each([
  ['Infinity, which is not plain JSON data', Infinity],
  ['NaN, which is not plain JSON data', [Number.NaN]],
  ['an object of the class Map', new Map()],
  ['not plain JSON data', () => 1],
  ['data that holds itself', circular],
  ['data past the limit on size', Array(100_001).fill(0)],
])('a param is refused for "%s"', async (words, value) => {
  const error = await alone({ policy: { params: { mine: value } } }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain('policy.params.mine: has ');
  expect(error.message).toContain(words);
});

test('a swept param that is not plain data is refused at its place', async () => {
  const sweep = newSweep('system: {poolSize: 30}\nsweep:\n  policy.params.every: [1, .inf]\n');
  await expect(sweep.run()).rejects.toThrow(/sweep.yaml:3:\d+: policy.params.every: has Infinity/);
});

describe('a param gets a warning', () => {
  const warned = async (policy) =>
    messages(await alone({ policy: { params: { every: 1, evry: 2 } } }, policy)).join();
  const home = () => 0;

  test('if there is no module, no factory, or none that takes it', async () => {
    expect(await warned()).toBe(
      'policy.params.every and policy.params.evry have no effect without a policy module, which --policy names',
    );
    expect(await warned({ home })).toMatch(/^policy.params.every and policy.params.evry have no effect with/);
    expect(await warned(() => ({ home }))).toMatch(/^policy.params.every and policy.params.evry have/);
    expect(await warned(GOSSIP)).toBe(
      'policy.params.evry has no effect with policy "gossip", which reads no param of such a name',
    );
  });

  test('but not if the factory may read it', async () => {
    const later = (params) => ({ home: () => params.evry });
    for (const factory of [later, later.bind(null), ({ every, ...rest }) => later(rest)])
      expect(await warned(factory)).toBe('');
  });

  test('in a sweep, only if no point reads it', async () => {
    const sweep = newSweep({ ...BASE, sweep: { 'policy.params.evry': [1, 2], 'policy.params.every': [3] } });
    const other = join(sweep.folder, 'other.mjs');
    writeFileSync(other, 'export default ({ evry }) => ({ home: () => evry });');
    expect(messages(await compare(sweep, GOSSIP)).join()).toMatch(/^policy.params.evry has no effect with/);
    expect(messages(await compare(sweep, GOSSIP, other))).toEqual([]);
    expect(messages(await sweep.run()).join()).toContain('without a policy module');
  });
});

describe('under information: protocol', () => {
  const coordination = { latency: 0.1, information: 'protocol' };

  test("a sweep's baseline has reports, and a note says so", async () => {
    const outcome = await compare(newSweep({ ...BASE, coordination, sweep: EVERY }), HEARTBEAT);
    expect(fingerprintsOf(outcome)[0]).toBe(firstFingerprint(await alone()));
    expect(outcome.points[1].scenario.coordination.information).toBe('protocol');
    expect(outcome.notes.join()).toContain('runs with coordination.information: reports');
    expect(messages(outcome, 'missing-loads')).toEqual([]);
  });

  test('a run is warned if nothing gives it the loads, or the jobs that its home rule needs', async () => {
    const warned = async (policy, module) =>
      messages(await alone({ coordination, policy }, module), 'missing-loads').join();
    expect(await warned({})).toContain('no coordinator handlers');
    expect(await warned({}, GOSSIP)).toContain('no coordinator handlers');
    expect(await warned({ home: 'fewest-jobs' }, HEARTBEAT)).toContain('fewest-jobs never learns');
    expect(await warned({}, HEARTBEAT)).toBe('');
  });
});

describe('the keys of moves', () => {
  const costs = { overheads: { move: 0.1, moveCost: 1 }, coordination: { latency: 0.1, poolLatency: 1 } };

  test('get a warning in a run with no protocol, where they truly change nothing', async () => {
    const result = await alone(costs);
    expect(messages(result).join()).toMatch(
      /^overheads.move, overheads.moveCost and coordination.poolLatency have no effect without policy.balancer/,
    );
    expect(result.fingerprint).toBe((await alone()).fingerprint);
    expect(messages(await alone(costs, GOSSIP))).toEqual([]);
  });

  test('get none in a sweep of balancers, each of whose values has its own result', async () => {
    const sweep = { 'policy.balancer': ['none', 'steal', 'push'], 'policy.balancing.interval': [3, 30] };
    const outcome = await newSweep({ ...BASE, ...costs, sweep }).run();
    expect(messages(outcome)).toEqual([]);
    expect(new Set(fingerprintsOf(outcome)).size).toBe(5);
  });
});

test.each([
  ['latency: must be above 0', { coordination: {}, sweep: { 'workload.load': [0.5] } }],
  ['latency: must be above 0', { sweep: { 'coordination.latency': [1, 0] } }],
  ['only one protocol', { sweep: { 'policy.balancer': ['none', 'steal'] } }],
])('a module with handlers is refused before any run: %s', async (words, changes) => {
  const sweep = newSweep({ ...BASE, ...changes });
  await expect(compare(sweep, GOSSIP)).rejects.toThrow(words);
  expect(sweep.stored()).toEqual([]);
});
