import { describe, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { sum } from '../../dist/src/core/support/sum.js';
import { CHARTS } from '../../dist/src/lab/definitions.js';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { Playback } from '../../dist/src/lab/live/playback.js';
import { endsOf, nameOf } from '../../dist/src/report/actors.js';
import { COORDINATIONS, MECHANISMS, planOfText, STEALING, scenarioWith } from './helpers.js';
import { traceOf } from './trace.js';

const UNIT = 1e6;
const liveRunOf = async (sections) => LiveRun.of(await planOfText(scenarioWith(sections)));

const faulty = (faults, sections = STEALING) => ({
  ...sections,
  coordination: { ...sections.coordination, loadInterval: 10, messageTime: 0.3 },
  faults,
});
const OUTAGES = [
  { pool: 1, at: 300, for: 200, every: 700 },
  { coordinator: 0, at: 450, for: 150, every: 900 },
];
const FAULTS = {
  pushing: { ...STEALING, policy: { ...STEALING.policy, balancer: 'push' } },
  'central balancing': { ...STEALING, policy: { ...STEALING.policy, balancer: 'central' } },
  'loss and jitter': faulty({ loss: 0.2, jitter: 3 }),
  pauses: faulty({ pauses: OUTAGES }),
  cuts: faulty({ cuts: OUTAGES }),
  'faults in fluid pools': faulty({ loss: 0.1, pauses: OUTAGES }, MECHANISMS['fluid stealing']),
  'faults in a tree': faulty({ loss: 0.1, cuts: OUTAGES, pauses: OUTAGES }, COORDINATIONS.tree),
};

const DATAGRAMS = ['loadReport', 'summary', 'protocol'];
const linkOf = (ends) => ends.map(nameOf).join(' to ');

function expectPoolAsTraced(pool, { load, processors, queue, shares, pausedUntil }, trace, time) {
  // The trace has a gap for a pause, in which the threads keep the places that they had just before it.
  const pause = trace.outage.find(
    ({ kind, actor, until }) => kind === 'pause' && nameOf(actor) === `pool ${pool}` && until === pausedUntil,
  );
  const at = pause ? pause.time - 1 : time;
  const now = (items) => items.filter((own) => own.pool === pool && own.time <= at && at < own.until);
  const running = processors.flatMap(({ job, isGuest }, processor) =>
    job === null ? [] : `${processor} ${job} ${isGuest}`,
  );
  const stints = now(trace.stint).map(
    ({ processor, job, guest }) => `${processor} ${job} ${guest !== undefined}`,
  );
  const stays = {};
  for (const { job, guest, threads } of now(trace.fluidStay)) {
    const key = `${job} ${guest !== undefined}`;
    stays[key] = (stays[key] ?? 0) + threads;
  }
  const drawn = Object.fromEntries(shares.map(({ job, isGuest, threads }) => [`${job} ${isGuest}`, threads]));
  expect([running.sort(), drawn]).toEqual([stints.sort(), stays]);
  expect(load).toBe(trace.load.findLast((own) => own.pool === pool && own.time <= time).load);
  expect(shares.reduce((total, { threads }) => total + threads, running.length + queue.length)).toBe(load);
}

function expectTrafficAsTraced(frame, trace, latency) {
  const { time } = frame;
  const underWay = (items) => items.filter((own) => (own.sentAt ?? own.time) <= time && time < own.arrivesAt);
  const drawn = underWay(frame.messages).map((own) => ({ ...own, link: linkOf([own.from, own.to]) }));
  expect({
    messages: drawn.flatMap(({ isLost, kind, link, job }) => (isLost ? [] : `${kind} ${link} ${job}`)).sort(),
    moves: drawn.flatMap(({ threads, link }) => threads.map((job) => `${link} ${job}`)).sort(),
    lost: drawn
      .flatMap(({ isLost, kind, link }) => (isLost && DATAGRAMS.includes(kind) ? `${kind} ${link}` : []))
      .sort(),
  }).toEqual({
    messages: underWay(trace.message)
      .map((own) => `${own.message} ${linkOf(endsOf(own))} ${own.job}`)
      .sort(),
    moves: underWay(trace.move)
      .map((own) => `${linkOf(endsOf(own))} ${own.job}`)
      .sort(),
    lost: trace.lost
      .filter((own) => own.time <= time && time < own.time + latency)
      .map((own) => `${own.message} ${linkOf(endsOf(own))}`)
      .sort(),
  });
}

function expectOutagesAsTraced({ time, pools, coordinators }, trace) {
  const marks = (kind) => (own, number) =>
    Object.entries({ pause: own.pausedUntil, cut: own.cutUntil }).flatMap(([outage, until]) =>
      until === undefined ? [] : `${outage} ${kind} ${number} ${until}`,
    );
  expect([...pools.flatMap(marks('pool')), ...coordinators.flatMap(marks('coordinator'))].sort()).toEqual(
    trace.outage
      .filter((own) => own.time <= time && time < own.until)
      .map(({ kind, actor, until }) => `${kind} ${nameOf(actor)} ${until}`)
      .sort(),
  );
}

test.each(Object.entries({ ...COORDINATIONS, ...MECHANISMS, ...FAULTS }))(
  "each frame equals the run's own trace: %s",
  async (_, sections) => {
    const plan = await planOfText(scenarioWith(sections));
    const [trace, run] = [await traceOf(plan, 3300), await LiveRun.of(plan)];
    const regular = Array.from({ length: 70 }, (_, sample) => (7 + 41.5 * sample) * UNIT);
    const duringMoves = trace.move.slice(0, 20).map(({ time }) => time + 1);
    const seen = { threads: 0, moves: 0, guests: 0, losses: 0, pauses: 0 };
    for (const time of [...regular, ...duringMoves].sort((one, other) => one - other)) {
      run.playThrough(time);
      const frame = run.frame();
      for (const [pool, own] of frame.pools.entries()) {
        expectPoolAsTraced(pool, own, trace, time);
        seen.threads += own.load;
        seen.guests += [...own.processors, ...own.shares].filter(({ isGuest }) => isGuest).length;
        seen.pauses += Number(own.pausedUntil > time);
      }
      expectTrafficAsTraced(frame, trace, plan.parameters.latencyTicks);
      expectOutagesAsTraced(frame, trace);
      seen.moves += frame.messages.filter(
        ({ threads, arrivesAt }) => threads.length > 0 && arrivesAt > time,
      ).length;
      seen.losses += frame.messages.filter(({ isLost, arrivesAt }) => isLost && arrivesAt > time).length;
    }
    const { policy, faults } = plan.scenario;
    const balances = policy.balancer !== 'none';
    expect(seen.threads).toBeGreaterThan(1000);
    expect([seen.moves, seen.guests, seen.losses, seen.pauses].map(Boolean)).toEqual(
      [balances, balances, faults.loss || faults.cuts, faults.pauses].map(Boolean),
    );
  },
);

describe('a few listed jobs', () => {
  const listed = (jobs, sections) => ({
    system: { pools: [10, 10] },
    workload: { spread: 0, jobs },
    policy: { spanning: 'unlimited' },
    run: {},
    ...sections,
  });
  const JOBS = [
    { arrival: 0, parallelism: 4 },
    { arrival: 20, parallelism: 20 },
  ];

  test("a job's story gives what each decision saw, and outlasts the job", async () => {
    const run = await liveRunOf(listed(JOBS));
    run.playThrough(50 * UNIT);
    expect(run.frame({ job: 1 }).followed).toMatchObject({ state: 'inPara', pools: [1, 0] });
    run.playThrough(500 * UNIT);
    const { followed, jobs } = run.frame({ job: 1 });
    expect([followed.state, jobs]).toEqual(['ended', []]);
    expect(followed.lines.map(({ text }) => text)).toEqual([
      'Arrived, asking for 20 threads.',
      'Its home is pool 1, which had a load of 0. The rule least-loaded takes the pool with the least load.',
      expect.stringContaining(
        'Wanted 20 threads; pools 1 and 0 had 10 and 6 idle; got 16, as 10 and 6. A job that',
      ),
      expect.stringMatching(/^Its threads began. In pool \d, spanning and distance add 10% to their work.$/),
      'Its threads are done. It finishes on one, in pool 1.',
      'Ended, with a response time of 157.5.',
    ]);
  });

  test('a belief changes when a report arrives, and a story says when it was wrong', async () => {
    const coordination = { latency: 1, loadInterval: 50, countInFlight: false };
    const run = await liveRunOf(listed(JOBS, { coordination }));
    run.playThrough(50.5 * UNIT);
    const { pools, followed } = run.frame({ job: 1 });
    expect(pools[0]).toMatchObject({ load: 14, believed: [0, 0] });
    expect(followed.lines[1].text).toContain(
      'Its home is pool 0, whose load was believed to be 0 but was 4.',
    );
    expect(followed.lines[2].text).toContain('seemed to have 10 and 10 idle, but had 6 and 10');
    run.playThrough(51 * UNIT);
    expect(run.frame().pools[0].believed).toEqual([14, 14]);
  });

  test('single steps say what happened, and move a processor through its chart', async () => {
    const run = await liveRunOf(listed(JOBS));
    const stateNow = () => CHARTS.processor[run.frame().pools[0].processors[0].state].name;
    expect([run.step(), run.step(), stateNow(), run.step(), stateNow()]).toEqual([
      'Job 0 arrives.',
      'Coordinator 0 decides the home of job 0.',
      'idle',
      'In pool 0, processor 0 takes a thread of job 0.',
      'coasting',
    ]);
  });

  test('they stop at their end while a job is followed, and so keep its story', async () => {
    const playback = new Playback(await planOfText(scenarioWith(listed(JOBS))));
    await playback.next(0, {});
    await playback.next(30 * UNIT, { job: 1 });
    await playback.next(1000 * UNIT, { job: 1 });
    expect(await playback.next(UNIT, { job: 1 })).toMatchObject({
      status: 'over',
      followed: { state: 'ended' },
    });
    expect((await playback.next(UNIT, { job: 1 })).time).toBe(0);
  });

  test('they are played again once all have ended', async () => {
    const playback = new Playback(await planOfText(scenarioWith(listed(JOBS))));
    await playback.next(0, {});
    await playback.next(1000 * UNIT, {});
    expect(await playback.next(UNIT, {})).toMatchObject({
      time: 0,
      caption: 'Every job has ended, so the run began again.',
    });
  });
});

/** The objects that can be reached from one, which is a measure of memory that needs no collector. */
function objectsIn(root) {
  const seen = new Set([root]);
  for (const object of seen) {
    for (const value of object instanceof Map || object instanceof Set
      ? object.values()
      : Object.values(object)) {
      if (typeof value === 'object' && value !== null) seen.add(value);
    }
  }
  return seen.size;
}

test.each(['late reports', 'tokens', 'tree'])(
  'play goes on past the measured jobs in flat memory: %s',
  async (name) => {
    const run = await liveRunOf({ ...COORDINATIONS[name], workload: { load: 0.4 } });
    const sizeAt = (end) => {
      while (run.time < end * UNIT) {
        run.playThrough(run.time + 500 * UNIT);
        run.frame();
      }
      return objectsIn(run);
    };
    const early = sizeAt(40_000);
    expect(sizeAt(200_000)).toBeLessThan(1.5 * early);
    expect([run.ending, run.frame().jobs.every(({ job }) => job > 2000)]).toEqual([undefined, true]);
  },
);

test('an overloaded machine is not played for ever', async () => {
  const run = await liveRunOf({ workload: { load: 50 }, policy: { inPool: 'fluid' } });
  run.playThrough(2000 * UNIT);
  expect(run.ending).toBe('Jobs came faster than they ended');
});

test("single steps and a job's story tell of moves", async () => {
  const run = await liveRunOf(STEALING);
  const captions = [];
  while (!/moves a thread/.test(captions.at(-1))) captions.push(run.step());
  const [, from, job, to] = /^Pool (\d) moves a thread of job (\d+) to pool (\d)\.$/.exec(captions.at(-1));
  expect(captions.join('\n')).toMatch(/^Pool \d sends “protocol” to pool \d\.$/m);
  run.frame({ job: Number(job) });
  run.playThrough(2000 * UNIT);
  expect(
    run
      .frame({ job: Number(job) })
      .followed.lines.map(({ text }) => text)
      .join(),
  ).toMatch(new RegExp(`moved from pool ${from} to pool ${to}.*after \\d+ moves?\\.$`));
});

test('each failed attempt of a reliable message is drawn as lost, and the message waits for the last', async () => {
  const jobs = Array.from({ length: 20 }, (_, job) => ({ arrival: 10 * job, parallelism: 12 }));
  const sections = { workload: { jobs }, run: {}, coordination: { latency: 2 }, faults: { loss: 0.3 } };
  const plan = await planOfText(scenarioWith(sections));
  const [run, messages] = [await LiveRun.of(plan), []];
  while (!run.ending) {
    run.playThrough(run.time + 5 * UNIT);
    messages.push(...run.frame().messages.filter(({ arrivesAt }) => arrivesAt <= run.time));
  }
  const reliable = messages.filter(({ kind }) => !DATAGRAMS.includes(kind));
  const waits = reliable.map(({ sentAt, leavesAt }) => (leavesAt - sentAt) / (8 * UNIT));
  const { resent } = (await simulate(plan, { engine: 'inline' })).coordination;
  expect(resent).toBeGreaterThan(10);
  expect([reliable.filter(({ isLost }) => isLost).length, sum(waits)]).toEqual([resent, resent]);
});

describe('what waits for a coordinator', () => {
  const at = async (
    time,
    sections,
    jobs = [0, 20, 30, 40].map((arrival) => ({ arrival, parallelism: 10 })),
  ) => {
    const run = await liveRunOf({
      system: { pools: [10, 10] },
      workload: { initWork: 0, jobs },
      ...sections,
    });
    run.playThrough(time * UNIT);
    return run.frame();
  };

  test('each of several counts the jobs that it has not admitted', async () => {
    const coordination = { coordinators: 2, structure: 'partitioned' };
    const { coordinators } = await at(35, { coordination, policy: { admission: 'when-idle' } });
    expect(coordinators.map(({ unadmitted }) => unadmitted)).toEqual([1, 0]);
  });

  test('a slow reader falls behind', async () => {
    // Two reports come every 10, from 1 on, and one is read every 8.
    const { coordinators } = await at(45, { coordination: { latency: 1, loadInterval: 10, messageTime: 8 } });
    expect(coordinators[0].unread).toBe(10 - 5);
  });

  test('messages and jobs pile up at one that is paused', async () => {
    const sections = {
      coordination: { latency: 1, loadInterval: 10 },
      faults: { pauses: [{ coordinator: 0, at: 15, for: 50 }] },
    };
    expect((await at(40.5, sections)).coordinators).toEqual([
      { pausedUntil: 65 * UNIT, undecided: 0, unadmitted: 3, unread: 4 },
    ]);
    expect((await at(66, sections)).coordinators).toEqual([{ undecided: 0, unadmitted: 0, unread: 0 }]);
  });

  test('a message to a pool that is cut off waits at its sender', async () => {
    const { messages } = await at(10, {
      coordination: { latency: 1 },
      faults: { cuts: [{ pool: 0, at: 0, for: 15 }] },
    });
    expect(messages.filter(({ kind }) => kind === 'spawn')).toMatchObject([
      { sentAt: 0, leavesAt: 15 * UNIT, reachesAt: 16 * UNIT },
    ]);
  });
});

test('a playback finds a tick, ahead or behind, and the arrival of a job', async () => {
  const plan = await planOfText(scenarioWith(STEALING));
  const [playback, run] = [new Playback(plan), await LiveRun.of(plan)];
  const seek = async (moment) => {
    const frame = await playback.next(moment, {});
    return frame.status === 'seeking' ? seek(moment) : frame;
  };
  run.playThrough(900 * UNIT);
  const { time, pools, jobs } = run.frame();
  expect(await seek({ job: 40 })).toMatchObject({ arrived: 41 });
  expect(await seek({ tick: time })).toMatchObject({ time, pools, jobs });
});

test('every state that the inspector can light is explained', () => {
  expect(
    Object.values(CHARTS)
      .flat()
      .filter(({ description }) => !description),
  ).toEqual([]);
});
