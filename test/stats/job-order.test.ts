import { expect, test } from 'vitest';
import { JobTable } from '../../dist/src/model/coordinator/job-table.js';
import { simulate } from '../../dist/src/run/simulate.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { NumberQueue } from '../../dist/src/structures/number-queue.js';

/** The first job outlasts thousands of others. The figures are those of release 0.2.0, which packed none. */
const OVERTAKEN = {
  system: { pools: [3, 3] },
  workload: {
    jobs: Array.from({ length: 6000 }, (_, job) => ({
      arrival: 40.1 * job,
      parallelism: job % 2500 === 0 ? 1 : 1 + (job % 5),
      work: job % 2500 === 0 ? 150_000 : 50.3 + (job % 7),
    })),
    finalWork: 0,
  },
  policy: { spanning: 'unlimited', inPool: 'gang' },
  coordination: { latency: 2 },
};

test.each(['sequential', 'inline'])(
  'packing jobs behind a long one changes no figure, %s',
  async (engine) => {
    const records = [];
    const onJob = (job) => records.push(job);
    const { fingerprint, metrics } = await simulate(await planOfData(OVERTAKEN), { engine, onJob });
    expect(records.map(({ job }) => job)).toEqual([...Array(6000).keys()]);
    const total = (key) => records.reduce((sum, job) => sum + job[key], 0);
    expect([fingerprint, metrics.meanBoundedSlowdown, total('messages'), total('coordination')]).toEqual([
      '640ef48a0ec92c2a',
      1.5103867559764228,
      45712,
      36000,
    ]);
  },
);

test('the table lets go of the jobs behind a long one, and still finds that one', () => {
  const table = new JobTable({ firstMeasured: 0, endMeasured: 10_000 });
  for (let number = 0; number < 10_000; number++) {
    const job = { number, hasEnded: number > 0, inTransitUntil: 7 };
    table.add(job);
    if (job.hasEnded) table.countEnded(job);
  }
  expect([...table.takeOldest()]).toHaveLength(10_000);
  expect(table.remaining()).toEqual([table.get(0)]);
  expect(table.measuredInTransitUntil()).toBe(7);
});

test('packed numbers come back exactly, across chunks', () => {
  const kinds = [0, -0, 253, 254, 255, -1, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1, 0.1];
  const numbers = Array.from({ length: 30_000 }, (_, at) => kinds[at % kinds.length]);
  const queue = new NumberQueue();
  for (const _round of [1, 2]) {
    for (const number of numbers) queue.push(number);
    expect(numbers.map(() => queue.shift())).toEqual(numbers);
  }
});
