import { expect, test } from 'vitest';
import { byHand, simulate } from '../helpers/simulate.js';

/** The actions of the processor chart that put a thread on a processor. */
const DISPATCHES = ['switchIn', 'rotate', 'takeNext'];

const jobs = Array.from({ length: 12 }, (_, job) => [3 * job, 1 + ((5 * job) % 7), 20 + 9 * job]);

test.each([
  ['round-robin', { resizePools: true, resizing: { recentJobs: 1, interval: 1, minSize: 1 } }],
  ['per-processor', { dynamicParallelism: true }],
  ['gang', {}],
])("under %s, the live charts' dispatches equal the switches counted", async (inPool, mechanism) => {
  let dispatches = 0;
  const inspect = ({ type, action }) => {
    if (type === '@xstate.action' && DISPATCHES.includes(action.type)) dispatches++;
  };
  const scenario = byHand([4, 3], jobs, {
    workload: { initWork: 1, finalWork: 1 },
    policy: { inPool, timeSlice: 4, spanning: 1, ...mechanism },
  });
  const { metrics } = await simulate(scenario, { liveActors: true, inspect });
  expect(dispatches).toBeGreaterThan(100);
  expect(dispatches).toBe(metrics.switches);
});
