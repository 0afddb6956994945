import { expect, test } from 'vitest';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { compare } from '../../dist/src/lab/results/compare.js';
import { outcomeOf } from '../../dist/src/lab/results/outcome.js';
import { withSettings } from '../../dist/src/lab/scenario/edit.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import { planOfText } from './helpers.js';

const outcomeOfText = async (text, settings) => outcomeOf(await planOfText(text, settings));

/** A step's preset and its remedy. Neither may have a warning, and the remedy must be clearly faster. */
async function metricsOf(title) {
  const { text, remedy } = TOUR.find((step) => step.title === title);
  const [before, after] = [
    await outcomeOfText(text),
    await outcomeOfText(withSettings(text, remedy.settings)),
  ];
  expect([...before.warnings, ...after.warnings]).toEqual([]);
  expect(compare(after, before)).toMatchObject({
    verdict: 'faster',
    detail: expect.stringMatching(/±.*same jobs$/),
  });
  return { text, remedy, before: before.metrics, after: after.metrics };
}

/** The part of some sampled instants in which the pools are in a state. */
async function partOfTime(text, holds) {
  const run = await LiveRun.of(await planOfText(text));
  const samples = Array.from({ length: 200 }, (_, sample) => {
    run.playThrough((1000 + 97 * sample) * 1e6);
    return holds(run.frame().pools);
  });
  return samples.filter(Boolean).length / samples.length;
}

const pileBesideEmptyPool = (pools) =>
  pools.some(({ load, size }) => load > 1.5 * size) && pools.some(({ load }) => load === 0);

test('one big pool adds a quarter to the work, and has a queue more often', async () => {
  const { text, before } = await metricsOf('One pool');
  expect(before.processorTime.inPool / before.processorTime.useful).toBeCloseTo(0.25, 1);
  const hasQueue = ([{ queue }]) => queue.length > 0;
  const withoutDistance = withSettings(text, { 'overheads.inPool': 0 });
  expect(await partOfTime(text, hasQueue)).toBeGreaterThan(
    1.5 * (await partOfTime(withoutDistance, hasQueue)),
  );
});

test('the first step says what a pool, a coordinator and a load are', () => {
  expect(Object.keys(TOUR[0].terms).join()).toMatch(/pool.*load.*coordinator/);
});

test('tiny pools have no overhead, but threads pile up beside idle pools', async () => {
  const { text, before } = await metricsOf('Tiny pools');
  expect(before.processorTime.inPool).toBe(0);
  expect(await partOfTime(text, pileBesideEmptyPool)).toBeGreaterThan(0.6);
});

test('with no limit jobs scatter, and pay for it', async () => {
  const { before, after } = await metricsOf('Spanning');
  expect(before.meanPoolsSpanned).toBeGreaterThan(2 * after.meanPoolsSpanned);
  expect(before.processorTime.spanning).toBeGreaterThan(5 * after.processorTime.spanning);
});

test('stale loads make jobs herd, and fresh ones do not', async () => {
  const { text, remedy } = await metricsOf('Stale loads');
  const hasHerd = (pools) =>
    pools.some(({ load, size }) => load > 3 * size) && pools.some(({ load }) => load === 0);
  expect(await partOfTime(text, hasHerd)).toBeGreaterThan(0.7);
  expect(await partOfTime(withSettings(text, remedy.settings), hasHerd)).toBeLessThan(0.1);
  expect(
    await partOfTime(text, (pools) => pools.some(({ load, believed }) => load !== believed[0])),
  ).toBeGreaterThan(0.9);
});

test('spreading pays because of memory, and in spite of distance', async () => {
  const { text, remedy, before, after } = await metricsOf('Memory');
  expect(after.processorTime.memoryStall).toBeLessThan(0.6 * before.processorTime.memoryStall);
  expect(after.processorTime.inPool).toBeGreaterThan(before.processorTime.inPool);
  expect(
    await partOfTime(text, (pools) => pools.some(({ shares }) => shares.some(({ stall }) => stall > 0.3))),
  ).toBeGreaterThan(0.5);
  const frugal = withSettings(text, { 'workload.bandwidth': 0 });
  expect(compare(await outcomeOfText(frugal, remedy.settings), await outcomeOfText(frugal)).verdict).toBe(
    'slower',
  );
});

test('stealing moves waiting threads to idle processors, which pays though it adds work', async () => {
  const { text, remedy, before, after } = await metricsOf('Balancing');
  expect([before.meanPoolsSpanned, before.meanThreadsMoved]).toEqual([1, 0]);
  expect(after.meanThreadsMoved).toBeGreaterThan(3);
  expect(after.processorTime.move).toBeGreaterThan(0.01);
  const queuesBesideIdle = (pools) =>
    pools.some(({ load, size }) => load > size) && pools.some(({ load, size }) => load <= size / 2);
  const often = await partOfTime(text, queuesBesideIdle);
  expect(often).toBeGreaterThan(0.7);
  expect(await partOfTime(withSettings(text, remedy.settings), queuesBesideIdle)).toBeLessThan(0.8 * often);
});

test('a silent pool is sent job after job in the first pause that is shown, unless they are counted', async () => {
  const { text, remedy, before, after } = await metricsOf('Silence');
  const loadOnWaking = async (settings) => {
    const run = await LiveRun.of(await planOfText(text, settings));
    run.playThrough(1701e6);
    return run.frame().pools[0].load;
  };
  expect(await loadOnWaking()).toBeGreaterThanOrEqual(10);
  expect(await loadOnWaking(remedy.settings)).toBeLessThan((await loadOnWaking()) / 2);
  const meanWithNoPause = async (settings) =>
    (await outcomeOfText(text, { faults: null, ...settings })).metrics.meanResponseTime;
  const gainWithNoPause = (await meanWithNoPause()) - (await meanWithNoPause(remedy.settings));
  expect(before.meanResponseTime - after.meanResponseTime).toBeGreaterThan(4 * gainWithNoPause);
});
