/** Field types that also accept values as people type them: `60%`, `"10"`, `4ms`, `None`, `Yes`. */
import * as z from 'zod';
import { MAX_TIME, TICKS_PER_UNIT } from '../kernel/ticks.js';
import { eitherOf } from '../support/words.js';
import { asUnits } from './written-time.js';

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?\s*(%?)$/i;
const SWITCHES = new Map(
  Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }),
);

function asNumber(value: unknown): unknown {
  const parts = typeof value === 'string' ? NUMBER.exec(value.trim()) : null;
  if (!parts) return value;
  // Moving the exponent, where dividing would round, makes 0.7% the very same double as 0.007.
  return Number(`${parts[1]}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`);
}

export function isPercentage(value: unknown): boolean {
  return typeof value === 'string' && value.trimEnd().endsWith('%');
}

function asWord(value: unknown): unknown {
  return typeof value === 'string' ? value.trim().toLowerCase() : value;
}

export function number(min: number, max: number): z.ZodType<number> {
  return z.preprocess(asNumber, z.number().min(min).max(max));
}

export function positive(max: number): z.ZodType<number> {
  return z.preprocess(asNumber, z.number().positive().max(max));
}

export function whole(min: number, max: number): z.ZodType<number> {
  return z.preprocess(asNumber, z.number().min(min).max(max).int());
}

/** A time in units, which may be written as `4ms`. */
export function time(min: number, max: number): z.ZodType<number> {
  const units = z.number().min(min).max(max).meta({ isTime: true });
  return z.preprocess((value, context) => asUnits(asNumber(value), context), units);
}

export function duration(): z.ZodType<number> {
  return time(0, MAX_TIME);
}

/** A time of at least one tick. */
export function period(): z.ZodType<number> {
  return time(1 / TICKS_PER_UNIT, MAX_TIME);
}

export function word<const Word extends string>(...words: [Word, ...Word[]]): z.ZodType<Word> {
  return z.preprocess(asWord, z.enum(words));
}

export function numberOrWord<const Word extends string>(
  numeric: z.ZodType<number>,
  ...words: [Word, ...Word[]]
): z.ZodType<number | Word> {
  return z.union([numeric, word(...words)], { error: `expected ${eitherOf(['a number', ...words])}` });
}

export function flag(): z.ZodType<boolean> {
  return z.preprocess((value) => SWITCHES.get(String(asWord(value))) ?? value, z.boolean());
}

/** Text, which YAML may have read as a number: `name: 2024`. */
export function text(maxLength = 200): z.ZodType<string> {
  return z.preprocess(
    (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
    z.string().min(1).max(maxLength),
  );
}

export function filePath(): z.ZodType<string> {
  return text(4096);
}

/** A group of keys that may be left out, or left empty, to get its defaults. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z.preprocess((value) => value ?? {}, z.strictObject(shape)).prefault({});
}
