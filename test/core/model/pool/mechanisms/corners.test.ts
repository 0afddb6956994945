/** Instants in which a mechanism and something else coincide. */
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../../../../helpers/cli.js';
import { byHand, column, ENGINES, simulate } from '../../../../helpers/simulate.js';

const read = (fault, file) => parse(readFileSync(`${ROOT}test/faults/${fault}/${file}`, 'utf8'));
const faults = readdirSync(`${ROOT}test/faults`).filter((name) => name.startsWith('model-'));
const anyWhereNull = (values) => values.map((value) => value ?? expect.any(Number));

describe.each(ENGINES)('on %s', (name, engine) => {
  const options = name === 'threads' ? { workers: 1 } : engine;
  test.each(faults)('%s has its right result', async (fault) => {
    const { status = 'ok', finishes, homes, messages } = read(fault, 'expected.json');
    const result = await simulate(read(fault, 'scenario.yaml'), options);
    expect(result.status).toBe(status);
    if (finishes) expect(column(result, 'finish')).toEqual(anyWhereNull(finishes));
    if (homes) expect(column(result, 'home')).toEqual(homes);
    if (messages) expect(result.coordination.messages).toMatchObject(messages);
  });
});

describe.each(ENGINES.filter(([name]) => name !== 'threads'))('on %s', (_name, options) => {
  const finishes = async (...scenario) => column(await simulate(byHand(...scenario), options), 'finish');
  const reviewed = { dynamicParallelism: true, processControl: { interval: 20 }, timeSlice: 'none' };

  test('a review counts no dispatch of a thread that it withdraws', async () => {
    const { metrics } = await simulate(read('model-phantom-dispatch', 'scenario.yaml'), options);
    expect(metrics.switches).toBe(6);
  });

  test('a job that forks in its own pool as a review falls due is reviewed', async () => {
    // The fork is asked for at 18 and reaches the pool at 20. Three threads of 10 become two of 15.
    const settings = { workload: { initWork: 17 }, policy: reviewed, coordination: { latency: 1 } };
    expect(await finishes([2, 1], [[0, 3, 30]], settings)).toEqual([35]);
  });

  test('without latency, a job that is placed in an instant comes after its review and its slot', async () => {
    expect(await finishes([2, 1], [[20, 3, 30]], { policy: reviewed })).toEqual([40]);
    const jobs = [
      [0, 1, 30],
      [10, 1, 1],
    ];
    expect(await finishes([1], jobs, { policy: { inPool: 'gang' } })).toEqual([31, 21]);
  });

  test('a spanning gang that is released exactly as its slot begins runs in it', async () => {
    // The first phase runs from 10 to 18. The barrier's round trip ends at 20.
    const policy = { inPool: 'gang', spanning: 'unlimited', gang: { alignCost: 0 } };
    const settings = { workload: { phases: 2 }, policy, coordination: { latency: 1 } };
    expect(await finishes([1, 1], [[0, 2, 32]], settings)).toEqual([28]);
  });

  test("process control's remainder goes to the later of two equal jobs", async () => {
    // At 20 job 0 has 39 left, for one thread, and job 1 has 99 for two. At 60 that has 19 left, for three.
    const jobs = [
      [0, 3, 99],
      [1, 3, 99],
    ];
    expect(await finishes([3], jobs, { policy: reviewed })).toEqual([59, 66.333334]);
  });
});
