import { expect, test } from 'vitest';
import { workerCount } from '../../../dist/src/core/run/simulate.js';

test.each([
  [undefined, 8, 2, 8],
  [undefined, 9, 2, 2],
  [undefined, 12, 16, 12],
  [undefined, 24, 16, 16],
  [undefined, 1000, 512, 256],
  ['pools', 24, 2, 24],
  ['pools', 1000, 2, 256],
  [3, 8, 2, 3],
  [30, 24, 2, 24],
])('asking for %s workers for %i pools on %i cores gives %i', (wanted, pools, cores, count) => {
  expect(workerCount(wanted, pools, cores)).toBe(count);
});

test.each([
  [512, 2, 16, 2],
  [512, 32, 16, 16],
  [512, 32, 2, 32],
  [8, 2, 2, 2],
])('%i pools on %i cores, in %i groups that can run apart, get %i workers', (pools, cores, groups, count) => {
  expect(workerCount(undefined, pools, cores, groups)).toBe(count);
});
