import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainModel } from '../../helpers/plain-model.js';
import { simulate } from '../../helpers/simulate.js';

const placements = ({ jobs }) =>
  jobs.map(({ home, actual, pools, finish }) => ({ home, actual, pools, finish }));

test('random job lists end as they do in a plain second implementation of the model', async () => {
  const oneOf = fc.constantFrom;
  const job = fc.record({
    gap: oneOf(0, 0, 1, 2, 5, 0.37, 30),
    size: fc.oneof(fc.nat(40), fc.nat(150)),
    each: oneOf(0, 1, 3, 6, 7.77, 20, 150),
  });
  // A pool of 70 keeps its timers in another way than the small ones do.
  const poolSize = oneOf(1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 70);
  const manyPools = fc.array(oneOf(1, 2, 4), { minLength: 16, maxLength: 18 });
  const settings = fc.record({
    system: fc.record({ pools: fc.oneof(fc.array(poolSize, { minLength: 1, maxLength: 5 }), manyPools) }),
    workload: fc.record({ initWork: oneOf(0, 1, 4), finalWork: oneOf(0, 1, 4), spread: oneOf(0) }),
    policy: fc.record({
      spanning: oneOf('none', 0.5, 0.8, 'unlimited'),
      minParallelism: oneOf(0, 0.3, 0.5, 1),
      timeSlice: oneOf(1, 3, 0.7, 'none'),
    }),
    overheads: fc.record({
      threshold: oneOf(2, 10),
      cacheLoad: oneOf(0, 0.005, 1),
      spanning: oneOf(0, 0.01),
    }),
    coordination: fc.record({
      latency: oneOf(0, 0, 1, 2.5),
      decisionTime: oneOf(0, 0, 1, 0.2),
      loadInterval: oneOf(0, 0, 2, 15),
      countInFlight: fc.boolean(),
    }),
  });
  await fc.assert(
    fc.asyncProperty(
      settings,
      fc.array(job, { minLength: 1, maxLength: 25, size: 'max' }),
      async (scenario, drafts) => {
        const processors = scenario.system.pools.reduce((sum, size) => sum + size);
        let arrival = 0;
        const jobs = drafts.map(({ gap, size, each }) => {
          arrival += gap;
          const parallelism = 1 + (size % processors);
          return { arrival, parallelism, work: each * parallelism };
        });
        const result = await simulate({ ...scenario, workload: { ...scenario.workload, jobs } });
        expect(placements(result)).toEqual(plainModel(result.scenario));
      },
    ),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});
