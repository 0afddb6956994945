import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { InputError, RunError } from '../../../../dist/src/index.js';
import { hardCase } from '../../../../dist/src/study/stress/hard-cases.js';
import { ROOT } from '../../../helpers/cli.js';
import { scratchFolders } from '../../../helpers/scratch-files.js';
import { byHand, column, ENGINES, outcome, simulate } from '../../../helpers/simulate.js';

const newFolder = scratchFolders();
const SHORTEST = join(ROOT, 'scenarios/policies/shortest-remaining-first.mjs');
const LEAST_SERVED = join(ROOT, 'scenarios/policies/least-served-first.mjs');

function moduleOf(text) {
  const file = join(newFolder(), 'mine.mjs');
  writeFileSync(file, text);
  return file;
}

const THREE_JOBS = [
  [0, 1, 50],
  [1, 1, 30],
  [2, 1, 15],
];
const finishes = async (policy, settings) =>
  column(await simulate(byHand([1], THREE_JOBS, settings), { policy }), 'finish');

const BUSY = {
  system: { processors: 12, poolSize: 4 },
  workload: {
    load: 0.8,
    classes: [
      { name: 'narrow', meanParallelism: 2 },
      { name: 'wide', meanParallelism: 6 },
    ],
  },
  coordination: { latency: 1 },
  run: { jobs: 60, warmup: 0, replications: 2 },
};

test('the least priority goes first, at the end of a slice', async () => {
  expect(await finishes(SHORTEST)).toEqual([95, 55, 25]);
  expect(await finishes(LEAST_SERVED)).toEqual([95, 75, 55]);
});

test('a thread that wins goes on at no cost', async () => {
  // Four switches: to jobs 0, 2 and 1, and back to 0.
  expect(await finishes(SHORTEST, { overheads: { cacheLoad: 1 } })).toEqual([99, 58, 27]);
});

test('it is told of the thread as it joins the queue, with the work that follows I/O', async () => {
  const seen = [];
  const priority = (thread) => seen.push(thread) && 0;
  await finishes({ priority }, { workload: { io: { every: 12, duration: 1, distribution: 'fixed' } } });
  const thread = { className: 'all', phase: 'para' };
  expect(seen.slice(0, 3)).toEqual([
    { ...thread, job: 1, arrival: 1, remaining: 30, served: 0 },
    { ...thread, job: 2, arrival: 2, remaining: 15, served: 0 },
    { ...thread, job: 0, arrival: 0, remaining: 40, served: 10 },
  ]);
});

test("a constant priority gives round-robin's result, with every mechanism", async () => {
  const cases = Array.from({ length: 60 }, (_, index) => hardCase(1, index, { hasPriority: true }));
  for (const key of ['"io"', '"phases"', '"dynamicParallelism"', '"resizePools"', '"latency":1']) {
    expect(JSON.stringify(cases)).toContain(key);
  }
  for (const scenario of cases) {
    const { fingerprint } = await simulate(scenario, { policy: { priority: () => 7 } });
    expect(fingerprint).toBe((await simulate(scenario)).fingerprint);
  }
});

test('it does on an overloaded machine too, which is stopped at the same point', async () => {
  const scenario = {
    system: { pools: [4] },
    workload: { load: 0.7, meanParallelism: 2 },
    policy: { timeSlice: 20 },
    overheads: { cacheLoad: 20 },
    run: { jobs: 2000 },
  };
  const plain = outcome(await simulate(scenario));
  expect(plain.status).toBe('saturated');
  const constant = outcome(await simulate(scenario, { policy: { priority: () => 0 } }));
  expect(constant).toEqual({ ...plain, customPolicy: 'custom' });
});

test("a factory's state, and all that a thread tells, give one result on every engine", async () => {
  const policy = pathToFileURL(
    moduleOf(`export default () => {
      let calls = 0;
      return {
        priority: ({ remaining, served, job, arrival, className, phase }) =>
          (calls++ + remaining + 2 * served + job + arrival + className.length + phase.length) % 5,
      };
    };`),
  );
  const reference = outcome(await simulate(BUSY, { engine: 'sequential', policy }));
  expect(reference.customPolicy).toBe('mine.mjs');
  expect(reference.fingerprint).not.toBe((await simulate(BUSY)).fingerprint);
  for (const [, options] of [...ENGINES.slice(1), ['two workers', { workers: 2 }]]) {
    expect(outcome(await simulate(BUSY, { ...options, policy }))).toEqual(reference);
  }
});

test('lookahead holds in an overloaded pool', async () => {
  const jobs = Array.from({ length: 300 }, (_, index) => [index, 2, 3 + ((index * 37) % 90)]);
  const scenario = byHand([2, 2], jobs, { workload: { initWork: 1 }, coordination: { latency: 1 } });
  const policy = { priority: ({ job, served }) => ((job * 7) % 11) + served };
  expect(outcome(await simulate(scenario, { policy }))).toEqual(
    outcome(await simulate(scenario, { engine: 'sequential', policy })),
  );
});

describe('a priority that fails', () => {
  test.each([
    ['(thread.served > 30 ? NaN : 0)', 'it answered NaN, not a finite number'],
    ['thread.nothing.here', 'it threw: Cannot read'],
  ])('by %s gives the same error on every engine', async (answer, cause) => {
    const policy = moduleOf(`export const priority = (thread) => ${answer};`);
    const messages = new Set();
    for (const [, options] of ENGINES.slice(0, 3)) {
      const error = await simulate(BUSY, { ...options, policy }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(RunError);
      messages.add(`${error.name}: ${error.message}`);
    }
    const where = 'the priority of a thread of job \\d+ at time [\\d.]+';
    expect([...messages]).toEqual([expect.stringMatching(`"mine.mjs" failed on ${where}: ${cause}`)]);
  });

  test.each(['per-processor', 'gang', 'fluid'])('to suit inPool: %s is refused', async (inPool) => {
    const run = simulate({ ...BUSY, policy: { inPool } }, { policy: SHORTEST });
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(`policy.inPool: "${inPool}"`);
  });

  test('to have a file is refused on workers', async () => {
    const run = simulate(BUSY, { workers: 1, policy: { priority: () => 0 } });
    await expect(run).rejects.toThrow('give the policy as the path or URL of its file');
  });
});
