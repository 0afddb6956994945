import { expect, test } from 'vitest';
import { run } from '../../../dist/src/index.js';
import { numapool } from '../../helpers/cli.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { scratchModules } from './modules.js';

const save = scratchModules();
const saveScenario = scratchFiles();

/** Single servers with random homes, and exponential work of mean 1. */
const servers = (processors, load, jobs) => ({
  system: { processors, poolSize: 1 },
  workload: {
    kind: 'uncorrelated',
    load,
    meanParallelism: 1,
    threadWork: 1,
    initWork: 0,
    finalWork: 0,
    spread: 0,
  },
  policy: { home: 'random', spanning: 'none', timeSlice: 'none' },
  overheads: { model: 'none' },
  coordination: { latency: 0.0001 },
  run: { jobs, warmup: jobs / 20 },
});

/** A module of pool handlers, which may call `anyOther`. */
const moduleOf = (handlers) =>
  save(`const anyOther = (self) => (self.number + 1 + Math.floor(self.random() * (self.pools - 1))) % self.pools;
    export const pool = { ${handlers} };`);

test.each([
  [0.5, 1.618, 60_000],
  [0.8, 2.562, 200_000],
])("one try at stealing, at a load of %d, comes to Mitzenmacher's limit of %d", async (load, limit, jobs) => {
  const policy = moduleOf(`
    changed: (self) => self.load === 0 && self.send({ pool: anyOther(self) }, 1),
    message: (self, threads, from) => self.move(from.pool, threads)`);
  const { metrics } = await run(servers(128, load, jobs), { engine: 'sequential', policy });
  expect(Math.abs(metrics.meanResponseTime / limit - 1)).toBeLessThan(0.03);
});

test('the work that moves add can saturate a machine', async () => {
  const policy = moduleOf('changed: (self) => self.move(anyOther(self), 1)');
  const withCost = (move) =>
    run(
      { ...servers(8, 0.7, 20_000), overheads: { move, runQueue: 0, cacheLoad: 0 } },
      { engine: 'inline', policy },
    );
  const [cheap, dear] = [await withCost(0.1), await withCost(1)];
  expect([cheap.status, dear.status]).toEqual(['ok', 'saturated']);
  const { useful, move } = cheap.metrics.processorTime;
  expect(move / useful).toBeCloseTo(0.1 * cheap.metrics.meanThreadsMoved, 2);
});

// Each actor keeps as much in flight as it may, and only then does the coordinator pass the limit.
const floodOf = (data) =>
  save(`const flood = (self) => {
    const to = { pool: (self.number + 1) % self.pools };
    try { for (;;) self.send(to, ${data}); } catch (error) { if (self.now > 0) throw error; }
  };
  export const pool = { start: flood, message() {} };
  export const coordinator = { start(self) { flood(self); self.setTimer(0.5); }, timer: flood };`);

test.each([
  ['sequential', 'Array.from({ length: 5000 }, () => ({}))'],
  ['inline', '[[], [], [], [], [], [], [], [], {}]'],
  ['threads', '[[], [], [], [], [], [], [], [], {}]'],
])('on %s, a flood of %s stops the run within a heap of 256 MB', async (engine, data) => {
  const file = saveScenario('{ system: { poolSize: 30 }, coordination: { latency: 1 }, run: { jobs: 20 } }');
  const args = ['run', file, '--policy', floodOf(data), '--engine', engine];
  const { code, stderr } = await numapool(args, { env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  expect(stderr).toContain('coordinator 0 at time 0.5: self.send passed the limit on messages in flight');
  expect(code).toBe(1);
});
