import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { expect, test } from 'vitest';
import { FigureBatches } from '../../../dist/src/core/statistics/batches.js';
import { differenceOf, measureOf } from '../../../dist/src/core/statistics/estimator.js';
import { estimate, jackknifeHalfWidth, studentBound } from '../../../dist/src/core/statistics/interval.js';
import { formatEstimate } from '../../../dist/src/core/support/words.js';
import { byHand, simulate } from '../../helpers/simulate.js';

const series = (valueAt) => Array.from({ length: 20 }, (_, at) => valueAt(at));
const widening = (batches) =>
  measureOf([{ value: 0, batches }], true).interval.halfWidth / estimate(batches).halfWidth;

test("Student's t agrees with a statistics library", () => {
  for (const degrees of [1, 2, 5, 6, 7, 19, 120, 9999]) {
    expect(studentBound(degrees)).toBeCloseTo(tQuantile(0.95, degrees), 3);
    for (const comparisons of [2, 5, 50]) {
      expect(studentBound(degrees, comparisons) / tQuantile(1 - 0.05 / comparisons, degrees)).toBeCloseTo(
        1,
        6,
      );
    }
  }
});

test("the jackknife of a mean is Student's interval", () => {
  const samples = [3, 1, 4, 1, 5, 9];
  const leftOut = samples.map((_, at) => estimate(samples.toSpliced(at, 1)).mean);
  expect(jackknifeHalfWidth(leftOut)).toBeCloseTo(estimate(samples).halfWidth, 9);
});

test('only correlated or skewed batches widen an interval', () => {
  expect(widening(series((at) => at % 2))).toBeCloseTo(1, 9);
  // A step half way has a lag-1 correlation of 17 / 20.
  expect(widening(series((at) => Number(at < 10)))).toBeCloseTo(Math.sqrt(37 / 3), 9);
  expect(widening(series((at) => Number(at === 7)))).toBeGreaterThan(1.5);
});

test('a paired difference cancels what the two have in common', () => {
  const samples = (offset) => [10, 50, 90].map((value) => ({ value: value + offset, batches: [] }));
  expect(differenceOf(samples(2), samples(0), true)).toMatchObject({ mean: 2, interval: { halfWidth: 0 } });
});

test('replications of a list repeat its jobs, and leave its interval as it was', async () => {
  const jobs = Array.from({ length: 200 }, (_, job) => [10 * job, 1, 1 + ((job * job) % 37)]);
  const intervalOf = async (replications) =>
    (await simulate(byHand([2], jobs, { run: { replications } }))).metrics.responseTimeInterval;
  const [once, thrice] = [await intervalOf(1), await intervalOf(3)];
  expect(once.halfWidth).toBeGreaterThan(0.1);
  expect(thrice.method).toBe('batch means');
  expect(thrice.halfWidth).toBeCloseTo(once.halfWidth, 9);
});

test('each batch of jobs has its own mean and percentiles', () => {
  const batches = new FigureBatches({ parameters: { firstMeasured: 7, endMeasured: 207 } });
  for (let job = 0; job < 200; job++)
    batches.add({ job: job + 7, response: job + 1, slowdown: 2, messages: 3 });
  const { mean, p50, p99, slowdown } = batches.summary();
  expect(mean).toEqual(series((at) => 10 * at + 5.5));
  expect(p99).toEqual(series((at) => 10 * at + 10));
  expect(p50[1]).toBeCloseTo(15, 1);
  expect(slowdown).toEqual(series(() => 2));
});

test.each([
  [194.23, 1.26, '194.2 ± 1.3'],
  [1.42131, 0.00521, '1.4213 ± 0.0052'],
  [398_779.7, 12_345.6, '398,780 ± 12,346'],
  [266.44, 9.96, '266 ± 10'],
  [0.0123456, null, '0.01235'],
])('%f with a half-width of %f is printed as %s', (mean, halfWidth, text) => {
  expect(formatEstimate(mean, halfWidth)).toBe(text);
});
