import { describe, expect, test } from 'vitest';
import { run } from '../../dist/src/index.js';
import { explanationSummary } from '../../dist/src/report/explanation-summary.js';
import { byHand, ENGINES, simulate } from '../helpers/simulate.js';

const explain = async (scenario, job, options) =>
  (await run(scenario, { engine: 'inline', explain: job, ...options })).explanation;
const partsOf = async (scenario, job) =>
  Object.fromEntries(Object.entries((await explain(scenario, job)).parts).filter(([, time]) => time !== 0));
const storyOf = async (...args) => (await explain(...args)).story.map(({ text }) => text).join(' ');

const STREAM = {
  system: { processors: 16, poolSize: 4 },
  workload: { meanParallelism: 3, threadWork: 20, load: 0.4 },
  coordination: { latency: 1, loadInterval: 30 },
  run: { jobs: 40, warmup: 10, replications: 2 },
};

describe("a job's parts", () => {
  test('count the decision of a job ahead, a paused coordinator and a paused pool', async () => {
    const jobs = [
      [0, 1, 10],
      [0, 1, 10],
    ];
    const pauses = [
      { coordinator: 0, at: 1, for: 5 },
      { pool: 0, at: 15, for: 7 },
    ];
    const scenario = byHand([2], jobs, { coordination: { latency: 1, decisionTime: 2 }, faults: { pauses } });
    expect(await partsOf(scenario, 1)).toEqual({
      messages: 1,
      decisionQueue: 2,
      decisions: 2,
      work: 10,
      faults: 12,
    });
  });

  test.each(['round-robin', 'fluid'])('count the sharing of a processor under %s', async (inPool) => {
    const scenario = byHand([1, 1], [[0, 2, 20]], { policy: { inPool, timeSlice: 1 } });
    expect(await partsOf(scenario, 0)).toEqual({ processorQueue: 10, work: 10 });
  });

  test('follow a thread that moves, and the news of its end', async () => {
    const scenario = byHand([1, 1], [[0, 2, 200]], {
      policy: { balancer: 'push', timeSlice: 'none' },
      overheads: { move: 0.5 },
      coordination: { latency: 1 },
    });
    expect(await partsOf(scenario, 0)).toEqual({ messages: 3, processorQueue: 2, work: 100, move: 50 });
    expect(await storyOf(scenario, 0)).toContain('1 thread moved from pool 0 to pool 1, which added 50%');
  });
});

describe("a job's story", () => {
  const CROWDED = [
    [0, 30, 3000],
    [1, 45, 45],
  ];

  test.each([
    [
      { minParallelism: 0.5 },
      /Wanted 45 threads; pool 0 had 0 idle; got 22\. .*minParallelism guarantees a job half/,
    ],
    [{ minParallelism: 0 }, /got 1\. Every job gets at least one thread/],
    [{ inPool: 'gang', timeSlice: 10 }, /got 30\. A gang can have no more/],
    [{ home: 'round-robin' }, /only pool that the job could use/],
  ])('names the rule that settled a decision under %j', async (policy, words) => {
    const scenario = byHand([30, 30], CROWDED, { policy });
    scenario.workload.classes = [{ name: 'held', pools: [0] }];
    expect(await storyOf(scenario, 1)).toMatch(words);
  });

  test('gives believed and true loads, and the age of the report', async () => {
    const coordination = { loadInterval: 100, countInFlight: false };
    const jobs = [
      [1, 3, 300],
      [11, 2, 2],
    ];
    expect(await storyOf(byHand([4, 4], jobs, { coordination }), 1)).toMatch(
      /believed to be 0 but was 3\..* 11\.0 old.*least-loaded.*in truth pool 1, with 0\..*seemed to have 4 idle, but had 1/,
    );
  });

  test.each([0, 1])(
    'claims no belief for a home drawn for want of a token, with an INIT of %d',
    async (initWork) => {
      const coordination = { information: 'tokens', latency: 5 };
      const story = await storyOf(byHand([4, 4], [[0, 2, 2]], { coordination, workload: { initWork } }), 0);
      expect(story).toContain(
        'which had a load of 0. The coordinator had no token, so it drew the pool at random.',
      );
      expect(story).not.toMatch(/believed|seemed/);
    },
  );

  test('names the pool whose share ended last', async () => {
    const jobs = [
      [0, 1, 100],
      [1, 4, 40],
    ];
    const scenario = byHand([2, 2], jobs, { policy: { spanning: 'unlimited', inPool: 'fluid' } });
    expect(await storyOf(scenario, 1)).toContain('Its threads are done, those in pool 1 last');
    expect(await storyOf(byHand([2, 2], [[0, 4, 40]], { policy: scenario.policy }), 0)).toContain(
      'are done. Ended',
    );
  });

  test("names a user's rules and a batch queue", async () => {
    const policy = { home: () => 1, fork: () => [{ pool: 0, threads: 1 }] };
    expect(await storyOf(byHand([4, 4], [[0, 2, 2]]), 0, { policy })).toMatch(
      /policy's home rule.*policy's fork rule/,
    );
    const batch = byHand([30, 30], CROWDED, { policy: { admission: 'fcfs' } });
    expect(await storyOf(batch, 1)).toMatch(/Admitted after waiting 99\.0 .*pools 0 and 1 had room; got 45/);
  });
});

test('the slowest job is the slowest of all replications, and the same on every engine', async () => {
  const [first, ...others] = await Promise.all(
    ENGINES.map(([, options]) => simulate(STREAM, { ...options, explain: 'slowest' })),
  );
  const { job, replication, response } = first.jobs.toSorted(
    (one, other) => other.response - one.response,
  )[0];
  expect(first.explanation).toMatchObject({ job, replication, response, isMeasured: true });
  for (const { explanation } of others) expect(explanation).toEqual(first.explanation);
  expect(await explain(STREAM, `${job}:${replication}`, { cost: true, workers: 1 })).toEqual(
    first.explanation,
  );
});

test('a job of the warm-up is explained, and marked', async () => {
  const { explanation, scenario } = await run(STREAM, { engine: 'inline', explain: 3 });
  expect(explanationSummary(explanation, scenario).join('\n')).toMatch(
    /^Job 3 of replication 0 \(in the warm-up.*Arrived.*Messages on their way.*Response time .* 100\.0%/s,
  );
});

test.each([
  [50, 'no job 50 to explain: the jobs are numbered from 0 to 49'],
  ['12:2', 'no replication 2'],
  ['fastest', 'found "fastest"'],
  [-1, 'found "-1"'],
  [1.5, 'found "1.5"'],
])('%j is refused', async (job, words) => {
  await expect(explain(STREAM, job)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(words),
  });
});

test('a job that a saturated run never ended is not explained', async () => {
  const scenario = {
    ...STREAM,
    workload: { ...STREAM.workload, load: 5 },
    policy: { inPool: 'fluid' },
    run: { jobs: 100_000 },
  };
  const { explanation, warnings } = await run(scenario, { engine: 'inline', explain: 99_999 });
  expect([explanation, warnings.at(-1).message]).toEqual([
    null,
    expect.stringContaining('before job 99999 had ended'),
  ]);
});

test('a policy that does not repeat itself gets no story of another run', async () => {
  let calls = 0;
  const policy = { fork: (job) => [{ pool: job.home, threads: ++calls }] };
  await expect(explain(byHand([4], [[0, 2, 2]]), 0, { policy })).rejects.toThrow(/ended at another time/);
});
