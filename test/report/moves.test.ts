import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { PALE } from '../../dist/src/report/charts/job-colours.js';
import { checkSummary } from '../../dist/src/report/check-summary.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { numapool } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { outputsOf, traceOn } from './outputs.js';

const newFolder = scratchFolders();

/** Four threads of 100 reach pool 0, of two processors, at time 1. Two leave for pool 1 at 11, and take half as long again. */
const oneMove = (policy = {}) => ({
  system: { processors: 4, poolSize: 2 },
  workload: { spread: 0, initWork: 0, finalWork: 0, jobs: [{ arrival: 0, parallelism: 4, work: 400 }] },
  policy: { spanning: 'none', minParallelism: 1, balancer: 'steal', ...policy },
  overheads: { move: 0.5 },
  coordination: { latency: 1 },
});

const noProtocol = { ...oneMove({ balancer: 'none' }), overheads: {} };

describe.each([
  ['round-robin', 100],
  ['fluid', 95],
])('two threads that move between %s pools', (inPool, workLeft) => {
  let run;
  beforeAll(async () => {
    run = await outputsOf(oneMove({ inPool }), newFolder());
  });

  test('the summary and the page give the threads, the added work and the messages', () => {
    expect(run.stdout).toMatch(/Threads moved +2.00 a job, which added 2[345]\.\d\d% to the work/);
    expect(run.stdout).toMatch(/threads 1.00,\s+thread done 2.00,\s+protocol \d/);
    expect(run.text).toMatch(/Threads moved\s*2.00 a job\s*Work added by moves\s*2[345]\./);
  });

  test('the added work is the last column of the pool that did it', () => {
    expect(Object.keys(run.pools[0]).slice(-2)).toEqual(['switches', 'move']);
    expect(run.pools.map(({ move }) => move)).toEqual([0, expect.closeTo(1 / 3, 1)]);
  });

  test('the trace has a flow for each', () => {
    const move = {
      from: 'pool 0',
      to: 'pool 1',
      at: [11, 12],
      job: 0,
      remainingWork: expect.closeTo(workLeft),
      addedWork: expect.closeTo(workLeft / 2),
    };
    expect(run.flows('move')).toMatchObject([move, move]);
    expect(run.flows('threadDone')).toMatchObject(Array(2).fill({ from: 'pool 1', to: 'pool 0', job: 0 }));
    expect(run.slices.filter(({ args }) => args.moved).map(({ process }) => process)).toContain('pool 1');
  });

  test('the timeline draws both moves, and fills both pools with a job that does not span', () => {
    const { links, x } = run.chart('timeline');
    expect(links.slice(-2).map(({ points }) => points.map(([time]) => time))).toEqual(
      Array(2).fill([x.near(11), x.near(12)]),
    );
    expect([run.processorsAt(55, PALE[0]), run.processorsAt(125, PALE[0])]).toEqual([
      [2, 2],
      [0, 2],
    ]);
    expect(run.text).toContain('2 to pool 1');
  });

  test('the job does not span in a window that opens after the move', async () => {
    const late = await outputsOf(oneMove({ inPool }), newFolder(), ['--window', '40:80']);
    expect(late.processorsAt(55, PALE[0])).toEqual([2, 2]);
  });
});

test('a run with no protocol says nothing of moves', async () => {
  const { stdout, text } = await outputsOf(noProtocol, newFolder());
  expect(stdout + text.split('Seed 1')[0] + checkSummary(await planOfData(noProtocol))).not.toMatch(
    /move|balanc(er|ing)|protocol/i,
  );
});

test.each([
  [{ move: 0.5, moveCost: 2 }, 'adds 50.0% of the work left, and a time of 2'],
  [{ spanning: 0.02 }, 'adds 2.00% of the work left for each processor of the new pool'],
  [{ move: 0 }, 'is free'],
  [{ model: 'none', move: 0.5 }, 'is free'],
])('check says that with %o a move %s', async (overheads, cost) => {
  const summary = checkSummary(await planOfData({ ...oneMove(), overheads }));
  expect(summary.replace(/\s+/g, ' ')).toContain(`steal, random partner, again every 10; a move ${cost}`);
});

test.each(['steal', 'push', 'central'])('the trace of %s is the same on every engine', async (balancer) => {
  const plan = await planOfData({
    system: { poolSize: 10 },
    policy: { balancer, spanning: 'none', minParallelism: 1 },
    coordination: { latency: 1, coordinators: 2 },
    run: { jobs: 12, warmup: 0 },
  });
  const reference = await traceOn(plan, { engine: 'sequential' });
  expect(reference).toContain('"cat":"move"');
  for (const options of [{ engine: 'inline' }, { workers: 2 }]) {
    expect((await traceOn(plan, options)) === reference).toBe(true);
  }
});

test("a sweep's table, files and page give each point's moves and messages", async () => {
  const folder = newFolder();
  const [file, out] = [join(folder, 'sweep.json'), join(folder, 'out')];
  writeFileSync(file, JSON.stringify({ ...oneMove(), sweep: { 'policy.balancer': ['none', 'steal'] } }));
  const { stdout } = await numapool(['sweep', file, '--out', out, '--workers', '1']);
  expect(stdout).toMatch(/Moved +Added/);
  for (const name of ['results.csv', 'summary.csv']) {
    const rows = parse(readFileSync(join(out, name)), { columns: true, cast: true });
    expect(rows).toMatchObject([
      { meanThreadsMoved: 0, move: 0, protocolMessagesPerJob: 0 },
      {
        meanThreadsMoved: 2,
        move: expect.closeTo(1 / 6, 1),
        threadsMessagesPerJob: 1,
        threadDoneMessagesPerJob: 2,
      },
    ]);
  }
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/Moves and messages.*Thread done/s);
});
