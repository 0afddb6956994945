import { describe, expect, test } from 'vitest';
import { Faults } from '../../../dist/src/core/network/faults.js';
import { loadScenario, run, sweep } from '../../../dist/src/index.js';
import { ROOT } from '../../helpers/cli.js';
import { byHand, column, ENGINES, outcome, simulate } from '../../helpers/simulate.js';

const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const within = (expected, fraction) => expect.toSatisfy((value) => Math.abs(value / expected - 1) < fraction);
const NEVER = 1e9;

describe('formulas', () => {
  /** Each job has the machine to itself, and waits for three messages: start, fork request and spawn. */
  const lonelyJobs = (faults, loadInterval = NEVER) =>
    simulate(
      byHand(
        [1],
        Array.from({ length: 8000 }, (_, job) => [500 * job, 1, 1]),
        {
          workload: { initWork: 1 },
          coordination: { latency: 2, loadInterval },
          faults,
        },
      ),
    );

  test.each([
    [{ loss: 0.2 }, 8],
    [{ loss: 0.5, resendAfter: 3 }, 3],
  ])(
    'under %j a reliable message needs loss ÷ (1 − loss) more attempts, of %i each',
    async (faults, wait) => {
      const { metrics, coordination } = await lonelyJobs(faults, 100);
      const resends = faults.loss / (1 - faults.loss);
      expect(metrics.meanPhaseTimes.coordination).toEqual(within(3 * (2 + wait * resends), 0.02));
      expect(coordination.resent / 8000).toEqual(within(3 * resends, 0.03));
      expect(coordination.lost / coordination.messages.loadReport).toEqual(within(faults.loss, 0.03));
      expect(coordination.messages.start).toBe(8000);
    },
  );

  test('jitter adds an exponential delay to each message', async () => {
    const delays = column(await lonelyJobs({ jitter: 5 }), 'coordination').map((delay) => delay - 3 * 2);
    expect(Math.min(...delays)).toBeGreaterThan(0);
    expect(meanOf(delays)).toEqual(within(3 * 5, 0.02));
    expect(meanOf(delays.map((delay) => (delay - 15) ** 2))).toEqual(within(3 * 5 ** 2, 0.06));
  });

  test.each([0.3, 0.7])('a coordinator that reads for %d of its time is an M/D/1 queue', async (busy) => {
    // No job waits for a processor, so fork requests come as jobs arrive: at random, one in each unit of time.
    const { metrics, coordination } = await simulate({
      system: { pools: [100] },
      workload: { load: 0.02, meanParallelism: 1, initWork: 1, threadWork: 1, finalWork: 0, spread: 0 },
      overheads: { model: 'none' },
      coordination: { latency: 1, loadInterval: NEVER, messageTime: busy },
      run: { jobs: 60_000, warmup: 1000 },
    });
    const inReading = busy + (busy * busy) / (2 * (1 - busy));
    expect(metrics.meanPhaseTimes.coordination - 3).toEqual(within(inReading, 0.04));
    expect(coordination.coordinators[0].readingUtilization).toEqual(within(busy, 0.02));
  });
});

test('with every fault at zero, the result is that of a scenario that names none', async () => {
  const plain = {
    system: { poolSize: 10 },
    coordination: { latency: 5, loadInterval: 10 },
    run: { jobs: 500 },
  };
  const figures = async (scenario) => {
    const { fingerprint, metrics, coordination } = await simulate(scenario);
    return { fingerprint, metrics, coordination };
  };
  const expected = await figures(plain);
  expect(await figures({ ...plain, faults: { loss: 0, jitter: 0, cuts: [], pauses: [] } })).toEqual(expected);
  // This takes the way of a faulty network, on which every report is really sent.
  const { fingerprint, coordination } = await figures({
    ...plain,
    faults: { cuts: [{ pool: 0, at: NEVER, for: 1 }] },
  });
  expect({ fingerprint, coordination }).toEqual({
    fingerprint: expected.fingerprint,
    coordination: expected.coordination,
  });
});

test("faults leave the jobs' draws alone, and differ between replications", async () => {
  const scenario = (faults) => ({
    system: { poolSize: 30 },
    coordination: { latency: 1, loadInterval: 10 },
    faults,
    run: { jobs: 100 },
  });
  const [plain, faulty] = await Promise.all(
    [{}, { loss: 0.1, jitter: 1 }].map((faults) => simulate(scenario(faults))),
  );
  for (const name of ['arrival', 'desired', 'work'])
    expect(column(faulty, name)).toEqual(column(plain, name));
  const twice = await simulate(
    byHand([1], [[0, 1, 1]], {
      coordination: { latency: 1 },
      faults: { jitter: 1 },
      run: { replications: 2 },
    }),
  );
  expect(new Set(column(twice, 'finish')).size).toBe(2);
});

test('a link keeps its order, and is forgotten once nothing is under way on it', () => {
  const options = { loss: 0.3, resendAfter: 40, jitter: 50, cuts: new Map(), pauses: new Map() };
  const faults = new Faults(options, 1, 100_000);
  const sender = { address: 0, time: 0, messagesSent: 0, messagesLost: 0, messagesResent: 0 };
  const arrivals = [];
  for (; sender.time < 50_000; sender.time++) {
    arrivals.push(faults.arrivalOf(sender, 1, 10, false));
    sender.messagesSent++;
    faults.arrivalOf(sender, 2 + sender.time, 10, true);
    sender.messagesSent++;
  }
  expect(arrivals).toEqual(arrivals.toSorted((one, other) => one - other));
  expect(faults.order.older.size).toBeLessThan(5000);
});

describe.each(ENGINES)('by hand, on %s', (_, options) => {
  /** With no fault, the job's thread arrives at 1 and ends at 11. */
  const oneJob = (faults, { workload, policy, coordination } = {}, arrival = 0) =>
    simulate(
      byHand([1], [[arrival, 1, 10]], {
        workload,
        policy,
        faults,
        coordination: { latency: 1, ...coordination },
      }),
      options,
    );

  test.each([
    ['a pause puts off the end of a thread', { pauses: [{ pool: 0, at: 5, for: 3 }] }, 14],
    ['so does one that begins as the thread would end', { pauses: [{ pool: 0, at: 11, for: 3 }] }, 14],
    ['a short pause that repeats is a slow pool', { pauses: [{ pool: 0, at: 2, for: 1, every: 2 }] }, 21],
    [
      'pauses that overlap or touch are one',
      { pauses: [2, 3, 6].map((at) => ({ pool: 0, at, for: 3 })) },
      18,
    ],
    ['a message waits for a paused pool', { pauses: [{ pool: 0, at: 0, for: 4 }] }, 14],
    ['a job waits for a paused coordinator', { pauses: [{ coordinator: 0, at: 0, for: 4 }] }, 15],
    ['a message leaves when a cut ends', { cuts: [{ pool: 0, at: 0, for: 4 }] }, 15],
    ['a cut does not touch one that has left', { cuts: [{ pool: 0, at: 0.5, for: 4 }] }, 11],
    [
      'cuts at both ends add up',
      {
        cuts: [
          { coordinator: 0, at: 0, for: 4 },
          { pool: 0, at: 4, for: 2 },
        ],
      },
      17,
    ],
  ])('%s', async (_what, faults, finish) => {
    for (const inPool of ['round-robin', 'fluid']) {
      expect(column(await oneJob(faults, { policy: { inPool } }), 'finish')).toEqual([finish]);
    }
  });

  test("a pause puts off a decision and a wait for I/O, and a paused pool's processors are not busy", async () => {
    const deciding = await oneJob(
      { pauses: [{ coordinator: 0, at: 1, for: 5 }] },
      { coordination: { decisionTime: 2 } },
    );
    expect(column(deciding, 'finish')).toEqual([18]);
    expect(deciding.coordination.coordinatorUtilization).toBeCloseTo(2 / 18, 12);
    const io = { every: 5, duration: 4, distribution: 'fixed' };
    const blocked = await oneJob({ pauses: [{ pool: 0, at: 7, for: 5 }] }, { workload: { io } });
    expect([column(blocked, 'finish'), blocked.metrics.utilization]).toEqual([[20], 0.5]);
  });

  test('a report in a pause is skipped, and one in a cut is sent and lost', async () => {
    const [paused, cut] = await Promise.all(
      ['pauses', 'cuts'].map((kind) =>
        oneJob({ [kind]: [{ pool: 0, at: 4, for: 4 }] }, { coordination: { loadInterval: 2 } }),
      ),
    );
    // Reports are due at 0, 2, 4 and so on, until the job ends at 15 or at 11.
    expect(
      [paused, cut].map(({ coordination }) => [coordination.messages.loadReport, coordination.lost]),
    ).toEqual([
      [6, 0],
      [6, 2],
    ]);
  });

  const probing = (pauses, probeTimeout) =>
    simulate(
      byHand([1, 1], [[0, 1, 10]], {
        workload: { initWork: 1 },
        coordination: { latency: 1, information: 'probes', probes: 2, probeTimeout },
        faults: { pauses },
      }),
      options,
    );

  test('a decision waits for a silent pool that it has probed, unless the probe times out', async () => {
    const silent = [{ pool: 0, at: 0, for: 100 }];
    expect((await probing(silent)).jobs).toMatchObject([{ home: 0, finish: 117 }]);
    expect((await probing(silent, 3)).jobs).toMatchObject([{ home: 1, finish: 20 }]);
    // If none has answered by then, the first answer is enough.
    expect((await probing([...silent, { pool: 1, at: 0, for: 10 }], 3)).jobs).toMatchObject([
      { home: 1, finish: 28 },
    ]);
  });
});

describe('a policy sees how old its picture is', () => {
  async function seenAt(arrivals, coordination, faults) {
    const seen = [];
    function home(_job, loads) {
      seen.push([loads.now, loads.age(0), loads.inFlight(0)]);
      return 0;
    }
    const jobs = arrivals.map((arrival) => [arrival, 2, 200]);
    await simulate(byHand([4], jobs, { coordination, faults }), { policy: { home } });
    return seen;
  }

  test.each([true, false])('with periodic reports, and countInFlight %s', async (countInFlight) => {
    const coordination = { latency: 1, loadInterval: 10, countInFlight };
    const expected = [
      [0.5, 0.5, 0],
      [10.5, 10.5, 2],
      [35, 5, 0],
    ];
    expect(await seenAt([0.5, 10.5, 35], coordination)).toEqual(expected);
    expect(await seenAt([0.5, 10.5, 35], coordination, { cuts: [{ pool: 0, at: 99, for: 1 }] })).toEqual(
      expected,
    );
    const paused = await seenAt([0.5, 10.5, 35], coordination, { pauses: [{ pool: 0, at: 15, for: 30 }] });
    expect(paused[2]).toEqual([35, 25, 2]);
  });

  test('with a report of each change, and with none that takes time', async () => {
    expect((await seenAt([0, 7], { latency: 1 }))[1]).toEqual([7, 6, 0]);
    expect((await seenAt([0, 7], {}))[1]).toEqual([7, 0, 0]);
  });

  test('but not under probes', async () => {
    await expect(seenAt([0], { latency: 1, information: 'probes' })).rejects.toThrow(
      'loads.age needs coordination.information: reports',
    );
  });

  test('and the shipped example avoids a silent pool by that', async () => {
    const scenario = await loadScenario(`${ROOT}scenarios/silent-pool.yaml`, { set: { 'run.jobs': 2000 } });
    const policy = `${ROOT}scenarios/policies/avoid-silent.mjs`;
    const [plain, avoiding] = await Promise.all(
      [{}, { policy }].map((options) => simulate(scenario, options)),
    );
    expect(avoiding.metrics.meanResponseTime).toBeLessThan(0.8 * plain.metrics.meanResponseTime);
    expect(outcome(await simulate(scenario, { policy, workers: 2 }))).toEqual(outcome(avoiding));
  });
});

const SMALL = { system: { poolSize: 30 }, run: { jobs: 50, warmup: 0 } };
const withFaults = (faults, { coordination, policy } = {}) => ({
  ...SMALL,
  policy,
  coordination: { latency: 1, ...coordination },
  faults,
});
const halves = (actor, other = actor) => [
  { ...actor, at: 0, for: 5, every: 10 },
  { ...other, at: 105, for: 5, every: 10 },
];

function inStepWithReports(faults, admission = 'when-idle') {
  return withFaults(faults, { policy: { admission }, coordination: { latency: 1, loadInterval: 60 } });
}

test('faults that fall on every report get a warning, and those that miss some do not', async () => {
  const codesWith = async (every) => {
    const scenario = inStepWithReports({ cuts: [{ pool: 0, at: 0, for: 0.5, every }] }, 'immediate');
    return (await run(scenario, { engine: 'inline' })).warnings.map(({ code }) => code);
  };
  expect(await codesWith(2)).toContain('lost-reports');
  expect(await codesWith(7)).not.toContain('lost-reports');
});

test.each([
  [withFaults({ loss: 1 }), /faults.loss: must be below 1/],
  [
    withFaults({ jitter: 1 }, { coordination: { latency: 0 } }),
    /faults.jitter: needs coordination.latency above 0/,
  ],
  [
    withFaults({}, { coordination: { latency: 0, messageTime: 1 } }),
    /messageTime: needs coordination.latency/,
  ],
  [
    withFaults({ cuts: [{ pool: 2, at: 0, for: 1 }] }),
    /cuts\[0\].pool: there is no pool 2: the machine has 2 pools/,
  ],
  [
    withFaults({ pauses: [{ coordinator: 1, at: 0, for: 1 }] }),
    /pauses\[0\].coordinator: there is no coordinator 1/,
  ],
  [withFaults({ cuts: [{ at: 0, for: 1 }] }), /cuts\[0\]: must name one pool or one coordinator/],
  [
    withFaults({ cuts: [{ pool: 0, coordinator: 0, at: 0, for: 1 }] }),
    /must name one pool or one coordinator/,
  ],
  [withFaults({ cuts: [{ pool: 0, at: 0, for: 5, every: 5 }] }), /every: must be more than for/],
  [
    withFaults({ pauses: halves({ pool: 1 }) }),
    /faults.pauses: those of pool 1 follow each other with no gap/,
  ],
  [
    withFaults({ cuts: halves({ pool: 1 }, { coordinator: 0 }) }),
    /pool 1 or coordinator 0 is cut at every moment/,
  ],
  [
    withFaults({ pauses: [{ pool: 0, at: 0, for: 1 }] }, { policy: { inPool: 'gang' } }),
    /cannot be paused with gang/,
  ],
  [
    withFaults({ pauses: [{ pool: 0, at: 0, for: 1 }] }, { policy: { dynamicParallelism: true } }),
    /cannot be paused with policy.dyn/,
  ],
  [withFaults({ loss: 0.1 }, { policy: { admission: 'when-idle' } }), /"when-idle" could wait for ever/],
  [inStepWithReports({ pauses: [{ pool: 0, at: 0, for: 0.5, every: 2 }] }), /faults of pool 0 fall on every/],
  [
    inStepWithReports({
      pauses: [{ pool: 0, at: 60, for: 1, every: 120 }],
      cuts: [{ coordinator: 0, at: 0, for: 1, every: 120 }],
    }),
    /faults of pool 0 and coordinator 0 fall on every/,
  ],
])('a fault that cannot be simulated is refused: %#', async (scenario, message) => {
  await expect(run(scenario, { engine: 'inline' })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ loss: 0.1 }, {}, true],
  [{ cuts: [{ pool: 0, at: 5, for: 5 }] }, {}, true],
  [{ loss: 0.1 }, { loadInterval: 10 }, false],
  [{ loss: 0.1 }, { information: 'tokens' }, false],
  [{ jitter: 1 }, {}, false],
])('under %j and %j, lost reports are warned of: %s', async (faults, coordination, isWarned) => {
  const { warnings } = await simulate(withFaults(faults, { coordination }));
  expect(warnings.some(({ code }) => code === 'lost-reports')).toBe(isWarned);
});

test('faults can be swept', async () => {
  const base = withFaults(
    { pauses: [{ pool: 0, at: 100, for: 10, every: 900 }] },
    { coordination: { loadInterval: 10 } },
  );
  const axes = {
    'faults.loss': [0, 0.2],
    'faults.pauses[0].for': [10, 500],
    'coordination.messageTime': [0, 0.5],
  };
  const { points } = await sweep({ ...base, sweep: axes }, { workers: 1 });
  expect(new Set(points.map(({ replications }) => replications[0].fingerprint)).size).toBe(8);
});
