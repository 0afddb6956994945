import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createMachine, setup } from 'xstate';
import { randomStream } from '../../../dist/src/core/kernel/random.js';
import { runCompiled } from '../../../dist/src/core/statechart/compiled.js';
import { runLive } from '../../../dist/src/core/statechart/live.js';
import { tabulate } from '../../../dist/src/core/statechart/table.js';
import { ROOT } from '../../helpers/cli.js';

/** Sends random events with random answers to the guards, and lists every action, error and state. */
function walk(chart, runChart, actions, guards) {
  const random = randomStream(1, 0, chart.id);
  const { events } = tabulate(chart);
  const log = [];
  const answers = {};
  const methods = Object.fromEntries([
    ...actions.map((name) => [name, () => log.push(name)]),
    ...guards.map((name) => [name, () => answers[name]]),
  ]);
  const running = runChart(chart, Object.create(methods));
  let subject;
  for (let step = 0; step < 500 * actions.length; step++) {
    if (step % 30 === 0) subject = { state: 0 };
    for (const name of guards) answers[name] = random() < 0.5;
    try {
      running[events[Math.floor(random() * events.length)]](subject);
    } catch (error) {
      log.push(error.message);
    }
    log.push(running.stateOf(subject));
  }
  return log;
}

/** The names come from xstate's own nodes, so that one which the table drops is still looked for. */
function expectSameSteps(chart) {
  const nodes = Object.values(chart.root.states);
  const transitions = nodes.flatMap((node) => [...node.transitions.values(), node.always ?? []].flat());
  const actions = [
    ...nodes.flatMap(({ entry, exit }) => [...entry, ...exit]),
    ...transitions.flatMap(({ actions }) => actions),
  ];
  const guards = [...new Set(transitions.flatMap(({ guard }) => guard ?? []))];
  const compiled = walk(chart, runCompiled, actions, guards);
  expect(compiled).toEqual(walk(chart, runLive(), actions, guards));
  expect(compiled).toEqual(expect.arrayContaining(actions));
}

const files = readdirSync(`${ROOT}machines`).filter((file) => file !== 'vocabulary.ts');

test.each(files)('random walks through %s take the same steps compiled as in xstate', async (file) => {
  expectSameSteps(Object.values(await import(`${ROOT}dist/machines/${file.replace('.ts', '.js')}`))[0]);
});

const chartOf = (b, root = {}) =>
  createMachine({ id: 'test', initial: 'a', states: { a: { on: { go: 'b' } }, b }, ...root });

test.each([
  ["a final state's exit", { type: 'final', entry: 'enter', exit: 'leave' }],
  [
    '"always" after a transition without a target',
    {
      on: { stay: { actions: 'count' }, ignore: {} },
      always: { guard: 'isFull', target: 'a', actions: 'empty' },
    },
  ],
  [
    'transitions from a state to itself',
    { entry: 'enter', exit: 'leave', on: { stay: 'b', again: { target: 'b', reenter: true } } },
  ],
  ['an event that is named and given no transition', { on: { ignore: undefined, back: 'a' } }],
])('the compiled chart runs %s as xstate does', (_feature, state) => {
  expectSameSteps(chartOf(state));
});

test.each([
  ['"entry" on its root', {}, { entry: 'begin' }],
  ['"exit" on its root', {}, { exit: 'end' }],
  ['"on" on its root', {}, { on: { reset: '.a' } }],
  ['"always" on its root', {}, { always: { guard: 'isFull', target: '.b' } }],
  ['"invoke" on its root', {}, { invoke: { src: 'child' } }],
  ['"context" on its root', {}, { context: { count: 0 } }],
  ['"type" on its root', {}, { type: 'parallel' }],
  ['an initial state that acts by itself', {}, { initial: { target: 'a', actions: 'begin' } }],
  ['an initial state that acts by itself', { entry: 'begin' }, { initial: 'b' }],
  ['an initial state that acts by itself', { type: 'final', exit: 'end' }, { initial: 'b' }],
  ['the wildcard "*" in the state "b"', { on: { '*': 'a' } }],
  ['the wildcard "go.*"', { on: { 'go.*': 'a' } }],
  ['the reserved name "stateOf"', { on: { stateOf: 'a' } }],
  ['"states" in the state "b"', { states: { c: {} }, initial: 'c' }],
  ['"after"', { after: { 5: 'a' } }],
  ['"invoke"', { invoke: { src: 'child' } }],
  ['the type "history"', { type: 'history' }],
  ['a transition after the end', { type: 'final', on: { go: 'a' } }],
  ['a target that is not one state', { on: { go: '#test' } }],
  ['a target that is not one state', { on: { go: { target: ['a', 'b'] } } }],
  ['not a plain name', { entry: () => {} }],
  ['not a plain name', { on: { go: { guard: { type: 'isOver', params: 3 } } } }],
  ['a loop of "always" transitions', { always: { guard: 'isFull', actions: 'empty' } }],
  ['a loop of "always" transitions', { always: { guard: 'isFull', target: 'b', reenter: true } }],
])('a chart with %s is refused', (feature, state, root = {}) => {
  for (const runChart of [runCompiled, runLive()]) {
    expect(() => runChart(chartOf(state, root), {})).toThrow(feature);
  }
});

test('a chart that brings its own actions is refused', () => {
  const chart = setup({ actions: { enter() {} } }).createMachine(chartOf({ entry: 'enter' }).config);
  expect(() => tabulate(chart)).toThrow('implementations of its own');
});

test('a live chart refuses an event from its own action, which xstate would put off', () => {
  const behaviour = Object.create({ enter: (subject) => chart.go(subject) });
  const chart = runLive()(chartOf({ entry: 'enter', on: { go: {} } }), behaviour);
  expect(() => chart.go({ state: 0 })).toThrow('sent "go" by one of its own actions');
});
