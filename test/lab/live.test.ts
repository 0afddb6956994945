import { describe, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { CHARTS } from '../../dist/src/lab/definitions.js';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { Playback } from '../../dist/src/lab/live/playback.js';
import { Recorder } from '../../dist/src/report/recorder.js';
import { COORDINATIONS, MECHANISMS, planOfText, STEALING, scenarioWith } from './helpers.js';

const UNIT = 1e6;
const liveRunOf = async (sections) => LiveRun.of(await planOfText(scenarioWith(sections)));

/** What the inline engine's trace holds. */
async function traceOf(plan) {
  const trace = { stint: [], fluidStay: [], message: [], move: [], decision: [], load: [] };
  const sink = Object.fromEntries(Object.keys(trace).map((kind) => [kind, (item) => trace[kind].push(item)]));
  await simulate(plan, { engine: 'inline', watcher: new Recorder(sink, { from: 0, to: 3000 }, Infinity) });
  return trace;
}

test.each(
  Object.entries({
    ...COORDINATIONS,
    ...MECHANISMS,
  }),
)("each frame equals the run's own trace: %s", async (_, sections) => {
  const plan = await planOfText(scenarioWith(sections));
  const [trace, run] = [await traceOf(plan), await LiveRun.of(plan)];
  let threadsSeen = 0;
  for (let time = 7 * UNIT; time < 2900 * UNIT; time += 41.5 * UNIT) {
    run.playThrough(time);
    const frame = run.frame();
    for (const [pool, { load, processors, queue, shares }] of frame.pools.entries()) {
      const now = (items) =>
        items.filter((own) => own.pool === pool && own.time <= time && !(own.until <= time));
      const running = processors.flatMap(({ job }, processor) => (job === null ? [] : `${processor}:${job}`));
      expect(running.sort()).toEqual(
        now(trace.stint)
          .map(({ processor, job }) => `${processor}:${job}`)
          .sort(),
      );
      const byJob = {};
      for (const { job, threads } of now(trace.fluidStay)) byJob[job] = (byJob[job] ?? 0) + threads;
      expect(shares.map(({ job, threads }) => [String(job), threads])).toEqual(Object.entries(byJob));
      expect(load).toBe(now(trace.load).at(-1).load);
      expect(shares.reduce((total, { threads }) => total + threads, running.length + queue.length)).toBe(
        load,
      );
      threadsSeen += load;
    }
    const underWay = (messages) =>
      messages
        .filter((own) => own.time <= time && time < own.arrivesAt)
        .map(({ message, pool, job }) => `${message} ${pool} ${job}`)
        .sort();
    expect(underWay(frame.messages)).toEqual(
      underWay(trace.message.filter(({ kind }) => kind === 'message')),
    );
  }
  expect(threadsSeen).toBeGreaterThan(1000);
});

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

test('a pool is marked for as long as it is paused', async () => {
  const run = await liveRunOf({
    coordination: { latency: 1 },
    faults: { pauses: [{ pool: 1, at: 100, for: 50 }] },
  });
  const pausedAt = (time) => {
    run.playThrough(time * UNIT);
    return run.frame().pools.flatMap(({ isPaused }, pool) => (isPaused ? pool : []));
  };
  expect([99, 100, 149, 150].map(pausedAt)).toEqual([[], [1], [1], []]);
});
