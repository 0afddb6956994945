/** Arithmetic on records of numbers, key by key. */
import { assert } from '../structures/assert.js';

type Numbers<Keys> = { [Key in keyof Keys]: number };

export function mapNumbers<Keys>(
  record: Numbers<Keys>,
  change: (value: number, key: keyof Keys) => number,
): Numbers<Keys> {
  const changed = { ...record };
  for (const key in changed) changed[key] = change(record[key], key);
  return changed;
}

export function addUp<Keys>(records: readonly Numbers<Keys>[]): Numbers<Keys> {
  assert(records.length > 0, 'there is a record to add up');
  return mapNumbers(records[0], (_value, key) => records.reduce((sum, record) => sum + record[key], 0));
}

export function subtract<Keys>(later: Numbers<Keys>, earlier: Numbers<Keys>): Numbers<Keys> {
  return mapNumbers(later, (value, key) => value - earlier[key]);
}

/** 0 where there is nothing to divide by. */
export function ratio(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}
