import { expect, test } from 'vitest';
import { Placer } from '../../dist/src/launch/placer.js';
import { ServiceMeter } from '../../dist/src/launch/service-meter.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { simulatedList } from './simulated-list.js';

async function placerOf(scenario, custom) {
  const {
    machine,
    scenario: { policy, run },
  } = await planOfData(scenario);
  return new Placer(
    { pools: machine.processorsByPool, distance: machine.distance, policy, seed: run.seed },
    custom,
  );
}

test.each([
  { spanning: 'none' },
  { spanning: 'none', home: 'two-choices' },
  { spanning: 'none', home: 'round-robin', minParallelism: 1 },
  { spanning: 'none', home: 'fewest-jobs', ties: 'random' },
  { spanning: 0.8, minParallelism: 0, ties: 'random' },
  { spanning: 0.8, minParallelism: 0, spanTo: 'nearest' },
])('with %j, the launcher places jobs as the simulator does', async (policy) => {
  const { scenario, jobs, endOrder } = await simulatedList(100, 'cache', policy);
  const placer = await placerOf(scenario);
  const placed = [];
  for (const [ended, job] of endOrder.entries()) {
    while (placed.length < jobs.length && placer.admits(placed.length - ended)) {
      placed.push(placer.place(jobs[placed.length].desired, 0));
    }
    placer.release(placed[job]);
  }
  expect(placed.map(({ shares, threads }) => [shares[0].pool, shares.length, threads])).toEqual(
    jobs.map(({ home, pools, actual }) => [home, pools, actual]),
  );
});

const TWO_POOLS = { system: { topology: { kind: 'switch', nodes: 8 }, poolSize: 4 } };

test("a crowded pool's processors count once in the work of its jobs", async () => {
  const placer = await placerOf(TWO_POOLS, { fork: (job) => [{ pool: 0, threads: job.parallelism }] });
  const meter = new ServiceMeter(placer.loads);
  const two = placer.place(2, 0);
  meter.advance(1);
  placer.place(6, 1);
  meter.advance(3);
  expect(meter.reading(two.shares)).toBe(2 * 1 + 2 * 2 * (4 / 8));
});

test('a policy that leaves a pool idle does not start a whole list at once', async () => {
  const placer = await placerOf(TWO_POOLS, { home: () => 0 });
  let running = 0;
  while (running < 10_000 && placer.admits(running)) placer.place(1, running++);
  expect(running).toBe(64);
});
