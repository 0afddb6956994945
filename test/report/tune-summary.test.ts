import { expect, test } from 'vitest';
import { formatRelative } from '../../dist/src/report/tune-report/labels.js';
import { tuneMessages } from '../../dist/src/report/tune-summary.js';

test('messages that do not fit the screen are counted, and every warning keeps its code', () => {
  const long = 'word '.repeat(20);
  const warnings = ['too-short', 'overload'].map((code) => ({ code, message: long }));
  const messagesIn = (lines) => tuneMessages({ warnings, notes: [long] }, lines);
  expect(messagesIn(6)).toHaveLength(3);
  expect(messagesIn(5).at(-1)).toBe('note: the report has 1 more message');
  expect(messagesIn(3).at(-1)).toBe('warning (overload): the report has 2 more messages');
});

test('a gain that its interval swamps gets no figure', () => {
  expect(formatRelative({ gain: -0.56, halfWidth: 1.07 })).toBe('too uncertain to tell');
  expect(formatRelative({ gain: -0.01, halfWidth: 0.05 })).toBe('-1.0% ± 5.0%');
  expect(formatRelative({ gain: 0.47, halfWidth: 0.26 })).toBe('47.0% ± 26.0%');
});
