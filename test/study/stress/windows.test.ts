import { expect, test } from 'vitest';
import { toTicks } from '../../../dist/src/core/kernel/ticks.js';
import { windowsOf } from '../../../dist/src/study/stress/checkers/windows.js';

test("an actor's windows that overlap or touch are one, and its clock stands still in them", () => {
  const of = windowsOf([
    { pool: 1, at: 2, for: 2, every: 10 },
    { pool: 1, at: 4, for: 1 },
    { pool: 1, at: 13, for: 10 },
    { coordinator: 1, at: 0, for: 99 },
  ]);
  const windows = of({ pool: 1 });
  const times = [33, 1, 2, 5, 12, 24];
  expect(times.map((time) => windows.firstFree(toTicks(time)))).toEqual([34, 1, 5, 5, 24, 24].map(toTicks));
  expect(times.map((time) => windows.clockAt(toTicks(time)))).toEqual([17, 1, 2, 2, 9, 9].map(toTicks));
  expect(of({ pool: 0 }).covers(toTicks(3))).toBe(false);
});
