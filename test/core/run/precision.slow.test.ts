import { describe, expect, test } from 'vitest';
import { runPlan } from '../../../dist/src/core/run/precision.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { outcome } from '../../helpers/simulate.js';

const inline = async (scenario, options) =>
  runPlan(await planOfData(scenario), { engine: 'inline', ...options });

describe('run.precision', () => {
  const scenario = {
    system: { poolSize: 30 },
    workload: { load: 0.4 },
    run: { jobs: 50, warmup: 0, precision: '3%' },
  };

  test('lengthens the run, and the resolved scenario repeats it on another engine', async () => {
    const result = await inline(scenario);
    const { responseTimeInterval, meanResponseTime, jobs } = result.metrics;
    expect(responseTimeInterval.halfWidth / meanResponseTime).toBeLessThanOrEqual(0.03);
    expect(result).toMatchObject({ warnings: [], scenario: { run: { jobs } } });
    expect(outcome(await inline(result.scenario))).toEqual(outcome(result));
    expect(outcome(await inline(scenario, { engine: 'threads' }))).toEqual(outcome(result));
  });

  test('does not stop at an interval that is narrow by luck', async () => {
    const run = { jobs: 3000, seed: 1 };
    const { metrics } = await inline({ ...scenario, run });
    const precision = (1.01 * metrics.responseTimeInterval.halfWidth) / metrics.meanResponseTime;
    expect((await inline({ ...scenario, run: { ...run, precision } })).metrics.jobs).toBeGreaterThan(3000);
  });

  test('shows listeners the jobs of the last attempt alone', async () => {
    let heard = 0;
    const { metrics } = await inline(scenario, { listenersFor: () => ({ onJob: () => heard++ }) });
    expect(heard).toBe(metrics.jobs);
  });

  test('says so when the run can grow no longer', async () => {
    const slowJobs = { load: 0.4, threadWork: 5e6 };
    const { warnings } = await inline({ ...scenario, workload: slowJobs, policy: { timeSlice: 'none' } });
    expect(warnings.at(-1)).toEqual({
      code: 'too-short',
      message: expect.stringContaining('was not reached'),
    });
  });

  test('gives no second remedy beside a warning that the run is too short', async () => {
    const heavyTail = { load: 0.4, threadWork: 5e6, workCv: 10 };
    const { warnings } = await inline({ ...scenario, workload: heavyTail, policy: { timeSlice: 'none' } });
    expect(warnings.at(-2).message).toContain('the interval may miss the true mean');
    expect(warnings.at(-1).message).toMatch(/was not reached.*the interval is ±[\d.,]+%$/);
  });

  test('leaves a saturated run alone', async () => {
    const result = await inline({ ...scenario, workload: { load: 1.2 } });
    expect(result).toMatchObject({
      status: 'saturated',
      warnings: [{ code: 'overload' }],
      metrics: { jobs: 50 },
    });
  });
});
