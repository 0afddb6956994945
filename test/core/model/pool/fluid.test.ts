import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { VirtualTime } from '../../../../dist/src/core/model/pool/fluid/virtual-time.js';
import { byHand, column, ENGINES, outcome, simulate } from '../../../helpers/simulate.js';

const fluid = (pools, jobs, { policy, ...rest } = {}) =>
  byHand(pools, jobs, { policy: { inPool: 'fluid', ...policy }, ...rest });
const finishes = async (...scenario) => column(await simulate(fluid(...scenario)), 'finish');

describe('a fluid pool', () => {
  test('shares its processors equally once threads outnumber them', async () => {
    // Job 0 has 20 left at 10. Four threads then work at half rate until job 1 ends, at 20.
    expect(
      await finishes(
        [2],
        [
          [0, 2, 60],
          [10, 2, 10],
        ],
      ),
    ).toEqual([35, 20]);
  });

  test('loses a switch with each slice, but only while it is crowded, and accounts for it', async () => {
    // A switch costs 2, half of it for the run queue. Two threads work at 1/2 × 8/10 until 10, then one at 1.
    const overheads = { cacheLoad: 1, runQueue: 1, threshold: 0 };
    const jobs = [
      [0, 1, 4],
      [0, 1, 14],
    ];
    const result = await simulate(fluid([1], jobs, { policy: { timeSlice: 8 }, overheads }));
    expect(column(result, 'finish')).toEqual([10, 20]);
    expect(result.metrics).toMatchObject({
      utilization: 1,
      switches: 0,
      usefulWork: 18,
      processorTime: { useful: 18 / 20, runQueue: 1 / 20, cacheLoad: 1 / 20 },
    });
    expect(await finishes([1], jobs, { policy: { timeSlice: 'none' }, overheads })).toEqual([8, 18]);
  });

  test('ends a thread at the first whole tick by which it has had its work', async () => {
    expect(await finishes([2, 1], [[0, 3, 0.000003]])).toEqual([0.000002]);
  });

  test('is exact to the tick at the latest times', async () => {
    // Seven threads on three processors, and then a job of three ticks beside them, which gets 3/8 of a processor.
    const jobs = [
      [0, 7, 7 * 3e9],
      [6e9, 1, 0.000003],
    ];
    const policy = { home: 'best-fit' };
    const workload = { classes: [{ name: 'all', pools: [0], meanParallelism: 1 }] };
    const result = await simulate(
      fluid(
        [3, 4],
        jobs.map((job) => [...job, 'all']),
        { policy, workload },
      ),
    );
    expect(column(result, 'response')).toEqual([7_000_000_000.000001, 0.000008]);
  });

  test('leaves a thread out of the sharing while it waits for I/O', async () => {
    // Both work until 8 and wait until 14. Job 1 ends at 16, and job 0 has then 3 left of its stretch.
    const io = { every: 4, duration: 6, distribution: 'fixed' };
    expect(
      await finishes(
        [1],
        [
          [0, 1, 8],
          [0, 1, 5],
        ],
        { workload: { io } },
      ),
    ).toEqual([19, 16]);
  });

  test('lets process control share out the work that is left', async () => {
    // At 10 the jobs have 85 and 5 left. Job 1 gets one processor and ends at 15; at 20 job 0 has 55 left for 4.
    const policy = { dynamicParallelism: true, processControl: { interval: 10 } };
    const jobs = [
      [0, 4, 117],
      [0, 1, 13],
    ];
    expect(await finishes([4], jobs, { policy })).toEqual([33.75, 15]);
  });

  test('gives up a recalled processor at once', async () => {
    // Job 1 starts a split at 5, and goes to the new pool. Job 0's threads then have 15 each, on one processor.
    const resizing = { recentJobs: 1, interval: 1, minSize: 1, sizeFactor: 1 };
    const jobs = [
      [0, 2, 40],
      [5, 1, 0.000001],
      [12, 1, 3],
    ];
    const [first, , third] = await finishes([2], jobs, { policy: { resizePools: true, resizing } });
    expect([first, third]).toEqual([expect.closeTo(35, 5), 15]);
  });

  test('gives one result on every engine, with its mechanisms', async () => {
    const scenario = {
      system: { processors: 20, poolSize: 5 },
      workload: { meanParallelism: 6, phases: 2, io: {} },
      policy: { inPool: 'fluid', resizePools: true, resizing: { recentJobs: 3, interval: 100, minSize: 2 } },
      coordination: { latency: 1 },
      run: { jobs: 25, warmup: 5 },
    };
    const results = [];
    for (const [name, options] of ENGINES) {
      results.push(outcome(await simulate(scenario, name === 'threads' ? { workers: 2 } : options)));
    }
    expect(results).toEqual(results.map(() => results[0]));
  });

  test("takes as many steps for a job's equal threads, however many they are", async () => {
    async function steps(threads) {
      let events = 0;
      const inspect = ({ type }) => (events += type === '@xstate.event');
      await simulate(fluid([1000], [[0, threads, threads]]), { liveActors: true, inspect });
      return events;
    }
    expect(await steps(1000)).toBe(await steps(2));
  });
});

test('virtual time agrees with exact fractions, up to the last tick that a run may reach', () => {
  const upTo = (max) => fc.bigInt({ min: 1n, max });
  const rate = fc
    .tuple(upTo(10n ** 12n), upTo(10n ** 12n))
    .map(([work, more]) => [work, work + (more % (2n * work))]);
  const property = fc.property(
    rate,
    rate,
    upTo(4n * 10n ** 15n),
    upTo(10n ** 15n),
    (first, second, change, more) => {
      const time = new VirtualTime();
      time.setRate(...first.map(Number));
      time.advanceTo(Number(change));
      time.setRate(...second.map(Number));
      const tag = (change * first[0]) / first[1] + 1n + more;
      // What is left, less the tolerance of a millionth, over the second rate.
      const left = ((tag * first[1] - change * first[0]) * 10n ** 6n - first[1]) * second[1];
      const divisor = first[1] * 10n ** 6n * second[0];
      expect(time.timeOf({ whole: Number(tag), fraction: 0 })).toBe(
        Number(change + (left + divisor - 1n) / divisor),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
