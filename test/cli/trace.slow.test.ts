import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { simulate } from '../../dist/src/core/run/simulate.js';
import { PerfettoTrace } from '../../dist/src/report/perfetto.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();
const CASE = 'test/cases/costs-2.json';

async function traced(...args) {
  const file = join(newFolder(), 'trace.json');
  const { stdout, stderr } = await numapool(['run', ...args, '--trace', file, '--json']);
  const text = readFileSync(file, 'utf8');
  const events = JSON.parse(text).traceEvents;
  return { text, stderr, result: JSON.parse(stdout), of: (phase) => events.filter(({ ph }) => ph === phase) };
}

/** The slices that begin before the previous one on their track has ended, in whole nanoseconds as Perfetto counts. */
function overlapping(trace) {
  const ends = new Map();
  return trace
    .of('X')
    .sort((one, other) => one.ts - other.ts)
    .filter(({ tid, ts, dur }) => {
      const isEarly = Math.round(1000 * ts) < (ends.get(tid) ?? -Infinity);
      ends.set(tid, Math.round(1000 * ts) + Math.round(1000 * dur));
      return isEarly;
    });
}

let whole;
beforeAll(async () => {
  whole = await traced(CASE);
});

test('there is a process for each pool and the coordinator, and a track for each processor', () => {
  const names = (kind) => whole.of('M').flatMap(({ name, args }) => (name === kind ? args.name : []));
  expect(names('process_name').sort()).toEqual([
    'coordinator',
    'pool 0',
    'pool 1',
    'pool 2',
    'pool 3',
    'pool 4',
  ]);
  expect(names('thread_name').filter((name) => name.startsWith('processor'))).toHaveLength(35);
});

test('slices on a track never overlap', () => {
  expect(whole.of('X').length).toBeGreaterThan(1000);
  expect(overlapping(whole)).toEqual([]);
});

test("the slices add up to the run's busy time and decisions, in microseconds", () => {
  const { utilization, measuredTime } = whole.result.metrics;
  const total = (...kinds) =>
    whole.of('X').reduce((sum, { cat, dur }) => sum + (kinds.includes(cat) ? dur : 0), 0);
  expect(total('init', 'para', 'final', 'overhead') / 1e6).toBeCloseTo(utilization * measuredTime * 35, 4);
  expect(total('decision')).toBe(40 * 2 * 2e6);
});

test('each message is an arrow that takes one latency', () => {
  const starts = new Map(whole.of('s').map((event) => [event.id, event]));
  expect(whole.of('f').filter(({ name }) => name === 'spawn')).toHaveLength(
    whole.result.coordination.messages.spawn,
  );
  expect(new Set(whole.of('f').map(({ id, ts }) => ts - starts.get(id).ts))).toEqual(new Set([4e6]));
});

test("only an arrow's start has arguments, since chrome://tracing refuses a key on both ends", () => {
  expect(whole.of('s').filter(({ name }) => name === 'start')[3].args).toEqual({ job: 3 });
  expect(whole.of('f').filter(({ args }) => args)).toEqual([]);
});

test('the trace is the same on both engines, and does not change the result', async () => {
  expect((await traced(CASE, '--engine', 'inline')).text).toBe(whole.text);
  expect({ ...(await numapoolJson(['run', CASE])), host: null }).toEqual({ ...whole.result, host: null });
});

test('a window cuts the slices that cross its edges', async () => {
  const slices = (await traced(CASE, '--engine', 'inline', '--window', '300:400'))
    .of('X')
    .filter(({ cat }) => cat !== 'message');
  expect(Math.min(...slices.map(({ ts }) => ts))).toBe(300e6);
  expect(Math.max(...slices.map(({ ts, dur }) => ts + dur))).toBe(400e6);
});

test('a long run fills the trace, and says where it stopped', async () => {
  const { text, stderr } = await traced(
    'scenarios/two-pools.yaml',
    '--engine',
    'inline',
    '--set',
    'run.jobs=1000',
  );
  expect(text.length).toBeLessThan(50e6);
  expect(stderr).toMatch(/the trace is full at time [\d.]+; --window/);
});

test.each([
  ['s', 4e6],
  ['ms', 4e3],
  ['us', 4],
])(
  'with timeUnit: %s, a latency of 4 is %d microseconds, and no slices overlap',
  async (unit, microseconds) => {
    const trace = await traced(CASE, '--engine', 'inline', '--set', `timeUnit=${unit}`);
    expect(trace.of('f')[0].ts - trace.of('s')[0].ts).toBeCloseTo(microseconds, 6);
    expect(overlapping(trace)).toEqual([]);
    expect(JSON.parse(trace.text).displayTimeUnit).toBe(unit === 's' ? 'ms' : 'ns');
  },
);

test("a fluid pool has a slice for each stay of a job, and these add up to the pool's load", async () => {
  const fluid = [CASE, '--set', 'policy.inPool=fluid'];
  const trace = await traced(...fluid, '--engine', 'inline');
  const stays = trace.of('X').filter(({ args }) => args.threads);
  expect(overlapping(trace)).toEqual([]);
  const loads = new Map(trace.of('C').map((counter) => [`${counter.pid}/${counter.ts}`, counter]));
  expect(loads.size).toBeGreaterThan(100);
  for (const { pid, ts, args } of loads.values()) {
    const present = stays.filter((stay) => stay.pid === pid && stay.ts <= ts && ts < stay.ts + stay.dur);
    expect(present.reduce((sum, stay) => sum + stay.args.threads, 0)).toBe(args.threads);
  }
  expect((await traced(...fluid, '--workers', '2')).text).toBe(trace.text);
});

test("a tree's root sends each job to the coordinator that then decides on it", async () => {
  const trace = await traced(
    CASE,
    '--engine',
    'inline',
    '--set',
    'coordination={coordinators: 5, structure: tree, latency: 1}',
  );
  const names = new Map(
    trace.of('M').flatMap(({ name, pid, args }) => (name === 'process_name' ? [[pid, args.name]] : [])),
  );
  const decisions = (kind) => trace.of('X').filter(({ name }) => name === kind);
  const places = (events) => events.map(({ pid }) => names.get(pid));
  const chosen = decisions('group').map(({ args }) => `coordinator ${args.group}`);
  expect(places(decisions('group'))).toEqual(Array(40).fill('root'));
  expect(places(trace.of('f').filter(({ name }) => name === 'assign'))).toEqual(chosen);
  expect(places(decisions('home'))).toEqual(chosen);
});

test.each([
  { structure: 'tree' },
  { structure: 'tree', latency: 1 },
  { latency: 1 },
  { information: 'probes' },
  { information: 'tokens' },
  { information: 'tokens', latency: 1 },
])('the trace of four coordinators with %o is the same on every engine', async (design) => {
  const plan = await planOfData({
    system: { poolSize: 15 },
    coordination: { coordinators: 4, ...design },
    run: { jobs: 20, warmup: 0 },
  });
  const linesOn = async (options) => {
    const lines = [];
    const { recorder } = new PerfettoTrace(plan, { write: (text) => lines.push(text) });
    await simulate(plan, { ...options, watcher: recorder });
    return lines;
  };
  const reference = await linesOn({ engine: 'sequential' });
  expect(reference.length).toBeGreaterThan(1000);
  for (const options of [{ engine: 'inline' }, { workers: 2 }]) {
    const lines = await linesOn(options);
    const at = lines.findIndex((line, index) => line !== reference[index]);
    expect([lines[at], lines.length]).toEqual([reference[at], reference.length]);
  }
});
