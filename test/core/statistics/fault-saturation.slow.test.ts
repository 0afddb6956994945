import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { longRunNote } from '../../../dist/src/core/scenario/long-run.js';
import { run, sweep } from '../../../dist/src/index.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { numapoolJson } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { byHand, NO_OVERHEADS, outcome } from '../../helpers/simulate.js';

const newFolder = scratchFolders();

/** Four pools, and a job of one thread every 2.5 units, so 3,200 take until about 8,000. */
const generated = ({ workload, policy, coordination, run, faults }) => ({
  system: { processors: 8, poolSize: 2 },
  workload: {
    load: 0.5,
    meanParallelism: 1,
    threadWork: 9,
    initWork: 1,
    finalWork: 0,
    spread: 0,
    ...workload,
  },
  policy: { inPool: 'fluid', ...policy },
  overheads: NO_OVERHEADS,
  coordination: { latency: 0.5, loadInterval: 5, ...coordination },
  run: { jobs: 3000, warmup: 200, ...run },
  ...(faults && { faults }),
});
const twoJobs = (coordination, faults = {}) =>
  byHand(
    [1, 1],
    [
      [0, 1, 10],
      [500, 1, 10],
    ],
    { workload: { initWork: 1 }, coordination: { latency: 1, loadInterval: 1, ...coordination }, faults },
  );
const pause = (at, length, more = { coordinator: 0 }) => ({ pauses: [{ at, for: length, ...more }] });
const inline = (scenario, options) => run(scenario, { engine: 'inline', ...options });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

describe('a backlog that a fault leaves is no saturation', () => {
  test.each([
    ['thousands of jobs that drain', { faults: pause(1000, 6000), run: { jobs: 8000 } }, 'recovered'],
    ['response times that rise to the end', { faults: pause(6200, 3000) }, 'not over'],
    [
      'a pool that drains for the whole run',
      {
        faults: pause(0, 6000, { pool: 0 }),
        policy: { home: 'round-robin' },
        run: { warmup: 2500, jobs: 1000 },
      },
      'no usual level',
    ],
    [
      'messages that wait to be read',
      { faults: pause(1000, 3000), coordination: { messageTime: 0.5 }, run: { jobs: 7000 } },
      'recovered',
    ],
  ])('%s', async (_name, own, status) => {
    const result = await inline(generated(own));
    expect([result.status, result.metrics.recovery[0].status]).toEqual(['ok', status]);
    expect(codesOf(result).includes('not-recovered')).toBe(status === 'not over');
  });

  test('nor is one that a long pause leaves again and again, but a few of those are too few', async () => {
    const faults = pause(500, 6000, { coordinator: 0, every: 15_000 });
    const result = await inline(generated({ faults, run: { jobs: 10_000 } }));
    expect(result.status).toBe('ok');
    expect(messagesOf(result)).toContain('a fault repeats fewer than 20 times');
  });
});

describe('saturation is still found', () => {
  test.each([
    ['before', pause(500, 300)],
    ['after', pause(7500, 300)],
  ])('by its symptoms alone, with a fault %s most of them', async (_when, faults) => {
    const result = await inline(generated({ faults }), { policy: { home: () => 2 } });
    expect(result.status).toBe('saturated');
    expect(messagesOf(result)).toContain('pool 2 was always busy');
  });

  const often = (actor) => pause(0, 6, { ...actor, every: 10 });
  test.each([
    [{ faults: often({ pool: 1 }), policy: { home: 'round-robin' } }, 'pool 1 is offered 125%'],
    [{ faults: often({ pool: 1 }), workload: { load: 0.9 } }, 'leave at most 0.85'],
  ])('where pauses take the capacity that was needed: %#', async (own, message) => {
    const result = await inline(generated(own));
    expect(result.status).toBe('saturated');
    expect(messagesOf(result)).toContain(message);
  });

  test("where pauses take the time that a coordinator's decisions need", async () => {
    const scenario = generated({ faults: often({ coordinator: 0 }), coordination: { decisionTime: 0.75 } });
    const { earlyStop } = await inline(scenario);
    expect(earlyStop).toMatchObject({ cause: 'coordinator', offeredLoad: expect.closeTo(1.5) });
  });
});

describe('a coordinator that cannot read its messages', () => {
  test.each([
    // Four reports in 5 units, and two fork requests.
    [{ messageTime: 1 }, {}, '120%'],
    [{ messageTime: 0.8 }, {}, null],
    [{ messageTime: 1 }, { loss: 0.5 }, null],
    [{ messageTime: 0.5 }, pause(0, 5, { coordinator: 0, every: 10 }), '120%'],
    [{ messageTime: 1, coordinators: 2, structure: 'partitioned' }, {}, null],
    [{ messageTime: 1.1, coordinators: 2 }, {}, '110%'],
    // Three answers before each of two decisions.
    [{ messageTime: 0.5, information: 'probes', probes: 3, loadInterval: 0 }, {}, '140%'],
  ])('is foretold only where the scenario proves it: %j, %j', async (coordination, faults, load) => {
    const plan = await planOfData(generated({ coordination, faults }));
    expect(/coordinator 0 would need at least (\S+)/.exec(messagesOf(plan))?.[1] ?? null).toBe(load);
  });

  test('stops the run before its messages fill the memory, however fast they come', async () => {
    const result = await inline(generated({ coordination: { messageTime: 1, loadInterval: 0.0001 } }));
    expect([result.earlyStop.cause, ...codesOf(result)]).toEqual(['reading', 'overload']);
    expect(result.coordination.messages.total).toBeLessThan(200_000);
  });

  test('is found early and named where only the run can show it, on every engine', async () => {
    const scenario = generated({
      coordination: { messageTime: 1.5, information: 'tokens', loadInterval: 0 },
      run: { jobs: 1_000_000 },
    });
    expect(codesOf(await planOfData(scenario))).not.toContain('overload');
    const result = await inline(scenario);
    expect(result.earlyStop.cause).toBe('reading');
    expect(result.earlyStop.jobsArrived).toBeLessThan(10_000);
    expect(messagesOf(result)).toContain('coordinator 0 got messages faster than it could read them');
    for (const options of [{ engine: 'sequential' }, { workers: 2 }])
      expect(outcome(await run(scenario, options))).toEqual(outcome(result));
  });

  test('lets a list end if it can, and otherwise stops it', async () => {
    const slow = await inline(twoJobs({ messageTime: 2 }));
    expect([slow.status, ...codesOf(slow)]).toEqual(['ok', 'overload']);
    const hopeless = await inline(twoJobs({ messageTime: 5000 }));
    expect([hopeless.status, hopeless.earlyStop.cause]).toEqual(['saturated', 'reading']);
    expect(hopeless.coordination.messages.total).toBeLessThan(600_000);
  });

  test('stops a list within a heap of 200 MB', async () => {
    const file = join(newFolder(), 'flood.json');
    writeFileSync(file, JSON.stringify(twoJobs({ messageTime: 5000 })));
    const env = { NODE_OPTIONS: '--max-old-space-size=200' };
    expect((await numapoolJson(['run', file], { env })).earlyStop.cause).toBe('reading');
  });

  test.each([
    [twoJobs({ messageTime: 0.1 }, pause(5, 1e6)), '2,000,000 unread load reports'],
    [generated({ faults: pause(5, 1e7) }), '4,000,000 jobs'],
  ])('is refused if a pause would leave it too much: %#', async (scenario, what) => {
    await expect(planOfData(scenario)).rejects.toThrow(`faults.pauses[0].for: about ${what} would wait`);
  });
});

describe('what a fault that happens once does to the figures', () => {
  test.each([
    [pause(3000, 500), ['one-off-fault']],
    [pause(0, 1, { coordinator: 0, every: 100 }), []],
    [pause(10, 10), ['unused-fault']],
    [pause(9000, 10), ['unused-fault']],
    [pause(9000, 10, { pool: 0, every: 100 }), ['unused-fault']],
  ])('is said by the plan and by the run, and no more: %j', async (faults, codes) => {
    const scenario = generated({ faults });
    expect(codesOf(await planOfData(scenario))).toEqual(codes);
    expect(codesOf(await inline(scenario))).toEqual(codes);
  });

  test('a run corrects the forecast of its end', async () => {
    const scenario = twoJobs({ messageTime: 1 }, pause(700, 10));
    expect(messagesOf(await planOfData(scenario))).toContain(
      "faults.pauses[0] would begin after the run's end",
    );
    expect(codesOf(await inline(scenario))).not.toContain('unused-fault');
  });

  test('a fault that was meant to last for ever is noted', async () => {
    expect(longRunNote(await planOfData(generated({ faults: pause(100, 1e8, { pool: 0 }) })))).toContain(
      'a fault',
    );
  });

  test('a sweep says it of each point', async () => {
    const axes = { 'faults.pauses[0].at': [3000, 9000] };
    const { points } = await sweep({ ...generated({ faults: pause(0, 500) }), sweep: axes }, { workers: 1 });
    expect(points.map(codesOf)).toEqual([['one-off-fault'], ['unused-fault']]);
  });

  test('run.precision adds replications, since a longer run would dilute the fault', async () => {
    const own = { faults: pause(1500, 100), run: { jobs: 1200, precision: 0.06 } };
    const { scenario, metrics } = await inline(generated(own));
    expect(scenario.run.jobs).toBe(1200);
    expect(metrics.replications.length).toBeGreaterThan(5);
    expect(metrics.responseTimeInterval.halfWidth).toBeLessThan(0.06 * metrics.meanResponseTime);
  });
});
