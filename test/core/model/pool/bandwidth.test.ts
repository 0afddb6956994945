import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { accessWait, deliveredTraffic, memorySlowdown } from '../../../../dist/src/core/model/bandwidth.js';
import { sweep } from '../../../../dist/src/index.js';
import { checkSummary } from '../../../../dist/src/report/check-summary.js';
import { poolsCsv } from '../../../../dist/src/report/pools-csv.js';
import { runSummary } from '../../../../dist/src/report/run-summary.js';
import { resultsCsv, summaryCsv } from '../../../../dist/src/report/sweep-csv.js';
import { planOfData } from '../../../../dist/src/shell/scenarios.js';
import { bandwidthOf, setRates, TOLERANCE, work } from '../../../helpers/plain-fluid.js';
import { plainModel } from '../../../helpers/plain-model.js';
import { column, ENGINES, outcome, simulate } from '../../../helpers/simulate.js';

const oneOf = fc.constantFrom;
const numRuns = Number(process.env.FUZZ_RUNS ?? 60);

/** Jobs are [arrival, threads, work of each, bandwidth]. */
function listed(pools, bandwidth, jobs, { workload, policy } = {}) {
  return {
    system: { pools, bandwidth },
    workload: {
      initWork: 0,
      finalWork: 0,
      spread: 0,
      jobs: jobs.map(([arrival, parallelism, each, bandwidth]) => ({
        arrival,
        parallelism,
        work: parallelism * each,
        bandwidth,
      })),
      ...workload,
    },
    policy: { inPool: 'fluid', spanning: 'none', minParallelism: 1, ...policy },
    overheads: { model: 'none' },
  };
}

const generated = (workload, more) => ({
  system: { processors: 16, poolSize: 8, bandwidth: 16 },
  workload: { meanParallelism: 4, ...workload },
  policy: { inPool: 'fluid' },
  run: { jobs: 300, warmup: 50 },
  ...more,
});

const THREE_JOBS = [
  [0, 4, 100, 10],
  [0, 2, 100, 2],
  [0, 2, 100, 0],
];

describe('the rule', () => {
  test("the manual's three jobs end when it says", async () => {
    const finishes = column(await simulate(listed([8], 40, THREE_JOBS)), 'finish');
    expect(finishes.map((time) => time.toFixed(3))).toEqual(['126.160', '105.536', '100.000']);
  });

  test('the wait makes the traffic that which is delivered, at any scale', () => {
    const scale = fc.integer({ min: -9, max: 15 }).map((exponent) => 1.3 * 10 ** exponent);
    const groups = fc.array(
      fc.record({ threads: fc.integer({ min: 1, max: 1e5 }), demand: fc.oneof(scale, oneOf(0)) }),
    );
    fc.assert(
      fc.property(groups, scale, (all, limit) => {
        const traffic = (wait) =>
          all.reduce((sum, { threads, demand }) => sum + (0.5 * threads * demand) / (1 + demand * wait), 0);
        const goal = deliveredTraffic(traffic(0), limit);
        expect(Math.abs(traffic(accessWait(all, 0.5, limit)) - goal)).toBeLessThanOrEqual(1e-13 * goal);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test('a job of 3,000 million units ends at its tick, however often others come and go', async () => {
    const visitors = Array.from({ length: 400 }, (_, job) => [1 + job * 7_000_000.123457, 1, 3.3, 0]);
    const endOf = async (others) =>
      (await simulate(listed([4], 5, [[0, 2, 3e9, 2], ...others]))).jobs[0].finish;
    expect(await endOf(visitors)).toBe(await endOf([]));
    expect(Math.abs((await endOf([])) - 3e9 * memorySlowdown(4, 5))).toBeLessThan(2e-6);
  });

  test('jobs that come late take the same time as early ones', async () => {
    const responses = async (start) =>
      column(
        await simulate(
          listed(
            [6],
            40,
            THREE_JOBS.map(([, ...rest], job) => [start + job, ...rest]),
          ),
        ),
        'response',
      );
    expect(await responses(4e9)).toEqual(await responses(0));
  });

  test("a resized pool's bandwidth follows its size", async () => {
    const jobs = Array.from({ length: 12 }, (_, job) => [1000 * job, 8, 100, 2]);
    const policy = { resizePools: true, resizing: { interval: 10, recentJobs: 1 } };
    const responses = column(await simulate(listed([4, 4], 8, jobs, { policy })), 'response');
    expect(responses.at(-1)).toBeCloseTo(100 * memorySlowdown(16, 8), 5);
  });

  test('a log takes the bandwidth of the workload', async () => {
    const trace = new URL('../../../../scenarios/logs/synthetic.swf', import.meta.url).pathname;
    const scenario = generated(
      { trace, traceOptions: { maxJobs: 20 }, bandwidth: 2 },
      { system: { pools: [256], bandwidth: 20 } },
    );
    expect((await simulate(scenario)).metrics.processorTime.memoryStall).toBeGreaterThan(0);
  });
});

describe('a plain second implementation agrees', () => {
  // Irregular times, since two programs may part ways where events coincide.
  const drafts = fc.array(
    fc.record({
      gap: fc.integer({ min: 1, max: 1000 }),
      size: fc.nat(40),
      each: fc.integer({ min: 1, max: 1000 }),
      bandwidth: oneOf(undefined, undefined, 0, 0.3, 2, 9),
      class: oneOf('light', 'plain', 'heavy'),
    }),
    { minLength: 1, maxLength: 12, size: 'max' },
  );
  const classes = [{ name: 'light', bandwidth: 0.1 }, { name: 'plain' }, { name: 'heavy', bandwidth: 5 }];

  function runList(scenario, list) {
    const processors = scenario.system.pools.reduce((sum, size) => sum + size);
    let arrival = 0;
    const jobs = list.map(({ gap, size, each, ...rest }, job) => {
      arrival += gap * 0.0137 + Math.sqrt(job + 2) / 7;
      const parallelism = 1 + (size % processors);
      return { arrival, parallelism, work: (each * 0.0291 + Math.sqrt(job + 5)) * parallelism, ...rest };
    });
    return simulate({
      ...scenario,
      workload: { ...scenario.workload, spread: 0, bandwidth: 1.5, classes, jobs },
    });
  }

  test('on unequal pools, with overheads, masters and latency', async () => {
    const settings = fc.record({
      system: fc.record({
        pools: fc.array(oneOf(1, 3, 4, 7), { minLength: 1, maxLength: 4 }),
        bandwidth: oneOf(4, 25),
      }),
      workload: fc.record({ initWork: oneOf(0, 1.3), finalWork: oneOf(0, 2.1) }),
      policy: fc.record({
        inPool: oneOf('fluid'),
        spanning: oneOf('none', 0.8, 'unlimited'),
        minParallelism: oneOf(0, 0.5, 1),
        timeSlice: oneOf(3, 'none'),
      }),
      overheads: fc.record({ threshold: oneOf(2), inPool: oneOf(0, 0.05), spanning: oneOf(0, 0.02) }),
      coordination: fc.record({
        latency: oneOf(0, 0.7),
        decisionTime: oneOf(0, 0.2),
        loadInterval: oneOf(0, 15),
      }),
    });
    await fc.assert(
      fc.asyncProperty(settings, drafts, async (scenario, list) => {
        const result = await runList(scenario, list);
        expect(result.jobs).toMatchObject(
          plainModel(result.scenario).map((job) => ({ ...job, finish: expect.closeTo(job.finish, 4) })),
        );
      }),
      { seed: 1, numRuns },
    );
  });

  /** One pool with no overheads, in which every job gets all its threads at once. */
  function plainPool({ system, workload, policy }) {
    const ticks = (units) => Math.round(units * 1e6);
    const [size] = system.pools;
    const { io, phases } = workload;
    const review = policy.dynamicParallelism && ticks(policy.processControl.interval);
    const jobs = workload.jobs.map((job) => ({ ...job, at: ticks(job.arrival), phases }));
    let threads = [];
    let now = 0;
    const of = (job) => threads.filter((thread) => thread.job === job);
    const running = () => threads.filter(({ readyAt }) => readyAt <= now);
    const stretch = (rest) => {
      const left = Math.min(rest, io ? ticks(io.every) : rest);
      return { left, rest: rest - left };
    };
    const start = (job, count, workOf) => {
      for (let number = 0; number < count; number++)
        threads.push({ job, demand: bandwidthOf(job, workload), readyAt: now, ...stretch(workOf(number)) });
    };

    function shareOut() {
      const present = jobs.filter((job) => of(job).length > 0).sort((a, b) => a.parallelism - b.parallelism);
      let room = size;
      for (const [index, job] of present.entries()) {
        const part = Math.max(1, Math.min(job.parallelism, Math.floor(room / (present.length - index))));
        room -= part;
        if (part === of(job).length) continue;
        const total = of(job).reduce((sum, { left }) => sum + Math.ceil(left - TOLERANCE), 0);
        threads = threads.filter((thread) => thread.job !== job);
        start(job, Math.min(part, total), (number) => Math.floor(total / part) + (number < total % part));
      }
    }

    while (jobs.some(({ finish }) => finish === undefined)) {
      const times = [
        now + setRates(running(), { size, limit: system.bandwidth }),
        review ? (Math.floor(now / review) + 1) * review : Infinity,
        ...jobs.map(({ at }) => at),
        ...threads.map(({ readyAt }) => readyAt),
      ];
      const next = Math.min(...times.filter((time) => time > now));
      const stopped = work(running(), next - now);
      now = next;
      threads = threads.filter((thread) => thread.rest > 0 || !stopped.includes(thread));
      for (const thread of stopped.filter(({ rest }) => rest > 0))
        Object.assign(thread, stretch(thread.rest), { readyAt: now + ticks(io.duration) });
      for (const job of jobs.filter((job) => job.at <= now && !job.finish && of(job).length === 0)) {
        if (job.phases-- > 0) start(job, job.parallelism, () => ticks(job.work / job.parallelism / phases));
        else job.finish = now / 1e6;
      }
      if (review && now % review === 0) shareOut();
    }
    return jobs.map(({ finish }) => finish);
  }

  test.each([
    ['I/O', { io: { every: 4.1, duration: 1.7, distribution: 'fixed' } }, {}],
    ['process control', {}, { dynamicParallelism: true, processControl: { interval: 5 } }],
  ])('with phases and %s', async (_name, workload, policy) => {
    await fc.assert(
      fc.asyncProperty(oneOf(1, 3), drafts, async (phases, list) => {
        const result = await runList(listed([6], 9, [], { workload: { phases, ...workload }, policy }), list);
        expect(column(result, 'finish')).toEqual(
          plainPool(result.scenario).map((time) => expect.closeTo(time, 3)),
        );
      }),
      { seed: 1, numRuns: numRuns / 2 },
    );
  });
});

describe('results', () => {
  test('every engine gives one result, with a spread, classes, phases and I/O', async () => {
    const classes = [{ name: 'none', bandwidth: 0 }, { name: 'much', bandwidth: 3 }, { name: 'some' }];
    const scenario = generated(
      { load: 0.4, bandwidth: 1, classes, phases: 2, io: { every: 40 } },
      { coordination: { latency: 1 }, run: { jobs: 25, warmup: 5 } },
    );
    const [first, ...others] = await Promise.all(ENGINES.map(([, options]) => simulate(scenario, options)));
    for (const other of others) expect(outcome(other)).toEqual(outcome(first));
  });

  test('loads that are asked for among many pools give the result of single steps', async () => {
    const scenario = generated(
      { load: 0.5, bandwidth: 1.4 },
      { system: { processors: 160, poolSize: 4, bandwidth: 160 } },
    );
    expect(outcome(await simulate(scenario))).toEqual(
      outcome(await simulate(scenario, { engine: 'sequential' })),
    );
  });

  test("stalls are each pool's own, and no part of the useful work", async () => {
    const scenario = listed([4, 4], 8, [
      [0, 4, 100, 2],
      [0, 4, 100, 0],
    ]);
    const result = await simulate(scenario);
    const { pools, usefulWork, utilization, processorTime } = result.metrics;
    expect(pools.map(({ memoryStall }) => memoryStall)).toEqual([expect.closeTo(1 - 17 ** -0.25, 7), 0]);
    expect(usefulWork).toBeCloseTo(800, 7);
    expect(processorTime.useful + processorTime.memoryStall).toBeCloseTo(utilization, 7);
    expect(runSummary(await planOfData(scenario), result)).toMatch(/Memory stalls.*\n.* 50\.75% /);
    expect(poolsCsv(result.metrics)).toMatch(/^pool,.*,memoryStall,.*\n0,4,1,0\.49\d+,0,0,0\.507/);
  });

  test.each([
    ['system.bandwidth', generated({})],
    ['workload.bandwidth', generated({ bandwidth: 2 }, { system: { processors: 16, poolSize: 8 } })],
  ])('%s alone changes nothing, and is called ignored', async (key, scenario) => {
    const plain = await simulate(generated({}, { system: { processors: 16, poolSize: 8 } }));
    const { metrics, warnings } = await simulate(scenario);
    expect(metrics).toEqual(plain.metrics);
    expect(metrics.processorTime).not.toHaveProperty('memoryStall');
    expect(warnings).toContainEqual({ code: 'ignored-key', message: expect.stringContaining(key) });
  });

  test.each(['round-robin', 'gang', 'per-processor'])('%s is refused, with the reason', async (inPool) => {
    await expect(planOfData(generated({ bandwidth: 2 }, { policy: { inPool } }))).rejects.toThrow(
      /policy.inPool.*only fluid pools/,
    );
  });

  test('a list that stalls would carry past the last tick is refused', async () => {
    await expect(planOfData(listed([1], 1, [[0, 1, 1e6, 1e6]]))).rejects.toThrow('the run would last until');
  });
});

describe('too little bandwidth', () => {
  const overloads = ({ warnings }) =>
    warnings.filter(({ code }) => code === 'overload').map(({ message }) => message);
  const stream = (gap, bandwidth) =>
    listed(
      [4],
      4,
      Array.from({ length: 21 }, (_, job) => [gap * job, 4, 20, bandwidth]),
    );

  test('saturates a machine whose processors would cope, and stops the run early', async () => {
    const scenario = generated({ load: 0.5, bandwidth: 3 }, { run: { jobs: 50_000 } });
    const [plan, result] = [await planOfData(scenario), await simulate(scenario)];
    expect(overloads(plan)).toEqual([
      expect.stringContaining('memory is the limit: the jobs ask for 142.9%'),
    ]);
    expect(checkSummary(plan)).toContain('memory is the nearer limit');
    expect(result.status).toBe('saturated');
    expect(result.earlyStop.offeredLoad).toBeGreaterThan(1.42);
    expect(result.earlyStop.jobsArrived).toBeLessThan(2000);
    expect(runSummary(plan, result)).toContain('Memory stalls took');
  });

  test('saturates a run that is too short to show it', async () => {
    const scenario = generated({ load: 0.35, bandwidth: 3.1 }, { run: { jobs: 100, warmup: 0 } });
    expect((await simulate(scenario)).status).toBe('saturated');
  });

  test("has a column in a sweep's tables, which other sweeps lack", async () => {
    const over = (bandwidths) =>
      sweep(
        { ...listed([4], 4, [[0, 4, 100]]), sweep: { 'workload.bandwidth': bandwidths } },
        { workers: 1 },
      );
    const [limited, plain] = [await over([0, 2]), await over([0])];
    for (const csvOf of [resultsCsv, summaryCsv]) {
      expect(csvOf(limited)).toMatch(/,memoryStall\n.*,0\n.*,0\.507\d+\n$/);
      expect(csvOf(plain)).not.toContain('memoryStall');
    }
  });

  test.each([
    ['memory', 42, 3, [/ask for 150.0%.*from 50.0% to at least 150.5%.*list's length/]],
    ['both together', 24, 1, [/ask for 87.5%.*to at least 104.1%/]],
    ['processors', 14, 0.1, [/offers a load of 150.0% to 4 processors/]],
    ['neither', 42, 1, []],
  ])('a list that overloads %s is told so', async (_name, gap, bandwidth, messages) => {
    expect(overloads(await planOfData(stream(gap, bandwidth)))).toEqual(
      messages.map((text) => expect.stringMatching(text)),
    );
  });

  test('is named in the warning of heavy overheads', async () => {
    expect((await simulate(listed([4], 4, [[0, 4, 100, 10]]))).warnings).toEqual([
      { code: 'implausible-overhead', message: expect.stringContaining('mostly memory stalls') },
    ]);
  });
});

// A thread with a large demand takes most of the wait upon itself, so it can speed up many with small ones.
test.each(ENGINES)('on %s, a job that a newcomer hastens is seen to end', async (_name, options) => {
  const jobs = [
    [0, 100, 10_000, 0.04],
    [0, 1, 1000, 0],
    // These two make an engine visit pool 0, and work out when the first job will end.
    [0.5, 1, 0.1, 0],
    [0.7, 1, 1000, 0],
    [1, 1, 1000, 1],
    [2, 1, 1000, 0],
    [101.2, 50, 50, 0],
    [1e6, 1, 1, 0],
  ].map(([arrival, parallelism, work, bandwidth]) => ({ arrival, parallelism, work, bandwidth }));
  const scenario = {
    system: { pools: [101, 101], bandwidth: 16 },
    workload: { initWork: 0, finalWork: 0, spread: 0, jobs },
    policy: { inPool: 'fluid', home: 'round-robin', spanning: 'none', minParallelism: 0 },
    overheads: { model: 'none' },
  };
  const { 0: first, 6: late } = (await simulate(scenario, options)).jobs;
  // Without the newcomer, the first job would end at 101.53.
  expect(first.finish).toBeLessThan(101);
  expect(late.actual).toBe(50);
});
