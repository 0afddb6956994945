import { expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';

const SCENARIOS = {
  'two pools': {},
  'pools of five': { system: { poolSize: 5 } },
  'one pool': { system: { poolSize: 60 } },
  'unequal pools': { system: { pools: [30, 20, 10] }, policy: { home: 'best-fit' } },
  'many pools': {
    system: { processors: 2048, poolSize: 32 },
    coordination: { latency: 5, loadInterval: 10 },
  },
  'long jobs': { workload: { kind: 'uncorrelated', threadWork: 20_000 }, run: { jobs: 200, warmup: 0 } },
  latency: {
    system: { poolSize: 10 },
    coordination: { latency: 5, decisionTime: 2 },
    policy: { home: 'two-choices' },
  },
  distances: { system: { topology: { kind: 'hierarchy' } } },
  'I/O': { workload: { io: {}, phases: 2 } },
  gangs: { system: { poolSize: 20 }, policy: { inPool: 'gang' } },
  'per-processor queues': { policy: { inPool: 'per-processor', dynamicParallelism: true } },
  resizing: { system: { poolSize: 10 }, policy: { resizePools: true } },
};

// People publish fingerprints. Only the correction of a wrong result may change one of these.
test('scenarios keep their fingerprints from one release to the next', async () => {
  const fingerprints = {};
  for (const [name, own] of Object.entries(SCENARIOS)) {
    const scenario = { system: { poolSize: 30 }, run: { jobs: 3000 }, ...own };
    fingerprints[name] = (await run(scenario, { engine: 'inline' })).fingerprint;
  }
  expect(fingerprints).toMatchInlineSnapshot(`
    {
      "I/O": "c8fdd84df5c11201",
      "distances": "783f0df39905e46e",
      "gangs": "2fe1b8757e74d484",
      "latency": "b431e90fdd7734c5",
      "long jobs": "ee5952dfc69b492f",
      "many pools": "ed3ab52a97e27e8b",
      "one pool": "0ec425501a06a13e",
      "per-processor queues": "78d7055d721331d8",
      "pools of five": "83b4bcfd8f86973e",
      "resizing": "c7f786c384b26e8c",
      "two pools": "aac9ad1a6d4f99ee",
      "unequal pools": "26425c91c0a9fb1b",
    }
  `);
});

/** Times so long that the last bits of a draw decide ticks. */
const LONG = { threadWork: 1e6, initWork: 0, finalWork: 0 };

// Bursts once gave another fingerprint on Node 24, and a third in Firefox.
test.each([
  [{ arrivalCv: 7 }, { jobs: 10_000 }, 'b7dd2bbb63f1465d'],
  [{ ...LONG, arrivalCv: 0.5 }, { jobs: 3000, warmup: 100 }, '615ba0607b604582'],
  [{ ...LONG, workCv: 3, workShape: 'gamma' }, { jobs: 3000, warmup: 100 }, '837a501790221472'],
  [{ ...LONG, workCv: 2 }, { jobs: 3000, warmup: 100 }, '283ec31cb7a6be92'],
])("%j keeps the fingerprint that Node 20's own Math gave", async (workload, length, fingerprint) => {
  const scenario = { system: { poolSize: 30 }, workload, policy: { inPool: 'fluid' }, run: length };
  expect((await run(scenario, { engine: 'inline' })).fingerprint).toBe(fingerprint);
});
