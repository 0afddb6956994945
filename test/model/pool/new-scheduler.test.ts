import { expect, test } from 'vitest';
import { simulate } from '../../../dist/src/run/simulate.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { InvariantMonitor } from '../../../dist/src/study/stress/invariant-monitor.js';
import { byHand, outcome } from '../../helpers/simulate.js';

const poolModule = new URL('shortest-first.mjs', import.meta.url).href;

test('a new scheduler decides the order in which threads run', async () => {
  // Job 0 gives way at the end of its first slice: to job 2, and then to job 1.
  const plan = await planOfData(
    byHand(
      [1],
      [
        [0, 1, 50],
        [1, 1, 30],
        [2, 1, 15],
      ],
    ),
  );
  const finishes = [];
  await simulate(plan, { engine: 'sequential', poolModule, onJob: ({ finish }) => finishes.push(finish) });
  expect(finishes).toEqual([95, 55, 25]);
});

test.each([0, 2])(
  'with latency %i, it keeps every invariant and gives one result on all three engines',
  async (latency) => {
    const plan = await planOfData({
      system: { processors: 24, poolSize: 4 },
      workload: { meanParallelism: 6, load: 0.7 },
      coordination: { latency },
      run: { jobs: 150, warmup: 10 },
    });
    const watcher = new InvariantMonitor(plan, () => false);
    const reference = outcome(await simulate(plan, { engine: 'sequential', poolModule, watcher }));
    watcher.finish(reference);
    for (const options of [{ engine: 'inline' }, { engine: 'threads', workers: 2 }]) {
      expect(outcome(await simulate(plan, { ...options, poolModule }))).toEqual(reference);
    }
    expect((await simulate(plan, { engine: 'inline' })).fingerprint).not.toBe(reference.fingerprint);
  },
);
