import { expect, test } from 'vitest';
import { LiveRun } from '../../dist/src/lab/live/live-run.js';
import { outlineOf } from '../../dist/src/lab/scenario/outline.js';
import { refusalOf, roundedStart, withFault } from '../../dist/src/lab/session/faults.js';
import { measuredIn, stretchesIn } from '../../dist/src/lab/session/measured.js';
import { stateAt } from '../../dist/src/lab/session/state.js';
import { COORDINATIONS, planOfText, STEALING, scenarioWith } from './helpers.js';

const stateOf = async (text) => ({
  ...stateAt({ text }, undefined, new Map()),
  outline: outlineOf(await planOfText(text)),
});
const PAUSE = { list: 'pauses', actor: { kind: 'pool', number: 2 }, at: 1200.5, length: 500 };
const ITEM = '{ pool: 2, at: 1200.5, for: 500 }';
const START = 'timeUnit: ms\nsystem: { poolSize: 10 }\ncoordination: { latency: 2 }\n';

test.each([
  ['', 'faults:\n  pauses:\n    - pool: 2\n      at: 1200.5\n      for: 500\n'],
  ['faults: { pauses: [] }\n', 'faults: { pauses: [{pool: 2, at: 1200.5, for: 500}] }\n'],
  [
    'faults:\n  pauses: [{ pool: 0, at: 1s, for: 5 }, ] # mine\n',
    `faults:\n  pauses: [{ pool: 0, at: 1s, for: 5 }, ${ITEM}, ] # mine\n`,
  ],
  [
    'faults:\r\n  pauses:\r\n  - pool: 0 # first\r\n    at: 1s\r\n    for: 5 # short\r\n\r\n  # next\r\n  loss: 0',
    `faults:\r\n  pauses:\r\n  - pool: 0 # first\r\n    at: 1s\r\n    for: 5 # short\r\n  - ${ITEM}\r\n\r\n  # next\r\n  loss: 0`,
  ],
  [
    'faults:\n  pauses:\n    - { pool: 0, at: 1, for: 5 }',
    `faults:\n  pauses:\n    - { pool: 0, at: 1, for: 5 }\n    - ${ITEM}`,
  ],
])('a fault is added, and the rest of the text is kept: %j', async (before, after) => {
  const { text } = withFault(await stateOf(START + before), PAUSE).input;
  expect(text).toBe(START + after);
  expect((await planOfText(text)).scenario.faults.pauses.at(-1)).toEqual({ pool: 2, at: 1200.5, for: 500 });
});

test.each([
  'faults:\n  cuts: &both [{ pool: 0, at: 1, for: 5 }]\n  pauses: *both\n',
  'faults:\n  pauses: &both [{ pool: 0, at: 1, for: 5 }]\n  cuts: *both\n',
])('a pause never becomes a cut by way of an alias: %j', async (faults) => {
  const state = await stateOf(START + faults);
  const changed = withFault(state, PAUSE);
  const { cuts, pauses } = (await planOfText(changed.input.text)).scenario.faults;
  expect([cuts.length, pauses.length]).toEqual([1, changed === state ? 1 : 2]);
});

test('a scenario with no latency is given one', async () => {
  const { text } = withFault(await stateOf('system: { poolSize: 10 }\n'), PAUSE).input;
  expect((await planOfText(text)).scenario.coordination.latency).toBe(1);
});

test.each([
  [{ policy: { inPool: 'gang' } }, PAUSE, /^a pool cannot be paused with gang scheduling/],
  [{ policy: { admission: 'when-idle' } }, { ...PAUSE, list: 'cuts' }, /could wait for ever/],
  [
    { coordination: { latency: 1 }, faults: { pauses: Array(256).fill({ pool: 0, at: 1, for: 1 }) } },
    PAUSE,
    /256/,
  ],
])('a fault that the command would refuse has a reason: %#', async (sections, fault, reason) => {
  const state = await stateOf(scenarioWith(sections));
  expect(refusalOf(fault, state, 6)).toMatch(reason);
  await expect(planOfText(withFault(state, fault).input.text)).rejects.toThrow();
});

test.each([
  [STEALING, 'pauses', 'pool'],
  [STEALING, 'cuts', 'coordinator'],
  [COORDINATIONS['late reports'], 'cuts', 'pool'],
  [COORDINATIONS.tree, 'pauses', 'coordinator'],
])('the run is the same up to the fault: %#', async (sections, list, kind) => {
  const state = await stateOf(scenarioWith(sections));
  const tick = 1_234_567_890;
  const fault = { list, actor: { kind, number: 0 }, at: roundedStart(tick, state.outline), length: 500 };
  expect([fault.at, refusalOf(fault, state, 6)]).toEqual([1234.6, undefined]);
  const [before, after] = await Promise.all(
    [state, withFault(state, fault)].map(async ({ input }) => {
      const run = await LiveRun.of(await planOfText(input.text));
      run.playThrough(tick);
      return run.frame();
    }),
  );
  expect(after).toMatchObject({ pools: before.pools, jobs: before.jobs, nextOutageAt: 1_234_600_000 });
});

test('jobs are told apart by whether the results hold them', async () => {
  const state = await stateOf(scenarioWith({ run: { warmup: 10, jobs: 100 } }));
  const stretchesOf = (numbers, own = state) =>
    stretchesIn({ jobs: numbers.map((job) => ({ job })), arrived: 50 }, measuredIn(own)).join();
  expect([[9, 10], [109, 110], []].map((jobs) => stretchesOf(jobs))).toEqual([
    'warm-up,measured',
    'measured,after',
    'measured,measured',
  ]);
  const scenario = { ...state.outline.scenario, run: { warmup: 20, jobs: 400 } };
  const lengthened = { ...state, areResultsStale: false, results: { outcome: { scenario } } };
  expect(stretchesOf([10, 110], lengthened)).toBe('warm-up,measured');
  const listed = await stateOf(
    scenarioWith({ workload: { jobs: [{ arrival: 0, parallelism: 1 }] }, run: {} }),
  );
  expect(stretchesOf([0], listed)).toBe('measured,measured');
});
