/** Every message takes 1, so a job that arrives at 0 reaches its pool at 1. */
import { describe, expect, test } from 'vitest';
import { byHand, column, ENGINES, simulate } from '../../helpers/simulate.js';
import { scratchModules } from './modules.js';

const save = scratchModules();

/** Each pool makes at most one of the `moves`, which are [time, from, to, threads]. */
const SCRIPTED = save(`export default ({ moves = [], homes = [], priority }) => ({
  home: (job) => homes[job.number] ?? 0,
  ...(priority && { priority: (thread) => thread[priority] }),
  ...(moves.length > 0 && { pool: {
    start: (self) => moves.forEach(([time, from]) => from === self.number && self.setTimer(time)),
    timer: (self) => moves.forEach(([, from, to, threads]) => from === self.number && self.move(to, threads)),
  } }),
});`);

const singles = (...works) => works.map((work) => [0, 1, work]);

/** Four nodes of one CPU, with these distances from the first. */
function nodesAt(...fromFirst) {
  const first = [10, ...fromFirst];
  const row = (id) => first.map((far, to) => (to === id ? 10 : id === 0 ? far : to === 0 ? first[id] : 20));
  return {
    topology: {
      kind: 'listed',
      numaNodes: first.map((_, id) => ({ id, cpus: `${id}`, distances: row(id) })),
    },
  };
}

describe.each(ENGINES)('on %s', (_name, engine) => {
  const options = { ...engine, ...(engine.engine === 'threads' && { workers: 2 }) };
  const scripted = (pools, jobs, params, { policy, coordination, ...rest } = {}) =>
    simulate(
      byHand(pools, jobs, {
        policy: { timeSlice: 'none', params, ...policy },
        coordination: { latency: 1, ...coordination },
        ...rest,
      }),
      { ...options, policy: SCRIPTED },
    );
  const finishes = async (...args) => column(await scripted(...args), 'finish');

  // A thread of work 10 leaves at 2 and starts at 3, and its pool hears of its end 1 after that.
  test.each([
    ["S times the new pool's size", 16, { overheads: { spanning: 0.1 } }],
    ['move and moveCost', 21, { overheads: { spanning: 0.1, move: 0.5, moveCost: 2 } }],
    ['a move of 0', 14, { overheads: { spanning: 0.1, move: 0 } }],
    ['no model', 14, { overheads: { model: 'none', move: 0.5, moveCost: 2 } }],
    ['the distance', 20, { system: nodesAt(30, 20, 20), overheads: { memoryShare: 0.3 } }],
    ['the linear model', 15, { system: nodesAt(30, 20, 20), overheads: { model: 'linear', spanning: 0.1 } }],
    ['poolLatency', 12.5, { coordination: { poolLatency: 0.25 } }],
    ['a FINAL, which follows the last message', 16, { workload: { finalWork: 2 } }],
  ])('with %s, a job of which a thread moves ends at %d', async (_case, finish, settings) => {
    const { jobs } = await scripted([1, 2], [[0, 2, 20]], { moves: [[2, 0, 1, 1]] }, settings);
    expect(jobs).toMatchObject([{ finish, moved: 1, pools: 1 }]);
  });

  test('params reach home and fork', async () => {
    const policy = save(`export default ({ home, shares }) => ({ home: () => home, fork: () => shares });`);
    const params = { home: 1, shares: [{ pool: 0, threads: 2 }] };
    const scenario = byHand([2, 1], [[0, 3, 30]], { policy: { params }, workload: { initWork: 1 } });
    expect((await simulate(scenario, { ...options, policy })).jobs).toMatchObject([{ home: 1, finish: 16 }]);
  });

  test('a thread moves only once', async () => {
    const moves = [
      [2, 0, 1, 9],
      [4, 1, 0, 9],
    ];
    expect((await scripted([1, 1, 1], [[0, 3, 30]], { moves })).jobs).toMatchObject([
      { finish: 24, moved: 2 },
    ]);
  });

  test('with a priority, those that joined last leave, and travel in the order of the priority', async () => {
    const params = { moves: [[2, 0, 1, 2]], priority: 'remaining' };
    expect(await finishes([1, 1], singles(50, 5, 30, 20), params)).toEqual([51, 56, 54, 24]);
  });

  test('a moved thread keeps what it has been served', async () => {
    // Job 0 has had 10 when it moves, so at 20 job 3 goes first, though it joined the queue later.
    const jobs = [...singles(30, 30), [9, 1, 15], [14, 1, 5]];
    const params = { moves: [[12, 0, 1, 1]], homes: [0, 0, 1, 1], priority: 'served' };
    expect(await finishes([1, 1], jobs, params, { policy: { timeSlice: 10 } })).toEqual([51, 41, 40, 25]);
  });

  test('those that joined last leave, whichever processor they queue for', async () => {
    const settings = { policy: { inPool: 'per-processor' } };
    expect(await finishes([2, 1], singles(10, 20, 3, 4, 5), { moves: [[2, 0, 1, 2]] }, settings)).toEqual([
      11, 21, 14, 8, 13,
    ]);
  });

  test('a fluid pool gives up its latest threads, as far as they exceed its size', async () => {
    const settings = { policy: { inPool: 'fluid' } };
    expect(await finishes([1, 2], singles(10, 10, 10), { moves: [[4, 0, 1, 9]] }, settings)).toEqual(
      [13, 15, 15].map((finish) => expect.closeTo(finish, 3)),
    );
  });

  test('a moved thread does its I/O in its new pool, and a blocked one stays', async () => {
    const settings = { workload: { io: { every: 4, duration: 3, distribution: 'fixed' } } };
    const movingAt = (time) => finishes([1, 1], singles(10, 10), { moves: [[time, 0, 1, 1]] }, settings);
    expect(await movingAt(2)).toEqual([17, 20]);
    expect(await movingAt(6)).toEqual([19, 22]);
  });

  test('a barrier waits for a thread that is away, and the next phase starts at home', async () => {
    const { jobs } = await scripted(
      [1, 1],
      [[0, 2, 20]],
      { moves: [[2, 0, 1, 1]] },
      { workload: { phases: 2 } },
    );
    expect(jobs).toMatchObject([{ finish: 19, moved: 1 }]);
  });

  // Only pool 0 is idle, and it asks at 0, 10 and 20. The thread that waits in pool 1 then ends 103 later.
  test.each([
    [[30, 20, 20], 123],
    [[20, 30, 15], 113],
    [[20, 20, 15], 113],
  ])('nearest asks by the distances %j, and among equals by number', async (distances, finish) => {
    const settings = {
      system: nodesAt(...distances),
      policy: { balancer: 'steal', balancing: { partner: 'nearest' } },
      overheads: { move: 0 },
    };
    const [first] = await finishes([], [[0, 2, 200], ...singles(500, 500)], { homes: [1, 2, 3] }, settings);
    expect(first).toBe(finish);
  });

  /** An actor's state stays on its worker, so the module throws what it has noted. */
  const notesOf = async (actor) => {
    const policy = save(`export default () => {
      const notes = [];
      const note = (self, what) => notes.push([self.now, what, self.load ?? self.loads.load(0)].join(' '));
      const message = (self, _data, from) => note(self, Object.entries(from).flat().join(''));
      const tell = (self, kind) => { if (kind === '${actor}' && self.number === 0) throw new Error('<' + notes + '>'); };
      return {
        home: (job) => (job.number === 1 ? 2 : 0),
        pool: {
          start(self) {
            note(self, 'start');
            if (self.number > 0) self.send({ pool: 0 }, 0);
            self.setTimer(1);
          },
          message,
          timer(self) { note(self, 'timer'); if (self.now === 1) self.setTimer(6); else tell(self, 'pool'); },
          changed(self) { note(self, 'changed'); if (self.now === 6) self.send({ coordinator: 0 }, 0); },
        },
        coordinator: {
          start(self) { note(self, 'start'); self.send({ pool: 0 }, 0); self.setTimer(7); },
          message,
          timer(self) { note(self, 'timer'); tell(self, 'coordinator'); },
        },
      };
    };`);
    const scenario = byHand([1, 1, 1], [...singles(5, 50), [7, 1, 5]], { coordination: { latency: 1 } });
    const { message } = await simulate(scenario, { ...options, policy }).catch((error) => error);
    return /<(.*)>/.exec(message)[1].split(',');
  };

  test("a pool's instant has its messages by sender, then the timer, and then `changed`", async () => {
    expect(await notesOf('pool')).toEqual([
      '0 start 0',
      '1 pool1 0',
      '1 pool2 0',
      '1 coordinator0 0',
      '1 timer 1',
      '1 changed 1',
      '6 changed 0',
      '7 timer 0',
    ]);
  });

  test("a coordinator's has the reports, then the messages, the decisions and the timer", async () => {
    expect(await notesOf('coordinator')).toEqual(['0 start 0', '7 pool0 0', '7 timer 1']);
  });
});
