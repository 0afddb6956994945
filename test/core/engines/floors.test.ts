import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  FloorSchedule,
  Floors,
  NO_POOL,
} from '../../../dist/src/core/engines/conservative/on-demand-reports.js';

const SEEDED = { seed: 1, numRuns: 300 };

function floorsOf(values) {
  const floors = new Floors(values.length);
  for (const [pool, floor] of values.entries()) floors.set(pool, floor);
  return floors;
}

test('a rival is the first pool that may beat the chosen one, by value and then by number', () => {
  const values = fc.array(fc.oneof(fc.nat(5), fc.constant(Infinity)), { minLength: 7, maxLength: 7 });
  const property = fc.property(values, fc.nat(6), fc.nat(5), (floors, chosen, value) => {
    const least = Math.min(...floors);
    const first = floors.indexOf(least);
    const mayWin = least < value || (least === value && first <= chosen);
    expect(floorsOf(floors).rivalOf(chosen, value)).toBe(mayWin ? first : NO_POOL);
  });
  fc.assert(property, SEEDED);
});

test('against an infinite value, every pool with a floor is a rival, and no other', () => {
  expect(floorsOf([Infinity, 900, Infinity]).rivalOf(0, Infinity)).toBe(1);
  expect(floorsOf([Infinity, Infinity]).rivalOf(0, Infinity)).toBe(NO_POOL);
});

test('the last choice would not reach a safe floor', () => {
  const property = fc.property(fc.nat(39), fc.nat(50), fc.nat(39), (chosen, value, pool) => {
    const floors = new Floors(40);
    floors.rivalOf(chosen, value);
    floors.set(pool, floors.safeFloor(pool));
    expect(floors.rivalOf(chosen, value)).toBe(NO_POOL);
  });
  fc.assert(property, SEEDED);
});

test('a floor sinks with each thread that may end, in order of time over all pools', () => {
  const schedule = new FloorSchedule(3);
  schedule.set(0, 2, Float64Array.of(40, 10));
  schedule.set(2, 1, Float64Array.of(25));
  const steps = [];
  while (schedule.nextStepAt < Infinity) {
    const time = schedule.nextStepAt;
    const pool = schedule.step();
    steps.push({ time, pool, floor: schedule.floorOf(pool) });
  }
  expect(steps).toEqual([
    { time: 10, pool: 0, floor: 1 },
    { time: 25, pool: 2, floor: 0 },
    { time: 40, pool: 0, floor: 0 },
  ]);
  expect(schedule.floorOf(1)).toBe(Infinity);
});

test('a floor never counts a thread that may have ended, however many there are', () => {
  const stops = fc.array(fc.nat(30), { minLength: 1, maxLength: 20, size: 'max' });
  const property = fc.property(stops, fc.nat(30), (times, now) => {
    const schedule = new FloorSchedule(2);
    schedule.set(0, times.length, Float64Array.from(times).sort().reverse());
    while (schedule.nextStepAt <= now) schedule.step();
    expect(schedule.floorOf(0)).toBeLessThanOrEqual(times.filter((time) => time > now).length);
  });
  fc.assert(property, SEEDED);
});

test('a pool that reports again has no floor and takes no steps', () => {
  const schedule = new FloorSchedule(1);
  schedule.set(0, 1, Float64Array.of(5));
  schedule.clear(0);
  expect([schedule.floorOf(0), schedule.nextStepAt]).toEqual([Infinity, Infinity]);
});
