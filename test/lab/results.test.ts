import { expect, test } from 'vitest';
import { sweep } from '../../dist/src/index.js';
import { compare, differencesOf } from '../../dist/src/lab/results/compare.js';
import { curveFor, fillCurve } from '../../dist/src/lab/results/curve.js';
import { outcomeOf } from '../../dist/src/lab/results/outcome.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import {
  linkOf,
  stateAt,
  withOutline,
  withPin,
  withRefusal,
  withResults,
  withSliderAt,
  withText,
} from '../../dist/src/lab/session/state.js';
import { inputOf, planOfText, scenarioWith } from './helpers.js';

const TEXT = scenarioWith({ run: { jobs: 400, warmup: 50 } });
const outcomeWith = async (settings) => outcomeOf(await planOfText(TEXT, settings));

test('a comparison is paired only where that is sound, and says whether the jobs were the same', async () => {
  const pinned = await outcomeWith();
  const against = async (settings) => compare(await outcomeWith(settings), pinned);
  const { scenario } = await planOfText(TEXT, { 'policy.spanning': 'none' });
  expect(differencesOf(pinned.scenario, scenario)).toEqual(['spanning: 0.8']);
  expect((await against({})).headline).toBe('No change');
  expect(await against({ 'coordination.latency': 20 })).toMatchObject({
    verdict: 'slower',
    detail: expect.stringMatching(/^\+.* ± .*, on the same jobs$/),
  });
  expect((await against({ 'workload.load': 0.3 })).detail).toMatch(/^−.* ± .*, on different jobs$/);
  expect(await against({ 'run.seed': 2 })).toMatchObject({
    verdict: 'unclear',
    detail: expect.stringContaining('no interval'),
  });
  expect((await against({ 'workload.load': 5 })).headline).toBe('Not comparable');
});

test("the curve has a sweep's means, and keeps them while only the pool size changes", async () => {
  const begin = async (settings, earlier) =>
    curveFor(await planOfText(TEXT, settings), await outcomeWith(settings), earlier);
  let curve = await begin();
  for await (const fuller of fillCurve(curve, inputOf(TEXT))) curve = fuller;
  const { points } = await sweep({ ...JSON.parse(TEXT), sweep: { 'system.poolSize': [30] } });
  expect(curve.points.find(({ meanSize }) => meanSize === 30).result.mean).toBe(
    points[0].replications[0].metrics.meanResponseTime,
  );
  const known = ({ points: own }) => own.filter(({ result }) => result).length;
  expect(known(await begin({ 'system.poolSize': 20 }, curve))).toBe(11);
  expect(known(await begin({ 'workload.load': 0.5 }, curve))).toBe(1);
});

test('answers about an earlier scenario never pass for the present one', async () => {
  const outline = outlineOf(await planOfText(TEXT));
  const first = stateAt({ text: TEXT }, undefined, new Map());
  const measured = withResults(withOutline(first, first.input, outline), { outcome: await outcomeWith() });
  const moved = withSliderAt(measured, 'Load', 0);
  expect([measured.areResultsStale, moved.areResultsStale]).toEqual([false, true]);
  expect(withPin(moved).pinned).toEqual({ input: moved.input });
  expect(withRefusal(moved, first.input, 'old').refusal).toBeUndefined();
  expect(withOutline(moved, first.input, outline).moved).toEqual({ Load: 0 });
  expect(withOutline(moved, moved.input, outline).moved).toEqual({});
});

test('a page opens on its own scenario, or else on the tour, whose link is short until it is changed', () => {
  const own = { file: 'own.yaml', text: TEXT };
  expect(stateAt({}, own, new Map())).toMatchObject({ step: undefined, input: own });
  const tour = stateAt({}, undefined, new Map());
  expect([linkOf(tour), linkOf(withText(tour, TEXT))]).toEqual([{ step: 0 }, { step: 0, text: TEXT }]);
});
