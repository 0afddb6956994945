import { expect, test } from 'vitest';
import { byHand, simulate } from '../../../../helpers/simulate.js';

test('generated classes arrive in their shares, with their own sizes, at the stated load', async () => {
  const classes = [
    { name: 'small', share: 3, meanParallelism: 2, threadWork: 20 },
    { name: 'large', share: 1, meanParallelism: 25 },
  ];
  const { metrics } = await simulate({
    system: { poolSize: 30 },
    workload: { classes },
    run: { jobs: 60_000 },
  });
  expect(metrics.classes[0].jobs / 60_000).toBeCloseTo(0.75, 1);
  expect(metrics.classes.map(({ meanDesiredParallelism: mean }) => Math.round(mean))).toEqual([2, 25]);
  expect(metrics.processorTime.useful).toBeCloseTo(0.6, 1);
});

test('random waits for I/O have the stated means', async () => {
  // 1000 units of work hold 50 waits of 5, on average.
  const jobs = Array.from({ length: 400 }, (_, index) => [5000 * index, 1, 1000]);
  const { metrics } = await simulate(byHand([1], jobs, { workload: { io: { every: 20, duration: 5 } } }));
  expect(Math.abs(metrics.meanResponseTime - 1250)).toBeLessThan(8);
});
