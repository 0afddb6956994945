import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ledger } from '../../../dist/src/core/model/ledger.js';
import { simulate } from '../../../dist/src/core/run/simulate.js';
import { JobOrder } from '../../../dist/src/core/statistics/job-order.js';
import { NumberQueue } from '../../../dist/src/core/structures/number-queue.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';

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

test('the ledger lets go of the jobs behind a long one, once they have ended and are closed, and still finds that one', () => {
  const retired = [];
  const ledger = new Ledger({ firstMeasured: 0, endMeasured: 100 }, 4, ({ number }) => retired.push(number));
  for (let job = 0; job < 100; job++) {
    const entry = ledger.open(job, 0, { arrival: job });
    if (job < 95) ledger.close(entry);
    if (job > 0) ledger.note({ job, pool: 0, time: job + 1, finalTicks: 0 });
  }
  expect([retired.length, retired.at(-1), ledger.measuredEnded]).toEqual([94, 94, 99]);
  expect(() => ledger.note({ job: 94 })).toThrow('after it had ended');
  expect(ledger.unfinished()).toEqual([ledger.find(0)]);
  ledger.flush();
  expect(retired.slice(94).sort()).toEqual([95, 96, 97, 98, 99]);
});

test('jobs that end in any order are passed on whole, by number, without those that never end', () => {
  const jobOf = (number) => ({
    number,
    arrival: 1e12 + number,
    finish: 2e12 + number,
    parallelism: 300,
    threads: 7,
    work: number / 3,
    jobClass: 2,
    home: 4,
    messages: 5,
    moved: 1,
    admissionTicks: 6,
    coordinationTicks: 8,
    initTicks: 9,
    finalTicks: 10,
    shares: Array.from({ length: 1 + (number % 3) }, (_, pool) => ({ pool, threads: number })),
  });
  const numbers = fc.shuffledSubarray([...Array(900).keys()], { minLength: 895 });
  const property = fc.property(numbers, (ended) => {
    const passed = [];
    const order = new JobOrder(800, (job) => passed.push(job));
    for (const number of ended) order.add(jobOf(number));
    order.flush(900);
    const expected = ended.filter((number) => number < 800).sort((one, other) => one - other);
    expect(passed).toEqual(expected.map(jobOf));
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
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
