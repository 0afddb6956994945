import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { ENGINES, simulate } from '../../helpers/simulate.js';

const read = (name) => readFileSync(new URL(`../../cases/${name}`, import.meta.url), 'utf8');
const cases = readdirSync(new URL('../../cases', import.meta.url)).filter((name) => name.endsWith('.json'));
const placements = ({ jobs }) =>
  jobs.map(({ home, actual, pools, finish }) => ({ home, actual, pools, finish }));

describe.each(ENGINES)('on %s', (_name, options) => {
  test.each(cases)('every job of %s matches its expected row, to the tick', async (name) => {
    const expected = parse(read(name.replace('.json', '.expected.csv')), { columns: true, cast: true });
    expect(placements(await simulate(JSON.parse(read(name)), options))).toEqual(
      placements({ jobs: expected }),
    );
  });
});
