import { describe, expect, test } from 'vitest';
import { mmcResponseTime } from '../../../bench/coverage-panel.mjs';
import { BoundedGeometric } from '../../../dist/src/core/workload/generated-jobs.js';
import { run } from '../../../dist/src/index.js';
import { NO_OVERHEADS } from '../../helpers/simulate.js';

const inline = (scenario) => run(scenario, { engine: 'inline' });
const relativeError = (value, expected) => Math.abs(value / expected - 1);

/** Sequential jobs with exponential work of mean 1, and no overheads. */
function sequentialJobs(system, load, policy, jobs) {
  const workload = {
    kind: 'uncorrelated',
    meanParallelism: 1,
    threadWork: 1,
    initWork: 0,
    finalWork: 0,
    spread: 0,
    load,
  };
  return { system, workload, policy, overheads: NO_OVERHEADS, run: { jobs, warmup: 5000 } };
}

describe('queueing theory', () => {
  test.each([
    [1, 0.5, 'none'],
    [4, 0.8, 'none'],
    [16, 0.85, 'none'],
    [4, 0.8, 0.5],
  ])('one pool of %i at load %f with slice %s is M/M/c, by Erlang C', async (servers, load, timeSlice) => {
    const { metrics } = await inline(sequentialJobs({ pools: [servers] }, load, { timeSlice }, 600_000));
    const expected = mmcResponseTime(servers, load);
    expect(relativeError(metrics.meanResponseTime, expected)).toBeLessThan(0.025);
    expect(relativeError(metrics.utilization, load)).toBeLessThan(0.01);
  });

  test("priority by class with no slices is a non-preemptive M/G/1 priority queue, by Cobham's formula", async () => {
    // Equal shares of fixed work 1 and 3, at a load of 0.7.
    const [rate, works] = [0.35, [1, 3]];
    const scenario = sequentialJobs({ pools: [1] }, 0.7, { timeSlice: 'none' }, 400_000);
    const classes = works.map((threadWork, rank) => ({ name: `${rank}`, threadWork, meanParallelism: 1 }));
    const { metrics } = await run(
      { ...scenario, workload: { ...scenario.workload, kind: 'correlated', classes } },
      { engine: 'inline', policy: { priority: ({ className }) => Number(className) } },
    );
    const residual = ((rate / 2) * (works[0] ** 2 + works[1] ** 2)) / 2;
    const loadsAhead = [0, (rate / 2) * works[0], 0.7];
    for (const [rank, work] of works.entries()) {
      const expected = work + residual / ((1 - loadsAhead[rank]) * (1 - loadsAhead[rank + 1]));
      expect(relativeError(metrics.classes[rank].meanResponseTime, expected)).toBeLessThan(0.03);
    }
  });

  test('the percentiles of M/M/1 are those of an exponential distribution', async () => {
    const { metrics } = await inline(sequentialJobs({ pools: [1] }, 0.5, { timeSlice: 'none' }, 300_000));
    for (const percent of [50, 90, 99]) {
      expect(
        relativeError(metrics.responseTimePercentiles[`p${percent}`], -2 * Math.log(1 - percent / 100)),
      ).toBeLessThan(0.03);
    }
  });

  test('random placement makes each pool of one an M/M/1 queue', async () => {
    const policy = { home: 'random', timeSlice: 'none' };
    const { metrics } = await inline(sequentialJobs({ processors: 10, poolSize: 1 }, 0.5, policy, 200_000));
    expect(relativeError(metrics.meanResponseTime, 2)).toBeLessThan(0.025);
  });

  // The published figure is from Gast and Van Houdt's rmf_tool, Example_2choice.
  test('two choices among 20 servers at load 0.9 hold 2.566 jobs a server', async () => {
    const policy = { home: 'two-choices', timeSlice: 'none' };
    const { metrics } = await inline(sequentialJobs({ processors: 20, poolSize: 1 }, 0.9, policy, 2_000_000));
    const jobsAServer = (metrics.jobs * metrics.meanResponseTime) / metrics.measuredTime / 20;
    expect(relativeError(jobsAServer, 2.566)).toBeLessThan(0.02);
  });
});

describe('desired parallelism', () => {
  const quantiles = (max, mean) => {
    const distribution = new BoundedGeometric(max, mean);
    return Array.from({ length: 100_000 }, (_, index) => distribution.quantile((index + 0.5) / 100_000));
  };

  test("has the paper's figures for 60 processors and a mean of 20", () => {
    const values = quantiles(60, 20);
    expect(new BoundedGeometric(60, 20).ratio).toBeCloseTo(0.9627838, 7);
    expect(values.filter((value) => value <= 4).length / 1000).toBeCloseTo(15.7, 1);
    expect(values.filter((value) => value >= 50).length / 1000).toBeCloseTo(5.9, 1);
  });

  test.each([
    [60, 1],
    [60, 1.01],
    [60, 30.5],
    [60, 30.499999],
    [1, 1],
    [131_072, 20],
    [131_072, 60_000],
  ])('on 1..%i has the true mean %f', (max, mean) => {
    const values = quantiles(max, mean);
    expect(relativeError(values.reduce((sum, value) => sum + value) / values.length, mean)).toBeLessThan(
      0.001,
    );
    expect([values[0], values.at(-1) <= max]).toEqual([1, true]);
  });
});

describe("a separate implementation's figures", () => {
  test.each([
    [5, 334.3, 11.9, 0.716],
    [10, 297.7, 12.16, 0.691],
    [15, 285.9, 12.32, 0.681],
    [20, 275.3, 12.53, 0.674],
    [30, 266.4, 12.89, 0.67],
    [60, 351.5, 12.8, 0.755],
  ])('jobs in pools of %i take %f', async (poolSize, response, parallelism, utilization) => {
    const { metrics } = await inline({ system: { poolSize }, run: { jobs: 300_000 } });
    expect(relativeError(metrics.meanResponseTime, response)).toBeLessThan(0.03);
    expect(relativeError(metrics.meanActualParallelism, parallelism)).toBeLessThan(0.01);
    expect(relativeError(metrics.utilization, utilization)).toBeLessThan(0.01);
  });

  test.each([
    [{}, 296],
    [{ latency: 5 }, 328],
    [{ decisionTime: 10 }, 334],
    [{ loadInterval: 50 }, 318],
    [{ loadInterval: 200, countInFlight: false }, 537],
  ])('coordination %j gives %i in pools of 10', async (coordination, response) => {
    const { metrics } = await inline({ system: { poolSize: 10 }, coordination, run: { jobs: 200_000 } });
    expect(relativeError(metrics.meanResponseTime, response)).toBeLessThan(0.03);
  });
});
