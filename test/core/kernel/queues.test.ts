import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EventQueue } from '../../../dist/src/core/kernel/event-queue.js';
import { toTicks } from '../../../dist/src/core/kernel/ticks.js';
import { MinTree } from '../../../dist/src/core/structures/min-tree.js';
import { Ring } from '../../../dist/src/core/structures/ring.js';

const steps = (step) => fc.array(fc.option(step, { freq: 3 }), { maxLength: 80, size: 'max' });

test('an event queue gives its items by time, and then by rank', () => {
  fc.assert(
    fc.property(steps(fc.tuple(fc.nat(5), fc.nat(5))), (pushes) => {
      const queue = new EventQueue();
      const sorted = [];
      for (const item of pushes) {
        if (item) {
          queue.push(...item, item);
          sorted.push(item);
          sorted.sort((one, other) => one[0] - other[0] || one[1] - other[1]);
        } else if (sorted.length > 0) expect(queue.pop()).toEqual(sorted.shift());
        expect(queue.nextTime).toBe(sorted[0]?.[0] ?? Infinity);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a ring keeps the order of an array as it wraps and grows', () => {
  fc.assert(
    fc.property(steps(fc.nat()), (pushes) => {
      const ring = new Ring();
      const array = [];
      for (const item of pushes) {
        if (item !== null) {
          ring.push(item);
          array.push(item);
        } else if (array.length > 0) expect(ring.shift()).toBe(array.shift());
      }
      expect(Array.from({ length: ring.length }, (_, index) => ring.at(index))).toEqual(array);
    }),
    { seed: 2, numRuns: 40 },
  );
});

test('a min tree knows its least value, at the lowest position on a tie', () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 2, Infinity)), { maxLength: 60 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), changes, (size, sets) => {
      const tree = new MinTree(size);
      const row = Array(size).fill(Infinity);
      for (const [position, value] of sets) {
        tree.set(position % size, value);
        row[position % size] = value;
        expect([tree.least, tree.leastPosition]).toEqual([Math.min(...row), row.indexOf(Math.min(...row))]);
      }
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('ticks round as Math.round does, up to the limit of time', () => {
  const halves = fc.nat().map((ticks) => (ticks + 0.5) / 1e6);
  const times = fc.oneof(halves, fc.double({ min: 0, max: 9e9, noNaN: true }), fc.constant(Infinity));
  fc.assert(
    fc.property(times, (units) => toTicks(units) === Math.round(units * 1e6)),
    { seed: 5, numRuns: 2000 },
  );
});
