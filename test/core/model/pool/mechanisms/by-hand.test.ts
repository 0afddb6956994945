/** Each optional mechanism on a case worked out by hand. The stress tests run the mechanisms on worker threads. */
import { describe, expect, test } from 'vitest';
import { byHand, column, ENGINES, simulate } from '../../../../helpers/simulate.js';

describe.each(ENGINES.filter(([name]) => name !== 'threads'))('on %s', (_name, options) => {
  const run = (...scenario) => simulate(byHand(...scenario), options);

  test('a thread that waits for I/O gives up its processor', async () => {
    // Job 0 works 0-4, 10-14 and 20-22. Job 1 fills the gaps: 4-8, then 14-17.
    const io = { every: 4, duration: 6, distribution: 'fixed' };
    const result = await run(
      [1],
      [
        [0, 1, 10],
        [0, 1, 7],
      ],
      { workload: { io } },
    );
    expect(column(result, 'finish')).toEqual([22, 17]);
    expect(result.metrics.utilization).toBe(17 / 22);
  });

  test('a blocked thread is not in the load', async () => {
    const io = { every: 4, duration: 6, distribution: 'fixed' };
    const result = await run(
      [1, 1],
      [
        [0, 1, 10],
        [2, 1, 1],
        [5, 1, 1],
      ],
      { workload: { io } },
    );
    expect(column(result, 'home')).toEqual([0, 1, 0]);
  });

  test('a barrier makes every thread wait for the slowest', async () => {
    // Three threads on two processors take two turns of 4 in each of three phases.
    const result = await run([2, 1], [[0, 3, 36]], { workload: { phases: 3 } });
    expect(column(result, 'finish')).toEqual([24]);
    expect(result.coordination.messages).toMatchObject({ barrierReached: 0, release: 0 });
  });

  test('a barrier across pools costs a round trip', async () => {
    // The spawn takes 1, three phases 4 each, and the two barriers 2 each.
    const settings = {
      workload: { phases: 3 },
      policy: { spanning: 'unlimited' },
      coordination: { latency: 1 },
    };
    const result = await run([1, 1], [[0, 2, 24]], settings);
    expect(result.jobs[0]).toMatchObject({ finish: 17, coordination: 5 });
    expect(result.coordination.messages).toMatchObject({ barrierReached: 4, release: 4, shareDone: 2 });
  });

  test('classes keep to their pools, and have results of their own', async () => {
    const classes = [{ name: 'batch', pools: [1] }, { name: 'interactive' }];
    const jobs = [
      [0, 4, 40, 'batch'],
      [1, 1, 5, 'interactive'],
      [100, 1, 8, 'batch'],
    ];
    const result = await run([2, 2], jobs, { workload: { classes }, policy: { spanning: 'unlimited' } });
    expect(column(result, 'home')).toEqual([1, 0, 1]);
    expect(result.metrics.classes).toMatchObject([
      { name: 'batch', jobs: 2, meanResponseTime: (20 + 8) / 2, meanPoolsSpanned: 1 },
      { name: 'interactive', jobs: 1, meanResponseTime: 5 },
    ]);
  });

  test('an idle processor steals from the longest queue, at no run queue cost', async () => {
    // Job 2 queues behind job 0. Job 1 ends at 3, and its processor takes job 2 unless it wants a queue of two.
    const jobs = [
      [0, 1, 30],
      [0, 1, 3],
      [0, 1, 4],
    ];
    const finishes = async (stealFrom) => {
      const policy = { inPool: 'per-processor', perProcessor: { stealFrom } };
      return column(await run([2], jobs, { policy, overheads: { threshold: 0, runQueue: 1 } }), 'finish');
    };
    expect(await finishes(1)).toEqual([30, 3, 7]);
    expect(await finishes(2)).toEqual([34, 3, 14]);
  });

  test('threads that share a queue of their own take turns on its processor alone', async () => {
    // Jobs 0 and 2 alternate on processor 0, and job 1 has processor 1 to itself. At 20 that steals job 2.
    const result = await run([2], Array(3).fill([0, 1, 20]), { policy: { inPool: 'per-processor' } });
    expect(column(result, 'finish')).toEqual([30, 20, 30]);
  });

  test('gangs take whole slots, and a small one fills the gap', async () => {
    // Slots of 10: job 0 with job 2, then job 1 with job 2. Job 0 ends at 25, and job 1 takes over at once.
    const result = await run(
      [4],
      [
        [0, 3, 45],
        [0, 3, 45],
        [0, 1, 20],
      ],
      { policy: { inPool: 'gang' } },
    );
    expect(column(result, 'finish')).toEqual([25, 30, 20]);
  });

  test('a gang that spans pools is given its slots by the coordinator, at a cost', async () => {
    // It arrives at 3 and waits for the slot at 10. Aligning costs 0.5 once, since it keeps its processors.
    const policy = { inPool: 'gang', spanning: 'unlimited', gang: { alignCost: 0.5 } };
    const result = await run([1, 1], [[3, 2, 50]], { policy });
    expect(column(result, 'finish')).toEqual([35.5]);
    expect(result.coordination.messages.align).toBe(2 * 3);
    expect(result.metrics.processorTime.alignment).toBe(0.5 / 32.5);
  });

  test('process control takes threads from a job in a crowded pool, and gives them back', async () => {
    // Job 0 runs 4 threads until 10, with 160 left. Each job then gets 2. Job 1 ends at 30; job 0 has 120 left for 4.
    const policy = { dynamicParallelism: true, processControl: { interval: 10 }, timeSlice: 'none' };
    const result = await run(
      [4],
      [
        [0, 4, 200],
        [5, 4, 40],
      ],
      { policy },
    );
    expect(column(result, 'finish')).toEqual([60, 30]);
  });

  test('pools merge for large jobs, and overheads follow the new size', async () => {
    // At 0 pool 0 is closed, and its idle processors move to pool 1. Job 0 was placed in a pool of 2.
    const resizing = { recentJobs: 1, interval: 1, minSize: 2 };
    const settings = { policy: { resizePools: true, resizing }, overheads: { threshold: 2, inPool: 0.25 } };
    const result = await run(
      [2, 2],
      [
        [0, 4, 40],
        [100, 4, 40],
      ],
      settings,
    );
    expect(column(result, 'home')).toEqual([1, 1]);
    expect(column(result, 'response')).toEqual([10, 15]);
    expect(result.coordination.messages).toMatchObject({ recall: 1, processorFreed: 2, grant: 2 });
  });

  test('a pool splits for small jobs, and a busy processor moves at the end of its slice', async () => {
    // Job 1 starts a split at 5. One of job 0's processors leaves at 10, so its threads go on with one between them.
    const resizing = { recentJobs: 1, interval: 1, minSize: 1, sizeFactor: 1 };
    const result = await run(
      [2],
      [
        [0, 2, 40],
        [5, 1, 1],
        [12, 1, 3],
      ],
      { policy: { resizePools: true, resizing } },
    );
    expect(column(result, 'home')).toEqual([0, 0, 1]);
    expect(column(result, 'finish')).toEqual([31, 11, 15]);
    expect(result.metrics.pools[1].size).toBe(21 / 31);
  });
});
