/** Every engine carries messages over the same network, wherever the actors run. */
import { afterAll, expect, test } from 'vitest';
import { simulate } from '../../../dist/src/core/run/simulate.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { ThreadEngine } from '../../../dist/src/shell/threads/thread-engine.js';
import { hardCase } from '../../../dist/src/study/stress/hard-cases.js';
import { outcome } from '../../helpers/simulate.js';

const threads = new ThreadEngine(5);
afterAll(() => threads.close());

const on = (workers) => ({ using: threads.engine({ workers, takesTurns: workers === 3 }) });

test('with a latency of its own on each link, all engines agree', async () => {
  let changed = 0;
  for (let index = 0; index < 30; index++) {
    const data = hardCase(5, index);
    data.coordination.latency ||= 0.5;
    if (data.coordination.root) data.coordination.root.latency ||= 0.5;
    const even = await planOfData(data);
    const plan = { ...even, parameters: { ...even.parameters, linkSpreadTicks: 3e6 } };
    const expected = outcome(await simulate(plan, { engine: 'sequential' }));
    for (const options of [{ engine: 'inline' }, on(1 + (index % 3))]) {
      expect(outcome(await simulate(plan, options)), `case ${index}`).toEqual(expected);
    }
    if (expected.fingerprint !== (await simulate(even, { engine: 'inline' })).fingerprint) changed++;
  }
  expect(changed).toBeGreaterThan(25);
});

const fourGroups = (coordination) =>
  planOfData({
    system: { processors: 80, poolSize: 10 },
    workload: { meanParallelism: 6 },
    coordination: { coordinators: 4, structure: 'partitioned', latency: 0.5, ...coordination },
    run: { jobs: 2000, warmup: 100 },
  });

test.each([
  ['in turn', {}],
  ['by shares', { arrivalShares: [1, 1e-9, 1, 1] }],
  ['with no latency', { latency: 0 }],
  ['from a root', { structure: 'tree', root: { latency: 30 } }],
])('groups that get their jobs %s give one result on one to five workers', async (_, coordination) => {
  const plan = await fourGroups(coordination);
  const expected = outcome(await simulate(plan, { engine: 'sequential' }));
  for (const workers of [1, 2, 3, 4, 5]) expect(outcome(await simulate(plan, on(workers)))).toEqual(expected);
});

test('a partitioned machine needs rounds only for its stops, and a tree meets at the latency of its root', async () => {
  const roundsOf = async (coordination) =>
    (await simulate(await fourGroups(coordination), on(2))).host.syncRounds;
  // A run has some 200 stops, each of two rounds. Its jobs send 10,000 messages that need an answer.
  expect(await roundsOf({})).toBeLessThan(600);
  expect(await roundsOf({ structure: 'tree', root: { latency: 500 } })).toBeLessThan(700);
  expect(await roundsOf({ structure: 'shared' })).toBeGreaterThan(3000);
});
