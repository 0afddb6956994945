import { describe, expect, test } from 'vitest';
import { byHand, NO_OVERHEADS, outcome, simulate } from '../../helpers/simulate.js';

/** A job comes every 10 units, and takes 4 and a message. */
const steady = (faults, count = 200) =>
  byHand(
    [1],
    Array.from({ length: count }, (_, job) => [10 * job, 1, 4]),
    { coordination: { latency: 1 }, faults },
  );
/** A job comes every 5 units on average, so 3,200 take until about 16,000. */
const generated = (faults, run = {}) => ({
  system: { processors: 8, poolSize: 2 },
  workload: { load: 0.5, meanParallelism: 2, threadWork: 10, initWork: 0, finalWork: 0, spread: 0 },
  policy: { inPool: 'fluid' },
  overheads: NO_OVERHEADS,
  coordination: { latency: 0.5, loadInterval: 5 },
  faults,
  run: { jobs: 3000, warmup: 200, ...run },
});
const pause = (at, length, more = {}) => ({ pauses: [{ coordinator: 0, at, for: length, ...more }] });
const recoveryOf = async (scenario) => (await simulate(scenario)).metrics.recovery;
const jobsAt = (jobs, time) => jobs.filter(({ arrival, finish }) => arrival <= time && time < finish).length;

describe('the time to recover', () => {
  test('ends when the backlog is first within a deviation of its usual level', async () => {
    const { metrics, jobs } = await simulate(steady(pause(1000, 200)));
    const back = jobs.map(({ finish }) => finish).filter((time) => time > 1200 && jobsAt(jobs, time) <= 1);
    const time = Math.min(...back) - 1200;
    expect(metrics.recovery).toEqual([
      { from: 1000, to: 1200, status: 'recovered', time, halfWidth: null, usualBacklog: 0.5 },
    ]);
    // Twenty jobs are worked off at 1/4 - 1/10 of a job in a unit.
    expect(time).toBeGreaterThan(115);
    expect(time).toBeLessThan(140);
  });

  test('counts a backlog that shows only after the fault, while the jobs that it held up run', async () => {
    // Jobs end during the pause as fast as others come, so there are twenty until it is over, and then up to forty.
    const jobs = Array.from({ length: 300 }, (_, job) => [10 * job, 1, 199]);
    const scenario = byHand([60], jobs, { coordination: { latency: 1 }, faults: pause(2000, 200) });
    expect(await recoveryOf(scenario)).toMatchObject([{ time: 200, usualBacklog: 20 }]);
  });

  test('is 0 after a fault with no visible effect, on nearly every seed', async () => {
    const times = [];
    for (let seed = 1; seed <= 20; seed++)
      times.push((await recoveryOf(generated(pause(3000, 0.01), { seed, jobs: 800 })))[0].time);
    expect(times.filter((time) => time === 0).length).toBeGreaterThanOrEqual(19);
  });

  test('is a mean over the replications, and near what the spare capacity gives', async () => {
    const [{ status, time }] = await recoveryOf(generated(pause(5000, 1000), { replications: 3 }));
    // At half load, a backlog takes as long to work off as it took to build.
    expect(status).toBe('recovered');
    expect(time).toBeGreaterThan(800);
    expect(time).toBeLessThan(1500);
  });

  test('counts windows that overlap as one fault, and leaves out those that repeat', async () => {
    const faults = {
      cuts: [{ pool: 0, at: 1050, for: 100 }],
      pauses: [
        { coordinator: 0, at: 1000, for: 100 },
        { pool: 0, at: 1700, for: 1, every: 1e6 },
        { pool: 0, at: 0, for: 1, every: 100 },
      ],
    };
    const recovery = await recoveryOf(steady(faults));
    expect(recovery.map(({ from, to }) => [from, to])).toEqual([
      [1000, 1150],
      [1700, 1701],
    ]);
  });

  test.each([
    ['no usual level', pause(50, 100)],
    ['not recovered', pause(14_000, 1700)],
    ['not over', pause(15_000, 2000)],
  ])('is not known: %s', async (status, faults) => {
    expect(await recoveryOf(generated(faults))).toMatchObject([{ status, time: null }]);
  });
});

describe('the run over time', () => {
  test('is there only with cuts or pauses', async () => {
    const { metrics } = await simulate(steady({ jitter: 1 }));
    expect(Object.keys(metrics)).not.toContain('overTime');
    expect(Object.keys(metrics)).not.toContain('recovery');
  });

  test('holds all the time that jobs spent, in a bounded number of steps, however long the run turns out', async () => {
    const { metrics, jobs } = await simulate(steady(pause(1000, 50_000)));
    const { step, backlog, responseTime } = metrics.overTime;
    expect(backlog.length).toBeLessThanOrEqual(400);
    expect(backlog[Math.floor(20_000 / step)]).toBe(100);
    const first = jobs.filter(({ arrival }) => arrival < step);
    expect(responseTime[0]).toBeCloseTo(first.reduce((sum, job) => sum + job.response, 0) / first.length);
    expect(responseTime.at(-1)).toBeNull();
  });

  test('is the same on every engine', async () => {
    const scenario = generated(
      { cuts: [{ pool: 1, at: 1500, for: 300 }], ...pause(2500, 200) },
      { jobs: 700 },
    );
    const inline = outcome(await simulate(scenario));
    expect(inline.metrics.recovery[1].time).toBeGreaterThan(0);
    for (const options of [{ engine: 'sequential' }, { workers: 2 }])
      expect(outcome(await simulate(scenario, options))).toEqual(inline);
  });
});
