/** Times that are written with a unit, such as `4ms` or `1h 30m`. */
import parseDuration from 'parse-duration';
import type * as z from 'zod';
import { toTicks } from '../kernel/ticks.js';
import { quote } from '../support/words.js';

/** Each `timeUnit`, and its tick. */
const TICK_OF_UNIT = { s: '1 us', ms: '1 ns', us: '1 ps' };

export type TimeUnit = keyof typeof TICK_OF_UNIT;

const AMOUNT = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const UNIT = '(?:[nuµμm]?s|(?:nano|micro|milli)?sec(?:ond)?s?|m|min(?:ute)?s?|h|hrs?|hours?|d|days?)';

/** The library passes over whatever it cannot read, so only what matches this reaches it. */
export const WRITTEN_TIME = new RegExp(String.raw`^\s*(?:${AMOUNT} ?${UNIT}\s*)+$`);

/** zod passes nothing down to a field, and its parsing is synchronous, so the unit waits here. */
let currentUnit: TimeUnit | undefined;

/** Runs a schema's parser with the unit that its times are converted to. */
export function inTimeUnit<Result>(unit: TimeUnit | undefined, parse: () => Result): Result {
  currentUnit = unit;
  try {
    return parse();
  } finally {
    currentUnit = undefined;
  }
}

/** Converts a time with a unit, and leaves any other value as it is. */
export function asUnits(value: unknown, context: z.RefinementCtx): unknown {
  if (typeof value !== 'string' || !/^\s*\.?\d[^a-zµμ]*[a-zµμ]/i.test(value)) return value;
  const refuse = (cause: string): unknown => {
    context.addIssue({ code: 'custom', message: `${quote(value)} ${cause}` });
    return value;
  };
  if (!WRITTEN_TIME.test(value)) {
    return refuse('is not a time; write a number, with one of ns, us, ms, s, min, h and d if you like');
  }
  if (!currentUnit) return refuse('has a unit, so the scenario needs timeUnit: s, ms or us');
  // Rounding undoes the error of the conversion, so that 4.1ms is the very same double as 0.0041.
  const units = Number(parseDuration(value.replace(/[µμ]/g, 'u'), currentUnit)?.toPrecision(15));
  if (units === 0 || toTicks(units) > 0) return units;
  const tick = TICK_OF_UNIT[currentUnit];
  return refuse(
    `would round to 0, since a tick is ${tick} with timeUnit: ${currentUnit}; use a finer timeUnit`,
  );
}
