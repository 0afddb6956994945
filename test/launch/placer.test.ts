import { describe, expect, test } from 'vitest';
import { randomStream } from '../../dist/src/core/kernel/random.js';
import { sum } from '../../dist/src/core/support/sum.js';
import { Placer } from '../../dist/src/launch/placer.js';
import { ServiceMeter } from '../../dist/src/launch/service-meter.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { simulatedList } from './simulated-list.js';

async function placerOf(scenario, custom, { memoryNodes = [], ...limits } = {}) {
  const {
    machine,
    scenario: { policy, run },
  } = await planOfData(scenario);
  return new Placer(
    {
      pools: machine.processorsByPool,
      distance: machine.distance,
      policy,
      seed: run.seed,
      memoryNodes,
      cgroup: { mostThreads: Infinity, memoryLimit: Infinity, ...limits },
    },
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

test("a cgroup's quota bounds the threads of all jobs together", async () => {
  const placer = await placerOf(TWO_POOLS, undefined, { mostThreads: 3 });
  const first = placer.place(2, 0);
  expect([first.threads, placer.place(4, 0).threads, placer.admits(2)]).toEqual([2, 1, false]);
  placer.release(first);
  expect(placer.admits(1)).toBe(true);
});

describe('memory', () => {
  /** Three nodes in a row, of 10 bytes and one pool each. */
  const ids = [0, 1, 2];
  const memoryNodes = ids.map((id) => ({
    id,
    bytes: 10,
    distanceFrom: new Map(ids.map((other) => [other, 10 + Math.abs(other - id)])),
  }));
  const numaNodes = ids.map((id) => ({ id, cpus: `${4 * id}-${4 * id + 3}` }));
  const threeNodes = (policy, custom, limits) =>
    placerOf({ system: { topology: { kind: 'listed', numaNodes } }, policy }, custom, {
      memoryNodes,
      ...limits,
    });
  const reserved = ({ reservation }) => Object.fromEntries(reservation);

  test('takes a job past the least loaded pool, and makes it wait when no pool has room', async () => {
    const placer = await threeNodes();
    const first = placer.place(1, 0, 8);
    placer.place(3, 0, 2);
    placer.place(2, 0, 8);
    expect(reserved(placer.place(1, 0, 3))).toEqual({ 1: 3 });
    expect([placer.admits(4, 2), placer.admits(4, 3)]).toEqual([true, false]);
    placer.release(first);
    expect(placer.admits(3, 10)).toBe(true);
  });

  test('beyond a node comes from the nearest others', async () => {
    const placer = await threeNodes({}, { home: () => 2 });
    expect(reserved(placer.place(1, 0, 14))).toEqual({ 1: 4, 2: 10 });
    expect([placer.admits(1, 16), placer.admits(1, 17)]).toEqual([true, false]);
  });

  test('is shared among the nodes that a job spans', async () => {
    const placer = await threeNodes({ spanning: 'unlimited' });
    expect(reserved(placer.place(8, 0, 6))).toEqual({ 0: 3, 1: 3 });
  });

  test("stays within the cgroup's limit", async () => {
    const placer = await threeNodes({}, undefined, { memoryLimit: 12 });
    placer.place(1, 0, 8);
    expect([placer.memory.capacity, placer.admits(1, 4), placer.admits(1, 5)]).toEqual([12, true, false]);
  });

  test('is promised in full and never twice, and an idle machine takes any job that fits it', async () => {
    const placer = await threeNodes({ spanning: 'unlimited', home: 'random' });
    const random = randomStream(1, 0, 'memory');
    const running = [];
    for (let job = 0; job < 500; job++) {
      const bytes = 1 + Math.floor(30 * random() ** 3);
      while (!placer.admits(running.length, bytes)) placer.release(running.shift());
      running.push(placer.place(1 + Math.floor(6 * random()), 0, bytes));
      expect(sum([...running.at(-1).reservation.values()])).toBe(bytes);
      for (const id of ids) {
        expect(sum(running.map(({ reservation }) => reservation.get(id) ?? 0))).toBeLessThanOrEqual(10);
      }
    }
  });
});
