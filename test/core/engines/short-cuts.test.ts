/** Each short cut against the single steps, which the sequential engine takes. */
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { OnDemandReports } from '../../../dist/src/core/engines/conservative/on-demand-reports.js';
import { PlainRotations } from '../../../dist/src/core/model/pool/time-slicing/plain-rotations.js';
import { outcome, simulate } from '../../helpers/simulate.js';

const oneOf = (...values) => fc.constantFrom(...values);

/** Whole numbers and free switches make many events coincide. */
const jobsOn = (processors) =>
  fc.array(
    fc.record({
      arrival: fc.nat(150),
      parallelism: fc.integer({ min: 1, max: Math.min(processors, 24) }),
      work: fc.integer({ min: 20, max: 900 }),
    }),
    { minLength: 60, maxLength: 90 },
  );

const scenarioOf = ({ pools, size, policy, coordination }) =>
  fc.record({
    system: fc.constant({ processors: pools * size, poolSize: size }),
    workload: fc.record({
      jobs: jobsOn(pools * size),
      initWork: oneOf(0, 5),
      finalWork: oneOf(0, 5),
      spread: oneOf(0, 10),
      phases: oneOf(1, 1, 3),
    }),
    policy: fc.record({ timeSlice: oneOf(2, 5), spanning: oneOf('none', 0.8, 'unlimited'), ...policy }),
    overheads: oneOf({}, { model: 'none' }),
    coordination,
  });

/** Gives how often the method was called, which shows that the short cut was taken. */
async function callsWhileEqual(Class, method, scenarios, options = {}) {
  const { [method]: original } = Class.prototype;
  let calls = 0;
  vi.spyOn(Class.prototype, method).mockImplementation(function (...values) {
    calls++;
    return original.apply(this, values);
  });
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const before = calls;
    const singleSteps = await simulate(scenario, { engine: 'sequential', ...options });
    expect(calls).toBe(before);
    expect(outcome(await simulate(scenario, options))).toEqual(outcome(singleSteps));
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
  return calls;
}

afterEach(() => vi.restoreAllMocks());

test.each([
  [1, 3],
  [2, 8],
  [1, 70],
])('stretches of plain rotations equal single ones, in %i pools of %i', async (pools, size) => {
  const scenarios = scenarioOf({
    pools,
    size,
    policy: { dynamicParallelism: oneOf(false, false, true) },
    coordination: oneOf({}, { latency: 1 }, { latency: 2, loadInterval: 7 }),
  });
  expect(await callsWhileEqual(PlainRotations, 'play', scenarios)).toBeGreaterThan(1000);
});

const manyPoolsWith = (home, size = 6) =>
  scenarioOf({
    pools: 32,
    size,
    policy: {
      inPool: oneOf('round-robin', 'fluid', 'per-processor'),
      home,
    },
    coordination: oneOf(
      {},
      { decisionTime: 1 },
      { coordinators: 2 },
      { coordinators: 2, structure: 'partitioned' },
    ),
  });

const manyPools = manyPoolsWith(
  oneOf('least-loaded', 'least-loaded', 'fewest-jobs', 'two-choices', 'best-fit', 'round-robin'),
);

test('loads that are asked for equal loads that are reported', async () => {
  expect(await callsWhileEqual(OnDemandReports, 'catchUp', manyPools)).toBeGreaterThan(1000);
});

test('they do with claims', async () => {
  const scenarios = manyPoolsWith(oneOf('least-claimed')).filter(({ workload }) => workload.initWork > 0);
  expect(await callsWhileEqual(OnDemandReports, 'catchUp', scenarios)).toBeGreaterThan(1000);
});

test('they do on a machine so large that a pool is visited right after each command', async () => {
  const scenarios = manyPoolsWith(oneOf('least-loaded', 'least-claimed'), 1600);
  expect(await callsWhileEqual(OnDemandReports, 'catchUp', scenarios)).toBeGreaterThan(100);
});

test('they do for a policy of your own, whatever it reads', async () => {
  // No pool falls behind once a decision has read them all, so `fewestJobs` comes late.
  const home = ({ number }, loads) =>
    [
      loads.leastLoaded(3)[2],
      number > 55 ? loads.fewestJobs() : loads.leastLoaded(1)[0],
      loads.pools[loads.jobs(loads.pools[5]) % 8],
      loads.pools[loads.idle(loads.pools[number % 8])],
    ][number % 4];
  expect(await callsWhileEqual(OnDemandReports, 'catchUp', manyPools, { policy: { home } })).toBeGreaterThan(
    1000,
  );
});

test.each(['steal', 'push', 'central'])(
  'a machine that is large enough to be primed runs with the balancer %s',
  async (balancer) => {
    const scenario = {
      system: { processors: 4096, poolSize: 16 },
      policy: { balancer, spanning: 'none' },
      coordination: { latency: 1 },
      run: { jobs: 300, warmup: 0 },
    };
    const result = await simulate(scenario, { engine: 'inline' });
    expect(result.coordination.messages.threads).toBeGreaterThan(0);
    expect(outcome(result)).toEqual(outcome(await simulate(scenario, { engine: 'sequential' })));
  },
);
