/** Counts the steps of a run, to show that those for one thread do not grow with the machine. */
import { afterEach, expect, test } from 'vitest';
import { TimeSlicingLookahead } from '../../../dist/src/core/engines/conservative/lookahead/time-slicing.js';
import { LocalJobs } from '../../../dist/src/core/model/pool/local-jobs.js';
import { Processors } from '../../../dist/src/core/model/pool/time-slicing/processors.js';
import { GangScheduler } from '../../../dist/src/core/model/pool/time-slicing/schedulers/gang.js';
import { byHand, simulate } from '../../helpers/simulate.js';

const undo = [];
afterEach(() => {
  for (const restore of undo.splice(0)) restore();
});

/** A spy would keep every call, of which there are very many. */
function countSteps({ prototype }, method, stepsOf = () => 1) {
  const real = prototype[method];
  const counter = { steps: 0 };
  prototype[method] = function (...args) {
    const result = real.apply(this, args);
    counter.steps += stepsOf(result);
    return result;
  };
  undo.push(() => {
    prototype[method] = real;
  });
  return counter;
}

const oneThreadJobs = (count, gap) =>
  Array.from({ length: count }, (_, job) => [job * gap, 1, 20 + ((job * 7919) % 1000) / 100]);
const INITS = { initWork: 10, finalWork: 10 };

test.each([
  [
    'lookahead, with many jobs in INIT',
    [TimeSlicingLookahead, 'earliestStop'],
    (size) => byHand([size, size], oneThreadJobs(2 * size, 10 / size), { workload: INITS }),
  ],
  [
    'a run queue that often fills and empties',
    [Processors, 'contend'],
    (size) =>
      byHand(
        [size],
        Array.from({ length: 3 * size }, (_, job) => [(job * 19.999) / (size + 0.5), 1, 20]),
        { policy: { timeSlice: 30 } },
      ),
  ],
  [
    'process control, with many jobs in INIT',
    [LocalJobs, 'all', (jobs) => jobs.length],
    (size) =>
      byHand([size], oneThreadJobs(size, 5 / size), {
        workload: INITS,
        policy: { dynamicParallelism: true },
      }),
  ],
  [
    'gangs of one thread',
    [GangScheduler, 'isAligned'],
    (size) => byHand([size], oneThreadJobs(size, 5 / size), { policy: { inPool: 'gang', timeSlice: 10 } }),
  ],
])('%s: four times the machine takes about four times the steps', async (_name, counted, scenarioOf) => {
  const counter = countSteps(...counted);
  await simulate(scenarioOf(200));
  const small = counter.steps;
  const large = await simulate(scenarioOf(800));
  expect(counter.steps - small).toBeLessThanOrEqual(6 * small);
  expect(large.fingerprint).toBe((await simulate(scenarioOf(800), { engine: 'sequential' })).fingerprint);
});

test('lookahead does not look at every thread of a machine-wide job in every round', async () => {
  const counter = countSteps(TimeSlicingLookahead, 'earliestStop');
  const threads = 8000;
  const scenario = byHand([threads / 2, threads / 2], [[0, threads, 200 * threads]], {
    workload: { ...INITS, spread: 50 },
    policy: { spanning: 'unlimited' },
  });
  const { host } = await simulate(scenario);
  expect(counter.steps).toBeLessThan((host.syncRounds * threads) / 20);
});
