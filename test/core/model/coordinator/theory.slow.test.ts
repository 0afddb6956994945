import { expect, test } from 'vitest';
import { run } from '../../../../dist/src/index.js';

/** Sequential exponential jobs of mean 1 on pools of one, at a load of 0.9. */
async function meanResponse(processors, coordination) {
  const { metrics } = await run(
    {
      system: { processors, poolSize: 1 },
      workload: {
        kind: 'uncorrelated',
        load: 0.9,
        meanParallelism: 1,
        threadWork: 1,
        initWork: 0,
        finalWork: 0,
        spread: 0,
      },
      policy: { timeSlice: 'none' },
      overheads: { model: 'none' },
      coordination,
      run: { jobs: 600_000, warmup: 50_000 },
    },
    { engine: 'inline' },
  );
  return metrics.meanResponseTime;
}

// Both figures come from separate programs. The second is also the limit of the power of two choices.
test.each([
  ['tokens', 200, { information: 'tokens', coordinators: 10, arrivalShares: Array(10).fill(1) }, 1.42],
  ['two probes', 500, { information: 'probes', probes: 2, coordinators: 7 }, 2.61],
])('%s give the known mean response time', async (_name, processors, coordination, expected) => {
  const mean = await meanResponse(processors, coordination);
  expect(Math.abs(mean / expected - 1)).toBeLessThan(0.03);
});
