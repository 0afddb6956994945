import { describe, expect, test } from 'vitest';
import { InputError, loadScenario, RunError, run, Simulation } from '../../dist/src/index.js';
import { byHand, column, outcome, simulate } from '../helpers/simulate.js';

const small = { system: { poolSize: 20 }, run: { jobs: 300 } };

test('a loaded scenario runs on threads, and the resolved one repeats it', async () => {
  const result = await run(await loadScenario('scenarios/two-pools.yaml', { set: { 'run.jobs': 200 } }));
  expect(result).toMatchObject({
    formatVersion: 1,
    status: 'ok',
    metrics: { jobs: 200 },
    host: { engine: 'threads', workers: 2 },
  });
  expect(outcome(await run(JSON.parse(JSON.stringify(result.scenario)), { engine: 'inline' }))).toEqual(
    outcome(result),
  );
});

test('progress rises to 1', async () => {
  const fractions = [];
  const simulation = new Simulation({ ...small, run: { jobs: 300, replications: 2 } }, { engine: 'inline' });
  await simulation.on('progress', ({ fraction }) => fractions.push(fraction)).run();
  expect(fractions).toEqual(fractions.toSorted());
  expect(fractions).toContain(0.5);
  expect(fractions.at(-1)).toBe(1);
});

test.each(['inline', 'threads'])('a signal stops an endless run on the %s engine', async (engine) => {
  const controller = new AbortController();
  const simulation = new Simulation({ ...small, run: { jobs: 1e8 } }, { engine, signal: controller.signal });
  simulation.once('job', () => controller.abort());
  await expect(simulation.run()).rejects.toMatchObject({ name: 'AbortError' });
});

test('bad scenarios and options are input errors', async () => {
  await expect(run({ system: { poolSize: 7 } })).rejects.toThrow(InputError);
  await expect(run(small, { workers: 0 })).rejects.toThrow('workers: expected a whole number from 1');
  await expect(run(small, { engine: 'gpu' })).rejects.toThrow('expected threads, inline or sequential');
  await expect(run(small, { policy: {} })).rejects.toThrow('must have a function named home');
});

test('live actors can be inspected', async () => {
  const events = new Set();
  const inspect = ({ type, event }) => type === '@xstate.event' && events.add(event.type);
  await simulate(byHand([1], [[0, 1, 5]]), { liveActors: true, inspect });
  expect([...events]).toEqual(expect.arrayContaining(['admitted', 'spawned', 'threadAssigned', 'timeUp']));
});

describe("a user's policy", () => {
  const twoJobs = byHand(
    [2, 2],
    [
      [0, 2, 20],
      [7.5, 3, 30],
    ],
  );

  test('makes the decisions that it has, and the scenario makes the rest', async () => {
    expect(column(await simulate(twoJobs, { policy: { home: () => 1 } }), 'home')).toEqual([1, 1]);
    const fork = (job) => [{ pool: 1 - job.home, threads: 1 }];
    const result = await simulate(twoJobs, { policy: { name: 'away', fork } });
    expect(result).toMatchObject({
      customPolicy: 'away',
      jobs: [{ home: 0, actual: 1, finish: 20 }, { home: 0 }],
    });
  });

  test('has the same view and random stream as the built-in ones', async () => {
    const home = (_job, { pools }, random) => pools[Math.floor(random() * pools.length)];
    const builtIn = await simulate({ ...small, policy: { home: 'random' } });
    expect((await simulate(small, { policy: { home }, workers: 3 })).fingerprint).toBe(builtIn.fingerprint);
  });

  test('is made afresh for each run when it is given as a function', async () => {
    const policy = () => {
      let turn = 0;
      return { home: () => turn++ % 3 };
    };
    const builtIn = await simulate({
      ...small,
      policy: { home: 'round-robin' },
      run: { jobs: 100, replications: 2 },
    });
    expect((await simulate(builtIn.scenario, { policy })).fingerprint).toBe(builtIn.fingerprint);
  });

  const onSecondJob = (answer) => (job, loads) => (job.number === 1 ? answer(loads, job) : 0);
  const forkOfSecond = (shares) => (job) => (job.number === 1 ? shares : [{ pool: 0, threads: 1 }]);

  test.each([
    [{ home: onSecondJob(() => 2) }, 'it chose 2, which is not one of the pools [ 0, 1 ]'],
    [{ home: onSecondJob(() => '0') }, "it chose '0'"],
    [{ home: onSecondJob(() => undefined) }, 'it chose undefined'],
    [{ home: onSecondJob(() => Promise.reject(new Error('late'))) }, 'cannot be async'],
    [{ home: onSecondJob(() => JSON.parse('{')) }, 'it threw'],
    [{ home: onSecondJob((loads) => loads.load(9)) }, 'loads.load(9): not one of loads.pools'],
    [{ home: onSecondJob((loads) => loads.pools.pop()) }, 'it threw'],
    [{ home: onSecondJob((_loads, job) => job.parallelism++) }, 'read only'],
    [{ fork: forkOfSecond({ pool: 0, threads: 1 }) }, 'not a list'],
    [{ fork: forkOfSecond([]) }, 'it gave 0 threads'],
    [{ fork: forkOfSecond([{ pool: 0, threads: 4 }]) }, 'from 1 to 3'],
    [{ fork: forkOfSecond([{ pool: 0, threads: 1.5 }]) }, 'whole number of threads'],
    [{ fork: forkOfSecond(Array(2).fill({ pool: 0, threads: 1 })) }, 'a pool twice'],
  ])('that answers badly stops the run, naming policy, job and time (%#)', async (decisions, cause) => {
    const error = await simulate(twoJobs, { policy: { name: 'mine', ...decisions } }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(/^policy "mine" failed on the (home|fork) of job 1 at time 7\.5: /);
    expect(error.message).toContain(cause);
  });
});
