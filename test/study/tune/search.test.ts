import { describe, expect, test } from 'vitest';
import { ScenarioDocument } from '../../../dist/src/core/scenario/document.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';
import { problemOf } from '../../../dist/src/study/tune/problem.js';
import { bestSinglePools, finalists, nearBestFirst, ranked } from '../../../dist/src/study/tune/ranking.js';
import { breakEvenOf } from '../../../dist/src/study/tune/sensitivity.js';
import { studyOf } from '../../../dist/src/study/tune/study.js';
import { batchOf, listOf, SMALL_SITE, TWO_SOCKETS } from './scenarios.js';

const SOURCE = { origin: 'site.yaml', defaultName: 'site', platform: nodePlatform, directory: '.' };
const studyFor = async (scenario, options) =>
  studyOf(await problemOf(ScenarioDocument.of(scenario, SOURCE)), options);

test('long jobs are searched in fluid pools, unless a priority needs run queues', async () => {
  const scenario = { system: { poolSize: 30 }, policy: { timeSlice: 1 } };
  expect((await studyFor(scenario)).isFluid).toBe(true);
  expect((await studyFor(scenario, { policy: { priority: () => 0 } })).isFluid).toBe(false);
});

describe('the layouts that are tried', () => {
  const layoutsOf = async (system) => {
    const { candidates } = await studyFor({ system, workload: { meanParallelism: 2 } });
    return [...new Set(candidates.map(({ layout }) => layout))];
  };
  const sizesOf = async (system) =>
    (await layoutsOf(system)).map(({ pools }) => pools.map(({ size }) => size).join('+'));

  test("are the file's own and the even divisions", async () => {
    expect(await sizesOf({ pools: [7, 5] })).toEqual(['7+5', '12', '6+6', '4+4+4', '3+3+3+3', '2+2+2+2+2+2']);
  });

  test('are nearly even where the machine does not divide', async () => {
    expect(await sizesOf({ processors: 11 })).toEqual(['11', '6+5', '3+3+3+2']);
  });

  test('join whole nodes, or divide each node', async () => {
    const topology = { kind: 'hierarchy', branches: [2, 2], processorsPerNode: 4 };
    expect((await sizesOf({ topology })).sort()).toEqual(['16', '2+2+2+2+2+2+2+2', '4+4+4+4', '8+8']);
  });

  test('follow nodes, sockets and caches, and never straddle a cache', async () => {
    const topology = {
      kind: 'listed',
      numaNodes: ['0-5', '6-11', '12-17', '18-23'].map((cpus, id) => ({ id, cpus })),
      sockets: ['0-11', '12-23'],
      caches: Array.from({ length: 8 }, (_, cache) => `${3 * cache}-${3 * cache + 2}`),
    };
    const layouts = await layoutsOf({ topology, nodesPerPool: 4 });
    expect(layouts.map(({ settings, pools }) => [settings, pools[0].size])).toEqual([
      [{ 'system.nodesPerPool': 4 }, 24],
      [{ 'system.poolBy': 'node' }, 6],
      [{ 'system.poolBy': 'socket' }, 12],
      [{ 'system.poolBy': 'cache' }, 3],
    ]);
  });
});

describe('the overheads', () => {
  const levelsOf = ({ levels }) => levels.map(({ value }) => value);

  test('are searched over a range unless the one that decides is given', async () => {
    const assumed = await studyFor({ ...SMALL_SITE, overheads: { cacheLoad: 0.001 } });
    expect(assumed.range).toMatchObject({ areAssumed: true, farthest: 2.1 });
    expect(levelsOf(assumed)).toEqual([0.02, 0.1, 0.3]);

    const given = await studyFor({ ...SMALL_SITE, overheads: { memoryShare: 0.05 } });
    expect(given.range.areAssumed).toBe(false);
    expect(levelsOf(given)).toEqual([0.05]);
    expect(levelsOf(given.range)).toEqual([0.02, 0.05, 0.1, 0.3]);
  });

  test('are still assumed in a scenario that numapool wrote out', async () => {
    const { plan } = await studyFor(SMALL_SITE);
    expect((await studyFor(plan.scenario)).range.areAssumed).toBe(true);
  });

  test('of the linear model are scaled, since it has no memory share', async () => {
    const { range } = await studyFor({ system: { poolSize: 30 }, overheads: { memoryShare: 0.1 } });
    expect(range).toMatchObject({ varied: 'scale', areAssumed: true });
    expect(range.levels[0].settings).toEqual({ 'overheads.inPool': 0.00035, 'overheads.spanning': 0.0007 });
  });

  test('of a machine with one node are given by cacheShare', async () => {
    const topology = { ...TWO_SOCKETS, numaNodes: [{ id: 0, cpus: '0-7', distances: [10] }] };
    const site = { ...SMALL_SITE, system: { topology } };
    expect((await studyFor(site)).range.areAssumed).toBe(true);
    expect((await studyFor({ ...site, overheads: { cacheShare: 0.2 } })).range.areAssumed).toBe(false);
  });

  test('are not assumed when there are none', async () => {
    const { range } = await studyFor({ ...SMALL_SITE, overheads: { model: 'none' } });
    expect(range).toMatchObject({ varied: null, areAssumed: false });
  });
});

describe('what is scored', () => {
  const admissionOf = async (...args) => (await studyFor(...args)).plan.scenario.policy.admission;
  const triesClaims = async (...args) =>
    (await studyFor(...args)).candidates.some(({ settings }) => settings['policy.home'] === 'least-claimed');
  const IMMEDIATE = { ...SMALL_SITE, policy: { admission: 'immediate' } };

  test("is the launcher's rule on a real machine, unless the file names another", async () => {
    expect(await admissionOf(SMALL_SITE)).toBe('when-idle');
    expect(await admissionOf(IMMEDIATE)).toBe('immediate');
    expect(await admissionOf({ system: { poolSize: 30 } })).toBe('immediate');
  });

  test('is the makespan of the whole list where jobs arrive together, or within seconds', async () => {
    const goalOf = async (jobs, options) => {
      const { metric, stages } = await studyFor({ ...SMALL_SITE, workload: { jobs } }, options);
      return [metric, stages.confirmedOn.jobs];
    };
    expect(await goalOf(batchOf(200))).toEqual(['makespan', 200]);
    expect(await goalOf(batchOf(200).map((job, arrival) => ({ ...job, arrival })))).toEqual([
      'makespan',
      200,
    ]);
    expect(await goalOf(batchOf(200), { metric: 'p95' })).toEqual(['p95', 200]);
    expect(await goalOf(listOf(200))).toEqual(['mean', 100]);
    expect(await goalOf(listOf(200), { metric: 'makespan' })).toEqual(['makespan', 200]);
    expect(await goalOf(batchOf(200), { beganAt: 2 })).toEqual(['mean', 100]);
  });

  test('includes claims where jobs have an INIT and the layout is not for launch', async () => {
    expect(await triesClaims(IMMEDIATE)).toBe(true);
    expect(await triesClaims(SMALL_SITE)).toBe(false);
    expect(await triesClaims({ ...IMMEDIATE, workload: { meanParallelism: 2, initWork: 0 } })).toBe(false);
    expect(await triesClaims(IMMEDIATE, { policy: { home: () => 0 } })).toBe(false);
  });

  test('is never fluid under a policy that orders the run queue', async () => {
    const site = { ...SMALL_SITE, policy: { timeSlice: 0.01 } };
    expect((await studyFor(site)).isFluid).toBe(true);
    expect((await studyFor(site, { policy: { priority: () => 0 } })).isFluid).toBe(false);
  });
});

describe('the ranking', () => {
  const trial = (label, ...times) => ({
    candidate: { label, layout: { pools: [{}, {}] } },
    points: times.map((mean) => ({ score: mean && { mean } })),
  });
  const labels = (trials) => trials.map(({ candidate }) => candidate.label);

  test('prefers what is near the best everywhere to what is best somewhere', () => {
    const field = [trial('large', 100, 150), trial('small', 130, 110), trial('middle', 104, 115)];
    expect(labels(ranked(field))).toEqual(['middle', 'small', 'large']);
  });

  test("for a whole list, stays near the best at the scenario's own overheads", () => {
    const field = [trial('steady', 100, 104), trial('near', 110, 101), trial('best', 130, 100)];
    expect(labels(nearBestFirst(ranked(field), 1))).toEqual(['near', 'best', 'steady']);
  });

  test('puts the saturated last, in the order of their other levels', () => {
    const field = [trial('slow', 120, null), trial('quick', 100, null), trial('steady', 500, 500)];
    expect(labels(ranked(field))).toEqual(['steady', 'quick', 'slow']);
  });

  test("keeps each level's winner in the race", () => {
    const steady = [1, 2, 3, 4, 5].map((place) => trial(`steady ${place}`, 101 + place, 100 + place));
    const kept = finalists(ranked([trial('specialist', 100, 900), ...steady]));
    expect(kept.map(({ label }) => label).slice(3)).toEqual(['steady 4', 'specialist']);
  });
});

test('pools are compared with the single pool that is fastest at each level', () => {
  const single = (label, ...times) => ({
    candidate: { label, layout: { pools: [{}] } },
    points: times.map((mean) => ({ score: { mean } })),
  });
  const best = bestSinglePools([single('wide', 100, 150), single('narrow', 110, 120)]);
  expect(best.map(({ candidate }) => candidate.label)).toEqual(['narrow', 'wide', 'narrow']);
});

describe('the break-even point', () => {
  const breakEven = (...gains) =>
    breakEvenOf(
      gains.map((gain, at) => ({
        memoryShare: [0, 0.1, 0.3][at],
        ...(Array.isArray(gain) ? { gain: null, saturated: gain } : { gain, halfWidth: 0.01, saturated: [] }),
      })),
    );

  test("is where the gain's interval clears zero", () => {
    expect(breakEven(-0.05, -0.01, 0.07)).toBeCloseTo(0.15, 9);
  });

  test('is zero if pools always pay, and missing if they end without paying', () => {
    expect(breakEven(0.02, 0.05, 0.1)).toBe(0);
    expect(breakEven(0.02, 0.05, 0.005)).toBeNull();
    expect(breakEven(0.02, 0.05, ['pools'])).toBeNull();
  });

  test('is not interpolated toward a saturated pool', () => {
    expect(breakEven(-0.05, -0.01, ['onePool'])).toBe(0.3);
  });
});

test.each([
  [{ policy: { resizePools: true } }, 'policy.resizePools: cannot be tuned'],
  [{ workload: { classes: [{ name: 'a', pools: [0] }] } }, 'workload.classes[0].pools: cannot be tuned'],
])('%j is refused', async (sections, message) => {
  await expect(studyFor({ system: { poolSize: 30 }, ...sections })).rejects.toThrow(message);
});
