import { expect, test } from 'vitest';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';

const casesFor = (hasOwnPolicy) =>
  Array.from({ length: 200 }, (_, index) => hardCase(1, index, hasOwnPolicy));
const cases = casesFor(false);

test.each([
  [
    'hard corner',
    [
      '"poolSize":1}',
      '"pools":',
      '"timeSlice":0.25',
      '"latency":0,',
      '"latency":200',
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

test('none of them is refused', async () => {
  await expect(Promise.all(cases.map((data) => planOfData(data)))).resolves.toHaveLength(200);
});

test("a user's policy gets no case that would never call it", () => {
  expect(JSON.stringify(casesFor(true))).not.toMatch(/fcfs|easy/);
});
