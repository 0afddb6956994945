import { expect, test } from 'vitest';
import { literal } from '../../../dist/src/core/support/literal.js';

const circle = [];
circle.push(circle);

test.each([
  [[{ pool: '1', threads: Number.NaN }], "[ { pool: '1', threads: NaN } ]"],
  [[...Array(10).keys()], '[ 0, 1, 2, 3, 4, 5, 6, 7, ... 2 more ]'],
  [circle, '[ [ [ ... ] ] ]'],
  [[new Map(), 1n, undefined, {}], '[ [Map], 1n, undefined, {} ]'],
])("a policy's answer is shown: %#", (value, text) => {
  expect(literal(value)).toBe(text);
});
