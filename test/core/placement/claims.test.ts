import { expect, test, vi } from 'vitest';
import { Claims } from '../../../dist/src/core/placement/claims.js';
import { byHand, column, simulate } from '../../helpers/simulate.js';

/** The homes of jobs that each spend 10 units in INIT. */
async function homes(pools, jobs, { workload, ...rest } = {}, options = {}) {
  const settings = { workload: { initWork: 10, ...workload }, policy: { home: 'least-claimed' }, ...rest };
  return column(await simulate(byHand(pools, jobs, settings), options), 'home');
}

const narrowJobsAt = (...arrivals) => arrivals.map((arrival) => [arrival, 1, 100]);
const WIDE_THEN_NARROW = [[0, 4, 400], ...narrowJobsAt(1, 2, 3, 4, 5)];

test.each([
  ['reports', {}],
  ['probes', { information: 'probes', probes: 2 }],
])('with %s, a job in INIT counts as the threads that it will want', async (_name, coordination) => {
  expect(await homes([4, 4], WIDE_THEN_NARROW, { coordination })).toEqual([0, 1, 1, 1, 1, 0]);
});

test("a claim is at most the home's own size", async () => {
  expect(await homes([2, 8], [[0, 8, 400], ...narrowJobsAt(1, 2, 3)])).toEqual([0, 1, 1, 0]);
});

test('a coordinator knows only its own claims', async () => {
  const coordination = { coordinators: 2 };
  expect(await homes([4, 4], WIDE_THEN_NARROW.slice(0, 4), { coordination })).toEqual([0, 1, 1, 0]);
});

test('a claim by one class is seen by another', async () => {
  const classes = [
    { name: 'held', pools: [0] },
    { name: 'free', pools: [0, 1] },
  ];
  const jobs = [[0, 1, 100, 'free'], [1, 4, 400, 'held'], ...[2, 3, 4].map((time) => [time, 1, 100, 'free'])];
  expect(await homes([4, 4, 4], jobs, { workload: { classes } })).toEqual([0, 0, 1, 1, 1]);
});

test('a claim is dropped from the home, wherever a fork of your own puts the threads', async () => {
  const policy = { fork: () => [{ pool: 1, threads: 1 }] };
  expect(await homes([4, 4], [[0, 4, 400], ...narrowJobsAt(20)], {}, { policy })).toEqual([0, 0]);
});

test('no claim outlasts its job when pools are resized', async () => {
  const burst = (from, parallelism) =>
    Array.from({ length: 60 }, (_, index) => [from + 3 * index, parallelism, 5 * parallelism]);
  const jobs = [...burst(0, 16), ...burst(400, 2), ...burst(800, 16)];
  const policy = {
    home: 'least-claimed',
    resizePools: true,
    resizing: { interval: 5, recentJobs: 3, minSize: 2 },
  };
  const make = vi.spyOn(Claims.prototype, 'make');
  const result = await simulate(byHand([8, 8, 8, 8], jobs, { workload: { initWork: 30 }, policy }));
  expect(new Set(make.mock.calls.map(([, size]) => size)).size).toBeGreaterThan(2);
  const left = column(result, 'home').map((pool) => make.mock.contexts[0].on(pool));
  expect(new Set(left)).toEqual(new Set([0]));
  make.mockRestore();
});

test.each([{}, { information: 'probes' }])(
  'with no INIT it is least-loaded, under %o',
  async (coordination) => {
    const under = (home) =>
      simulate({
        system: { processors: 60, poolSize: 6 },
        workload: { initWork: 0 },
        policy: { home, ties: 'random' },
        coordination,
        run: { jobs: 200, warmup: 0 },
      });
    expect((await under('least-claimed')).jobs).toEqual((await under('least-loaded')).jobs);
  },
);
