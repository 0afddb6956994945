import { expect, test } from 'vitest';
import { run } from '../../../../dist/src/index.js';
import { NO_OVERHEADS } from '../../../helpers/simulate.js';

const meanOf = async (scenario) => (await run(scenario, { engine: 'inline' })).metrics.meanResponseTime;

// First come, first served would take 1 + 0.5 × (1 + 9) / (2 × 0.5) = 6.
test.each(['lognormal', 'hyperexponential', 'gamma'])(
  'one fluid processor is M/G/1 processor sharing, whose mean ignores the %s tail',
  async (workShape) => {
    const sequential = { meanParallelism: 1, threadWork: 1, initWork: 0, finalWork: 0, spread: 0 };
    const mean = await meanOf({
      system: { pools: [1] },
      workload: { ...sequential, load: 0.5, workCv: 3, workShape },
      policy: { inPool: 'fluid' },
      overheads: NO_OVERHEADS,
      run: { jobs: 500_000, warmup: 5000 },
    });
    expect(Math.abs(mean / 2 - 1)).toBeLessThan(0.04);
  },
);

test.each([
  ['the defaults', {}],
  ['costly switches', { overheads: { cacheLoad: 0.1, sameJobFraction: 1 } }],
  ['latency and barriers', { workload: { phases: 2 }, coordination: { latency: 2 } }],
])('with %s, fluid pools are within 2%% of round-robin at a short slice', async (_name, settings) => {
  const under = (inPool) =>
    meanOf({
      system: { poolSize: 30 },
      policy: { inPool, timeSlice: 2 },
      run: { jobs: 20_000 },
      ...settings,
    });
  expect(Math.abs((await under('fluid')) / (await under('round-robin')) - 1)).toBeLessThan(0.02);
});
