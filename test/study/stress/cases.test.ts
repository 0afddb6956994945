import { expect, test } from 'vitest';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { FEATURES } from '../../../dist/src/study/stress/cases/features.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { workerCountsOf } from '../../../dist/src/study/stress/harness.js';

const casesFor = (needs) => Array.from({ length: 500 }, (_, index) => hardCase(1, index, needs));
const cases = casesFor();

test.each([
  [
    'hard corner',
    [
      '"poolSize":1}',
      '"pools":',
      '"timeSlice":0.25',
      '"latency":0,',
      '"latency":50',
      '"load":1.3',
      '"cacheLoad":8',
      '"maxSize":2',
    ],
  ],
  [
    'mechanism',
    [
      'resizePools',
      '"classes"',
      '"io"',
      '"phases"',
      'per-processor',
      '"gang"',
      '"fluid"',
      '"bandwidth"',
      'dynamicParallelism',
    ],
  ],
  ['kind of machine', ['hierarchy', 'shared-caches', 'bus-grid', 'network', 'switch', '"spanTo":"nearest"']],
  ['structure', ['"shared"', '"partitioned"', '"tree"', 'arrivalShares', '"ties":"random"']],
  ['kind of information', ['"information":"reports"', '"information":"probes"', '"information":"tokens"']],
  ['admission rule', ['immediate', 'when-idle', 'fcfs', 'easy']],
])('the generated cases include every %s', (_kind, marks) => {
  const text = JSON.stringify(cases);
  expect(marks.filter((mark) => !text.includes(mark))).toEqual([]);
});

test('threads move by every balancer, with all that allows it', () => {
  const text = JSON.stringify(cases.filter(({ policy }) => policy.balancer));
  const marks = [
    ...['"steal"', '"push"', '"central"', '"partner":"random"', '"partner":"nearest"'],
    ...['poolLatency', '"move"', 'moveCost', 'per-processor', 'fluid', '"io"', 'phases', 'topology'],
    ...['shared', 'partitioned', 'tree', 'reports', 'probes', 'tokens', 'when-idle'],
  ];
  expect(marks.filter((mark) => !text.includes(mark))).toEqual([]);
});

test('things go wrong in every way, with and without balancing, and with every mechanism', () => {
  const faulty = cases.filter(({ faults }) => faults);
  const missing = (some, marks) => marks.filter((mark) => !JSON.stringify(some).includes(mark));
  const kinds = ['loss', 'jitter', 'resendAfter', 'cuts', 'pauses', 'messageTime', 'probeTimeout'];
  const windows = ['{"pool":', '{"coordinator":', '"for":1}', '"for":1,"every"'];
  for (const balances of [true, false]) {
    const some = faulty.filter(({ policy }) => Boolean(policy.balancer) === balances);
    expect(missing(some, [...kinds, ...windows])).toEqual([]);
  }
  const mechanisms = [
    'gang',
    'fluid',
    'per-processor',
    '"io"',
    'phases',
    'dynamicParallelism',
    'resizePools',
  ];
  const others = ['bandwidth', 'classes', 'when-idle', 'fcfs', 'easy', 'tokens', 'tree', 'partitioned'];
  expect(missing(faulty, [...mechanisms, ...others])).toEqual([]);
});

test('several coordinators run on one to five workers, with whole groups and without', async () => {
  const withGroups = new Set();
  const without = new Set();
  for (const data of cases) {
    const { coordinators = 1, structure } = data.coordination;
    if (coordinators === 1) continue;
    for (const workers of workerCountsOf(await planOfData(data)))
      (structure !== 'shared' && workers <= coordinators ? withGroups : without).add(workers);
  }
  for (const counts of [withGroups, without])
    expect([...counts]).toEqual(expect.arrayContaining([1, 2, 3, 4, 5]));
});

test('none of them is refused, each has few features, and a short run has them all', async () => {
  const plans = await Promise.all(cases.map((data) => planOfData(data)));
  const features = plans.map((plan) => Object.keys(FEATURES).filter((name) => FEATURES[name](plan)));
  expect(Math.max(...features.map(({ length }) => length))).toBeLessThanOrEqual(10);
  expect(new Set(features.slice(0, 50).flat())).toEqual(new Set(Object.keys(FEATURES)));
});

test("a user's policy gets no case that would never call it", () => {
  expect(JSON.stringify(casesFor({}))).not.toMatch(/fcfs|easy/);
});

test("a user's handlers get a latency, another pool, and nothing that refuses moves", async () => {
  const own = casesFor({ hasPoolHandlers: true, hasCoordinatorHandlers: true });
  expect(JSON.stringify(own)).not.toMatch(/balancer|gang|dynamicParallelism|resizePools|bandwidth|classes/);
  expect(new Set(own.map(({ coordination }) => coordination.information))).toEqual(
    new Set(['reports', 'protocol']),
  );
  for (const { parameters, poolSizes } of await Promise.all(own.map((data) => planOfData(data)))) {
    expect(parameters.latencyTicks).toBeGreaterThan(0);
    expect(poolSizes.length).toBeGreaterThan(1);
  }
});
