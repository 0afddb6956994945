import { describe, expect, test } from 'vitest';
import { byHand, column, simulate } from '../../../helpers/simulate.js';

/** Each job is its arrival, processors, run time and, if it gave one, requested time. */
function queued(admission, pools, jobs, { workload, ...more } = {}) {
  const listed = jobs.map(([arrival, parallelism, runTime, requestedTime]) => ({
    arrival,
    parallelism,
    work: parallelism * runTime,
    requestedTime,
  }));
  return simulate(
    byHand(pools, [], { policy: { admission }, workload: { jobs: listed, ...workload }, ...more }),
  );
}

const finishes = async (...scenario) => column(await queued(...scenario), 'finish');

describe('with a job of 3 running on 4 processors, and a wide job at the head of the queue', () => {
  const running = [0, 3, 10];

  test.each([
    ['fcfs keeps a short job waiting', 'fcfs', [1, 4, 5], [2, 1, 8], 23],
    ['easy starts a job that ends by the reserved time', 'easy', [1, 4, 5], [2, 1, 8], 10],
    ['easy holds one that would end after it', 'easy', [1, 4, 5], [2, 1, 9], 24],
    ['easy goes by the requested time', 'easy', [1, 4, 5], [2, 1, 1, 9], 16],
    ['easy starts a long job on a spare processor', 'easy', [1, 3, 5], [2, 1, 50], 52],
  ])('%s', async (_rule, admission, head, last, finish) => {
    expect(await finishes(admission, [4], [running, head, last])).toEqual([10, 15, finish]);
  });

  test('a job that outlasts its request is not killed, and delays the head', async () => {
    expect(await finishes('easy', [4], [running, [1, 4, 5], [2, 1, 20, 1]])).toEqual([10, 27, 22]);
  });
});

test('spare processors are used up', async () => {
  const jobs = [[0, 3, 10], [1, 4, 5], ...Array(2).fill([2, 1, 50])];
  expect(await finishes('easy', [5], jobs)).toEqual([10, 15, 52, 65]);
});

test('a job takes the tightest pool that holds it, or else pools from the most free down', async () => {
  const jobs = [3, 9, 2].map((processors) => [0, processors, 10]);
  const result = await queued('fcfs', [6, 4, 5], jobs);
  expect(column(result, 'home')).toEqual([1, 0, 2]);
  expect(column(result, 'pools')).toEqual([1, 2, 1]);
});

test.each([
  ['its last share done', [1, 1], 0, [13, 28], 0],
  ['a job done from its home', [2], 0, [13, 28], 2],
  ['a job done after FINAL', [1, 1], 5, [22, 46], 2],
])(
  'processors are held until the coordinator hears %s',
  async (_what, pools, finalWork, expected, jobDone) => {
    const more = { workload: { finalWork }, coordination: { latency: 2, decisionTime: 1 } };
    const result = await queued('fcfs', pools, Array(2).fill([0, 2, 10]), more);
    expect(column(result, 'finish')).toEqual(expected);
    expect(column(result, 'coordination')[1]).toBe(column(result, 'coordination')[0]);
    expect(result.coordination.messages).toMatchObject({ jobDone, loadReport: 0 });
  },
);

describe('when-idle', () => {
  test('starts the first waiting job as soon as any processor is idle', async () => {
    const jobs = [10, 4, 3, 1].map((runTime) => [0, 1, runTime]);
    const result = await queued('when-idle', [1, 1], jobs);
    expect(column(result, 'finish')).toEqual([10, 4, 7, 8]);
    expect(column(result, 'home')).toEqual([0, 1, 1, 1]);
  });

  test('waits for the report, and counts each placement before it admits the next job', async () => {
    const coordination = { latency: 2, decisionTime: 1 };
    expect(await finishes('when-idle', [1], Array(3).fill([0, 1, 10]), { coordination })).toEqual([
      13, 28, 43,
    ]);
  });
});

test("a batch queue refuses a user's policy, which it would never ask", async () => {
  const scenario = byHand([2], [[0, 1, 1]], { policy: { admission: 'easy' } });
  await expect(simulate(scenario, { policy: { home: () => 0 } })).rejects.toThrow('your own policy');
});
