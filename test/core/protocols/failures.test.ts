import { describe, expect, test } from 'vitest';
import { InputError, RunError } from '../../../dist/src/index.js';
import { byHand, simulate } from '../../helpers/simulate.js';
import { scratchModules } from './modules.js';

const save = scratchModules();
const ENGINES = [{ engine: 'sequential' }, { engine: 'inline' }, { workers: 2 }];
const JOBS = [[0, 3, 300]];
const scenarioWith = (changes = {}) =>
  byHand([1, 1, 1, 1], JOBS, { ...changes, coordination: { latency: 1, ...changes.coordination } });

/** Checks that every engine stops with one message, and gives it. */
async function failureOf(text, changes, engines = ENGINES) {
  const policy = save(text);
  const messages = new Set();
  for (const options of engines) {
    const error = await simulate(scenarioWith(changes), { ...options, policy }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RunError);
    messages.add(error.message);
  }
  expect([...messages]).toHaveLength(1);
  return [...messages][0];
}

const atFive = (actor, code) =>
  `export const ${actor} = { start: (self) => self.setTimer(5), timer: ${code} };`;

describe("a pool's handler stops the run on every engine", () => {
  test.each([
    ['() => { throw new Error("oops"); }', 'it threw: oops (mine.mjs:1)'],
    ['async () => { throw new Error("oops"); }', 'handlers cannot be async'],
    ['(self) => self.move(4, 1)', "self.move's pool must be a whole number from 0 to 3, and not 4"],
    ['(self) => self.send({ pool: 1 }, { map: new Map() })', 'class Map, which is not plain JSON data'],
    ['(self) => self.send({ pool: 1 }, "x".repeat(1e5))', 'past the limit on size'],
    ['(self) => { for (;;) self.send({ coordinator: 0 }, 1); }', 'the limit on messages in flight'],
  ])('%s', async (code, words) => {
    const message = await failureOf(atFive('pool', code));
    expect(message).toMatch(/^policy "mine.mjs" failed in the timer handler of pool 0 at time 5: /);
    expect(message).toContain(words);
  });
});

test.each([
  ['pool', '() => { throw null; }', 'it threw: null'],
  ['pool', '(self) => self.move(self.number, 1)', 'needs another pool'],
  ['pool', '(self) => self.move(1, 0.5)', 'and not 0.5'],
  ['pool', '(self) => self.move({ pool: 1 }, 1)', "self.move's pool must be a whole number"],
  ['pool', '(self) => self.send(1, 1)', 'needs an address such as { pool: 3 }'],
  ['pool', '(self) => self.send({ pool: self.number }, 1)', 'and not its own'],
  ['pool', '(self) => self.send({ coordinator: 1 }, 1)', 'from 0 to 0, and not 1'],
  ['pool', '(self) => self.send({ pool: 1 })', 'undefined, which is not plain JSON data'],
  ['pool', '(self) => self.send({ pool: 1 }, [NaN])', 'NaN, which is not plain JSON data'],
  ['pool', '(self) => self.send({ pool: 1 }, self)', 'which is not plain JSON data'],
  ['pool', '(self) => self.send({ pool: 1 }, Array(2 ** 32 - 1))', 'which is not plain JSON data'],
  ['pool', '(self) => { const a = []; a.push(a); self.send({ pool: 1 }, a); }', 'holds itself'],
  ['pool', '(self) => self.setTimer(0)', 'needs a time above 0, and not 0'],
  ['pool', '(self) => self.setTimer("5")', 'needs a time above 0'],
  ['pool', '(self) => self.distance(-1)', "self.distance's pool"],
  ['coordinator', '(self) => self.believe(0, 1)', 'needs coordination.information: protocol'],
  ['coordinator', '(self) => self.loads.load(9)', 'not one of loads.pools'],
  ['coordinator', 'async () => {}', 'handlers cannot be async'],
])("a %s's %s is refused", async (actor, code, words) => {
  expect(await failureOf(atFive(actor, code), {}, ENGINES.slice(0, 2))).toContain(words);
});

test.each([
  ['(self) => self.believe(3, 1)', "3, which is not one of the coordinator's pools"],
  ['(self) => self.believe(0, -1)', "self.believe's load must be a whole number"],
])('%s is refused in the first of two groups', async (code, words) => {
  const coordination = { information: 'protocol', coordinators: 2, structure: 'partitioned' };
  expect(await failureOf(atFive('coordinator', code), { coordination })).toContain(words);
});

describe('of several failures, the first in simulated time is reported', () => {
  const failing = (times) =>
    Object.entries(times)
      .map(
        ([actor, at]) =>
          `export const ${actor} = { start: (self) => self.setTimer(${JSON.stringify(at)}[self.number]), timer() { throw new Error(); } };`,
      )
      .join('\n');
  const coordination = { latency: 20, coordinators: 2, structure: 'partitioned' };

  test.each([
    ['pool 3 at time 2', { pool: [9, 8, 7, 2] }],
    ['pool 2 at time 3', { pool: [9, 8, 3, 3], coordinator: [4, 3] }],
    ['coordinator 1 at time 2', { pool: [9, 8, 3, 3], coordinator: [4, 2] }],
    ['coordinator 1 at time 2', { coordinator: [4, 2] }],
  ])('%s, of %j', async (where, times) => {
    expect(await failureOf(failing(times), { coordination })).toContain(where);
  });

  test('and one that is due after the last job has ended is none', async () => {
    const policy = save(failing({ pool: [302, 302, 302, 302], coordinator: [302] }));
    for (const options of ENGINES)
      expect((await simulate(scenarioWith(), { ...options, policy })).jobs[0].finish).toBe(301);
  });
});

describe('what relies on threads that stay put', () => {
  const MOVER = atFive('pool', '(self) => self.move((self.number + 1) % self.pools, 1)');

  test.each([
    ['gang scheduling', { policy: { inPool: 'gang' } }],
    ['policy.dynamicParallelism', { policy: { dynamicParallelism: true } }],
    ['policy.resizePools', { policy: { resizePools: true } }],
    [
      'memory bandwidth',
      {
        system: { pools: [1, 1, 1, 1], bandwidth: 4 },
        workload: { bandwidth: 1 },
        policy: { inPool: 'fluid' },
      },
    ],
    ['a class that is held to pools', { workload: { classes: [{ name: 'held', pools: [0] }] } }],
  ])("%s refuses a balancer, and a module's move", async (name, changes) => {
    const words = `cannot be used with ${name}, which relies on a job's threads staying put`;
    const balanced = scenarioWith({ ...changes, policy: { ...changes.policy, balancer: 'push' } });
    await expect(simulate(balanced)).rejects.toThrow(`policy.balancer: ${words}`);
    expect(await failureOf(MOVER, changes, ENGINES.slice(0, 2))).toContain(`self.move ${words}`);
  });

  test.each(['fcfs', 'easy'])('%s refuses both before the run', async (admission) => {
    await expect(simulate(scenarioWith({ policy: { admission, balancer: 'steal' } }))).rejects.toThrow(
      `cannot be used with policy.admission: ${admission}`,
    );
    await expect(simulate(scenarioWith({ policy: { admission } }), { policy: save(MOVER) })).rejects.toThrow(
      InputError,
    );
  });
});

const HANDLERS = { pool: { start() {} } };

test.each([
  ['an actor has only one protocol', { policy: { balancer: 'steal' } }, HANDLERS],
  ['latency: must be above 0', { coordination: { latency: 0 } }, HANDLERS],
  ['"steal" needs coordination.latency', { policy: { balancer: 'steal' }, coordination: { latency: 0 } }],
  ['"protocol" needs coordination.latency', { coordination: { latency: 0, information: 'protocol' } }],
  ['poolLatency: needs coordination.latency', { coordination: { latency: 0, poolLatency: 1 } }],
  ['coordination.poolLatency: must be', { coordination: { poolLatency: 0 } }],
  [
    'needs coordination.information: reports',
    { policy: { balancer: 'central' }, coordination: { information: 'probes' } },
  ],
  [
    '"protocol" cannot be used with admission: when-idle',
    { policy: { admission: 'when-idle' }, coordination: { information: 'protocol' } },
  ],
])('a scenario is refused: %s', async (words, changes, policy = undefined) => {
  const error = await simulate(scenarioWith(changes), { policy }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(words);
});

describe('a message counts toward the limit until it arrives, in whatever order they do', () => {
  // Each of the four pools may have a million values and characters on their way, which is ten of these texts.
  const sending = (...rounds) => `const text = 'x'.repeat(99_999);
    const rounds = ${JSON.stringify(rounds)};
    function send(self) {
      const [slow, quick] = rounds[self.now];
      for (let left = slow; left > 0; left--) self.send({ pool: 1 }, text);
      for (let left = quick; left > 0; left--) self.send({ coordinator: 0 }, text);
      if (self.now + 1 < rounds.length) self.setTimer(1);
    }
    export const pool = { start: (self) => void (self.number === 0 && send(self)), timer: send };`;
  const changes = { coordination: { poolLatency: 3 } };
  const full = [
    [4, 6],
    [0, 6],
    [6, 0],
    [0, 4],
  ];

  test('an actor may stay at the limit', async () => {
    const result = await simulate(scenarioWith(changes), { policy: save(sending(...full)) });
    expect(result.coordination.messages.protocol).toBe(26);
  });

  test.each([0, 1, 2, 3])('one more at time %i is refused', async (time) => {
    const rounds = full.with(time, [full[time][0], full[time][1] + 1]);
    expect(await failureOf(sending(...rounds), changes, ENGINES.slice(0, 2))).toContain(
      `at time ${time}: self.send passed the limit on messages in flight`,
    );
  });
});
