import { expect, test } from 'vitest';
import {
  coverageOf,
  DEFAULT_EXAMPLE,
  PANEL,
  PRECISION_PANEL,
  TAIL_PANEL,
  UNMET_TAIL,
} from '../../../bench/coverage-panel.mjs';

const SEEDS = 30;

test('from light load to near saturation, at least 85% of the unwarned intervals hold the truth', async () => {
  const counts = new Map();
  for (const point of PANEL) counts.set(point, await coverageOf(point, SEEDS));
  const total = (key) => [...counts.values()].reduce((sum, own) => sum + own[key], 0);
  expect(total('held') / total('unwarned')).toBeGreaterThanOrEqual(0.85);
  // Neither warning of everything nor endless intervals would be honest.
  expect(total('held') / total('unwarned')).toBeLessThan(0.98);
  expect(total('unwarned')).toBeGreaterThan(0.6 * SEEDS * PANEL.length);
  expect(counts.get(DEFAULT_EXAMPLE).unwarned).toBeGreaterThan(0.9 * SEEDS);
});

test('a run that cannot meet its long jobs always says so', async () => {
  expect(await coverageOf(UNMET_TAIL, 5)).toEqual({ unwarned: 0, held: 0 });
});

test.each([
  ['heavy tails', TAIL_PANEL],
  ['run.precision', PRECISION_PANEL],
])('with %s, at least 85% of the intervals hold the truth', async (_name, panel) => {
  const seeds = 40;
  const total = { unwarned: 0, held: 0 };
  for (const point of panel) {
    const { unwarned, held } = await coverageOf(point, seeds);
    total.unwarned += unwarned;
    total.held += held;
  }
  expect(total.unwarned).toBeGreaterThan(0.9 * seeds * panel.length);
  expect(total.held / total.unwarned).toBeGreaterThanOrEqual(0.85);
});
