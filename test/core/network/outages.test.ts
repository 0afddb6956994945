import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leaveNoFreeTime, windowsBetween } from '../../../dist/src/core/network/outages.js';

const outage = fc
  .record({ at: fc.nat(20), length: fc.integer({ min: 1, max: 4 }), gap: fc.constantFrom(1, 2, 3, Infinity) })
  .map(({ at, length, gap }) => ({ at, length, every: length + gap }));

const covers = (outages, tick) =>
  outages.some(({ at, length, every }) => tick >= at && (tick - at) % every < length);
const ticks = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

test('windows are the stretches of ticks that any outage covers, and some leave no free tick', () => {
  let endless = 0;
  const property = fc.property(fc.array(outage, { maxLength: 4 }), fc.nat(30), (outages, from) => {
    // Every period divides 420.
    const isEndless = ticks(30, 450).every((tick) => covers(outages, tick));
    expect(leaveNoFreeTime(outages)).toBe(isEndless);
    if (isEndless) return void endless++;
    const windows = [...windowsBetween(outages, from, 100)];
    expect(windows.flatMap(([start, end]) => ticks(start, end))).toEqual(
      ticks(from, 100).filter((tick) => covers(outages, tick)),
    );
    expect(windows.filter(([start], index) => start === windows[index - 1]?.[1])).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(endless).toBeGreaterThan(3);
});
