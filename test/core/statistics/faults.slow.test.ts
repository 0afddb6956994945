import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { numapoolJson, ROOT } from '../../helpers/cli.js';

const FAULTS = join(ROOT, 'test/faults');

test.each(readdirSync(FAULTS).filter((name) => name.startsWith('result-')))('%s', async (name) => {
  const expected = JSON.parse(readFileSync(join(FAULTS, name, 'expected.json'), 'utf8'));
  const result = await numapoolJson(['run', join(FAULTS, name, 'scenario.yaml'), '--engine', 'inline']);
  if (expected.status) expect(result.status).toBe(expected.status);
  if (expected.warning) expect(result.warnings.map(({ code }) => code)).toContain(expected.warning);
  else expect(result).toMatchObject({ status: expected.status ?? 'ok', warnings: [] });
  if (expected.meanResponseTime) {
    expect(Math.abs(result.metrics.meanResponseTime / expected.meanResponseTime - 1)).toBeLessThan(
      expected.within,
    );
  }
});
