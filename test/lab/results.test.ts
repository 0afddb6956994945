import { expect, test } from 'vitest';
import { formatEstimate } from '../../dist/src/core/support/words.js';
import { sweep } from '../../dist/src/index.js';
import { compare, differencesOf, pinnedDifferences } from '../../dist/src/lab/results/compare.js';
import { curveFor, fillCurve } from '../../dist/src/lab/results/curve.js';
import { outcomeOf, sweptSamplesOf } from '../../dist/src/lab/results/outcome.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { planOfInput } from '../../dist/src/lab/scenario/plan.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import {
  linkOf,
  stateAt,
  withEntry,
  withOutline,
  withPin,
  withRefusal,
  withRemedy,
  withResults,
  withSliderAt,
  withText,
  withValues,
} from '../../dist/src/lab/session/state.js';
import { bytesOf, inputOf, planOfText, scenarioWith } from './helpers.js';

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

test.each([
  ['both have a precision', { 'run.precision': 0.1 }, { 'run.precision': 0.1, 'policy.spanning': 0.6 }],
  ['the difference is large', { 'run.precision': 0.1 }, { 'run.precision': 0.1, 'system.poolSize': 3 }],
  ['one has a precision', { 'run.replications': 3 }, { 'run.precision': 0.1, 'policy.spanning': 'none' }],
  ['their replications differ', { 'run.replications': 3 }, { 'run.replications': 2, 'system.poolSize': 20 }],
])("a pinned difference is a sweep's where %s", async (_, one, other) => {
  const sampled = async (settings) => {
    const outcome = await outcomeWith(settings);
    return {
      ...outcome,
      samples: outcome.samples ?? (await sweptSamplesOf(await planOfText(TEXT, settings))),
    };
  };
  const { points } = await sweep(
    { ...JSON.parse(TEXT), sweep: { variants: { one, other } } },
    { workers: 1 },
  );
  const { mean, interval } = points.find(({ isBestOfGroup }) => !isBestOfGroup).toBest;
  const { verdict, detail, method } = compare(await sampled(other), await sampled(one));
  expect(detail.slice(1)).toBe(`${formatEstimate(Math.abs(mean), interval.halfWidth)}, on the same jobs`);
  expect(verdict === 'unclear').toBe(interval.low <= 0 && interval.high >= 0);
  expect(method).toContain(
    `${Math.min(...points.map(({ replications }) => replications.length))} replications`,
  );
});

test('two logs of one name are different jobs, and have curves of their own', async () => {
  const run = async (runtime) => {
    const log = bytesOf(`submit,cpus,runtime\n0,2,${runtime}\n30,4,30\n`);
    const plan = await planOfInput(
      inputOf(scenarioWith({ workload: { trace: 'l.csv' }, run: {} }), { 'l.csv': log }),
    );
    const outcome = await outcomeOf(plan);
    return { outcome, basis: curveFor(plan, outcome).basis };
  };
  const [one, other] = [await run(60), await run(90)];
  expect(compare(other.outcome, one.outcome).detail).toContain('on different jobs');
  expect(pinnedDifferences(one.outcome, other.outcome)).toEqual(['another l.csv']);
  expect(one.basis).not.toBe(other.basis);
});

test('the curve and the slider name unequal pools by their true sizes', async () => {
  const numaNodes = ['0-17', '18-35', '36-51', '52-67'].map((cpus, id) => ({ id, cpus }));
  const text = scenarioWith({ system: { topology: { kind: 'listed', numaNodes }, nodesPerPool: 4 } });
  const plan = await planOfText(text);
  let curve = curveFor(plan, await outcomeOf(plan));
  const largest = (points) => points.slice(-4).map(({ label }) => label);
  const labels = (ofPairs) => [
    '8 pools of 9, 9, 9, 9, 8, 8, 8 and 8',
    '4 pools of 18, 18, 16 and 16',
    ofPairs,
    '1 pool of 68',
  ];
  expect(largest(outlineOf(plan).sliders[0].stops)).toEqual(labels('2 pools of 2 nodes'));
  for await (const fuller of fillCurve(curve, inputOf(text))) curve = fuller;
  expect(largest(curve.points)).toEqual(labels('2 pools of 36 and 32'));
});

test.each([{ 'policy.balancer': 'push' }, { 'faults.loss': 0.01 }, { 'coordination.messageTime': 0.1 }])(
  '%j sets a latency if the text has none, and only then',
  async (settings) => {
    const outline = outlineOf(await planOfText(TEXT));
    const after = async (text, own) => {
      const { input, addedLatency } = withValues(
        { ...stateAt({ text }, undefined, new Map()), outline },
        own,
      );
      return [(await planOfText(input.text)).scenario.coordination.latency, addedLatency];
    };
    expect(await after(TEXT, settings)).toEqual([1, 1]);
    expect(await after(scenarioWith({ coordination: { latency: 0 } }), settings)).toEqual([1, 1]);
    expect(await after(scenarioWith({ coordination: { latency: 5 } }), settings)).toEqual([5, undefined]);
    expect(await after(TEXT, { 'policy.balancer': 'none', 'faults.loss': 0 })).toEqual([0, undefined]);
  },
);

test("the user's pin goes along to any entry of the history, and the tour's stays with its question", () => {
  const at = (step) => stateAt({ step }, undefined, new Map());
  const users = withPin(at(0));
  const tours = withRemedy(at(0), TOUR[0].remedy.settings);
  expect(withEntry(users, at(1), true).pinned).toBe(users.pinned);
  expect(withEntry(users, tours, false).pinned).toBe(users.pinned);
  expect(withEntry(tours, at(1), false).pinned).toBe(tours.pinned);
  const next = withEntry(tours, at(1), true);
  expect(next.pinned).toBeUndefined();
  expect(withEntry(next, tours, false).pinned).toBe(tours.pinned);
  expect(withRemedy(withEntry(users, at(1), true), TOUR[1].remedy.settings).remark).toContain(
    'in place of yours',
  );
});
