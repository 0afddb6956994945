import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { ENGINES, simulate } from '../../helpers/simulate.js';

const urlOf = (name) => new URL(`../../cases/${name}`, import.meta.url);
const read = (name) => readFileSync(urlOf(name), 'utf8');
const cases = readdirSync(urlOf('')).filter((name) => name.endsWith('.json'));

describe.each(ENGINES)('on %s', (_name, options) => {
  test.each(cases)('every job of %s matches its expected row', async (name) => {
    const expected = parse(read(name.replace('.json', '.expected.csv')), { columns: true, cast: true });
    const module = urlOf(name.replace('.json', '.mjs'));
    const scenario = JSON.parse(read(name));
    const { jobs } = await simulate(scenario, {
      ...options,
      policy: existsSync(module) ? module : undefined,
    });
    // The model leaves the rounding of a fluid thread's remaining work open, within 0.001.
    const movesFluid = scenario.policy.inPool === 'fluid' && expected.some(({ moved }) => moved > 0);
    expect(jobs).toMatchObject(
      expected.map(({ home, actual, pools, moved = 0, finish }) => ({
        home,
        actual,
        pools,
        moved,
        finish: movesFluid ? expect.closeTo(finish, 3) : finish,
      })),
    );
  });
});
