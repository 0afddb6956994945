import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { simulate } from '../../../../dist/src/core/run/simulate.js';
import { planOfData } from '../../../../dist/src/shell/scenarios.js';
import { ThreadEngine } from '../../../../dist/src/shell/threads/thread-engine.js';
import { coordinationCases } from '../../../helpers/coordination-cases.js';
import { outcome } from '../../../helpers/simulate.js';

const threads = new ThreadEngine(3);
afterAll(() => threads.close());

test.each([
  ['inline', 400, () => ({ engine: 'inline' })],
  ['on three workers with jitter', 60, () => ({ using: threads.engine({ jitterSeed: 1 }) })],
])('every design gives the sequential result %s', async (_name, numRuns, options) => {
  await fc.assert(
    fc.asyncProperty(coordinationCases, async (scenario) => {
      const plan = await planOfData(scenario);
      const expected = outcome(await simulate(plan, { engine: 'sequential' }));
      expect(outcome(await simulate(plan, options()))).toEqual(expected);
    }),
    { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? numRuns) },
  );
});
