import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { randomStream } from '../../../dist/src/core/kernel/random.js';
import { fit } from '../../../dist/src/launch/calibrate/fit.js';
import { fitBandwidth } from '../../../dist/src/launch/calibrate/fit-bandwidth.js';
import { crowdingsOf, defaultThreads, spreadsOf } from '../../../dist/src/launch/calibrate/spreads.js';
import { buildMachine } from '../../helpers/machine.js';
import { LINUX, needs } from '../../helpers/needs.js';
import { launchFolders } from '../launching.js';

const TWO_NODES = [
  { id: 0, cpus: '0-7', distances: [10, 30] },
  { id: 1, cpus: '8-15', distances: [30, 10] },
];
const FOUR_CACHES = ['0-3', '4-7', '8-11', '12-15'];

async function spreadsOn(numaNodes, caches, threads) {
  const machine = await buildMachine({ topology: { kind: 'listed', numaNodes, caches }, poolSize: 1 });
  return spreadsOf(machine, threads ?? defaultThreads(machine));
}

/** Five rounds, in which the spreads take these times, each off by up to `noise` of itself. */
function timed(spreads, times, noise = 0, random = randomStream(1, 0, 'noise')) {
  const rounds = (time) => Array.from({ length: 5 }, () => time * (1 + noise * (2 * random() - 1)));
  return spreads.map((spread, index) => {
    const seconds = rounds(times[index]);
    return { ...spread, seconds, cpuSeconds: seconds.map((time) => time * spread.processors.length) };
  });
}

describe('four threads on two nodes of two caches', () => {
  // Over two caches 4 pairs in 6 are apart, and over four caches all. The mean distance across is 2.
  const times = [10, 10 * (1 + 0.15 * (4 / 6)), 10 * (1 + 0.15 + 0.4)];

  test('get one processor each, spread as evenly as can be', async () => {
    const spreads = await spreadsOn(TWO_NODES, FOUR_CACHES);
    expect(spreads.map(({ processors }) => processors.map(({ cpus }) => cpus[0]))).toEqual([
      [0, 1, 2, 3],
      [0, 4, 1, 5],
      [0, 8, 4, 12],
    ]);
  });

  test("give back the shares of the model's formulas", async () => {
    const findings = fit(timed(await spreadsOn(TWO_NODES, FOUR_CACHES), times));
    expect(findings).toMatchObject({ cacheShare: { value: 0.15 }, memoryShare: { value: 0.4 } });
  });

  test('give intervals that hold the truth nine times in ten', async () => {
    const spreads = await spreadsOn(TWO_NODES, FOUR_CACHES);
    const random = randomStream(2, 0, 'noise');
    const fits = Array.from({ length: 1000 }, () => fit(timed(spreads, times, 0.1, random)));
    for (const [share, truth] of Object.entries({ cacheShare: 0.15, memoryShare: 0.4 })) {
      const held = fits.filter(
        ({ [share]: { estimate } }) => Math.abs(estimate.mean - truth) <= estimate.halfWidth,
      );
      expect(held.length).toBeGreaterThan(860);
      expect(held.length).toBeLessThan(940);
    }
  });

  test.each([
    [[10, 10, 10], 0.3, null, 'hidden by noise'],
    [[10, 10, 10], 0.001, expect.closeTo(0, 2), 'hardly slows down'],
  ])('with times of %j and noise of %d give %s', async (times, noise, value, remark) => {
    const finding = { value, remark: expect.stringContaining(remark) };
    const findings = fit(timed(await spreadsOn(TWO_NODES, FOUR_CACHES), times, noise));
    expect(findings).toMatchObject({ cacheShare: finding, memoryShare: finding });
  });
});

describe('a program that draws on memory', async () => {
  const machine = await buildMachine({
    topology: { kind: 'listed', numaNodes: TWO_NODES, caches: FOUR_CACHES },
    poolSize: 1,
  });
  const [spreads, crowdings] = [spreadsOf(machine, 4), crowdingsOf(machine, 4, Infinity)];
  /** By docs/machines.md, with threads on a node that has 50% of the bandwidth. */
  const time = (demand, threads, overhead = 0) =>
    10 * (1 + overhead) * (1 + ((threads * demand) / (1 + overhead) / 50) ** 4) ** 0.25;
  const ofCopies = (demand, ...noise) =>
    fitBandwidth(...timed(crowdings, [time(demand, 1), time(demand, 8)], ...noise));
  const spreadTimes = (demand) => [time(demand, 4), time(demand, 4, 0.1), time(demand, 2, 0.15 + 0.2)];

  test('gets copies that fill a node, or the quota', () => {
    expect(crowdings[1].neighbours.map(([{ cpus }]) => cpus[0])).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(crowdingsOf(machine, 4, 3)[1].name).toBe('3 copies');
    expect(crowdingsOf(machine, 1, 1)).toEqual([]);
  });

  test('gives back its demand and both shares, though it is faster when spread', () => {
    const times = spreadTimes(25);
    expect(times[2]).toBeLessThan(0.75 * times[0]);
    expect(fit(timed(spreads, times), ofCopies(25))).toMatchObject({
      bandwidth: { value: 25 },
      cacheShare: { value: 0.15 },
      memoryShare: { value: 0.2 },
    });
  });

  test('gives intervals that hold the truth about nine times in ten', () => {
    const random = randomStream(3, 0, 'noise');
    const fits = Array.from({ length: 500 }, () =>
      fit(timed(spreads, spreadTimes(15), 0.03, random), ofCopies(15, 0.03, random)),
    );
    const held = [
      fits.filter(({ bandwidth: { interval } }) => interval[0] <= 15 && interval[1] >= 15),
      fits.filter(({ memoryShare: { estimate } }) => Math.abs(estimate.mean - 0.2) <= estimate.halfWidth),
    ];
    for (const { length } of held) expect(Math.abs(length / 500 - 0.9)).toBeLessThan(0.05);
  });

  test('without copies gets the demand that explains its gain from spreading', () => {
    const fits = fit(timed(spreads, [time(25, 4), time(25, 4), time(25, 2)]));
    expect(fits).toMatchObject({ bandwidth: { value: 25 }, memoryShare: { value: 0 } });
  });

  test('gets no bandwidth for a gain from spreading that the copies deny', () => {
    const share = { value: 0, remark: expect.stringContaining('faster when spread') };
    const fits = fit(timed(spreads, [10, 9, 7], 0.001), ofCopies(0));
    expect(fits).toMatchObject({ bandwidth: { value: 0 }, cacheShare: share, memoryShare: share });
  });

  test.each([
    ['waits behind other programs', [10, 10], [20, 10], 0],
    ['waits behind many other programs', [50, 10], [60, 10], 0],
    ['sleeps, and starts more slowly', [10, 0.1], [10.1, 0.2], 0],
    ['is slower than if the copies took turns', [10, 10], [200, 200], null],
  ])('has no bandwidth if it only %s', (_what, alone, crowded, value) => {
    const runs = [alone, crowded].map(([seconds, cpuSeconds], index) => ({
      ...crowdings[index],
      seconds: Array(5).fill(seconds),
      cpuSeconds: Array(5).fill(cpuSeconds),
    }));
    expect(fitBandwidth(...runs).value).toBe(value);
  });

  test('has no upper bound if one copy saturates the node', () => {
    expect(fitBandwidth(...timed(crowdings, [10, 80], 0.01)).interval).toEqual([expect.any(Number), null]);
  });
});

const ONE_NODE = [{ id: 0, cpus: '0-15' }];
const NO_DISTANCES = TWO_NODES.map(({ id, cpus }) => ({ id, cpus }));

test.each([
  ['one cache in each node', TWO_NODES, ['0-7', '8-15'], 4, /only one L3 cache/, /^0.2 it includes the cost/],
  ['no known caches', TWO_NODES, undefined, 4, /no L3 cache/, /^0.2 $/],
  ['more threads than a cache', TWO_NODES, FOUR_CACHES, 8, /no L3 cache/, /^0.2 it includes the cost/],
  ['more threads than a node', TWO_NODES, FOUR_CACHES, 9, /no L3 cache/, /^null .*no node/],
  ['one node', ONE_NODE, FOUR_CACHES, 4, /^0.2 $/, /^null .*only one NUMA node/],
  ['no distances', NO_DISTANCES, FOUR_CACHES, 4, /^0.3 $/, /^null .*does not say/],
  ['one thread', TWO_NODES, FOUR_CACHES, 1, /^null .*one thread/, /^null .*one thread/],
])(
  'with %s, calibration says what cannot be measured',
  async (_host, nodes, caches, threads, ...expected) => {
    const findings = fit(timed(await spreadsOn(nodes, caches, threads), [10, 12, 14]));
    expect(
      [findings.cacheShare, findings.memoryShare].map(({ value, remark = '' }) => `${value} ${remark}`),
    ).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  },
);

describe('calibrate', () => {
  needs(LINUX);
  const newFolder = launchFolders();

  test('writes a scenario that sets no share that it did not measure', async () => {
    const { run, read } = newFolder({ program: 'echo "$1 $OMP_NUM_THREADS" >seen; echo noise' });
    const { stdout } = await run('calibrate --threads 1 --no-copies --json -- sh program -j{threads}');
    expect(JSON.parse(stdout).overheads).toEqual({ cacheShare: null, memoryShare: null });
    expect(read('seen')).toBe('-j1 1\n');
    expect(read('calibrated.yaml')).not.toMatch(/^\s*(cache|memory)Share/m);
    expect((await run('check calibrated.yaml')).code).toBe(0);
  });

  test.each([
    ['-- sh program', 1, 'failed with exit status 3 (one'],
    ['--out program -- true', 2, 'program: already exists'],
  ])('%s writes nothing', async (words, code, message) => {
    const { run, folder } = newFolder({ program: 'exit 3' });
    expect(await run(`calibrate ${words}`)).toMatchObject({ code, stderr: expect.stringContaining(message) });
    expect(readdirSync(folder)).toEqual(['program']);
  });
});
