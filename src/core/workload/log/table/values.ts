/** Numbers, counts and durations as spreadsheets and schedulers write them. Each gives NaN for other text. */
import type { LogOptions } from '../../../schema/log.js';
import type { Convention } from './convention.js';

export type DecimalMark = NonNullable<LogOptions['decimal']>;

/** Thousands may be set off by the other mark, a space or an apostrophe, and in India in groups of two. */
function numberPattern(decimal: string, thousands: string): RegExp {
  const separator = `[${thousands}\\s'’]`;
  const whole = `\\d+|[1-9]\\d{0,2}(?:${separator}\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}`;
  return new RegExp(`^([+−-]?)(?=[${decimal}]?\\d)(${whole})?(?:[${decimal}](\\d*))?(e[+-]?\\d{1,3})?$`, 'i');
}

const NUMBER: Record<DecimalMark, RegExp> = {
  point: numberPattern('.', ','),
  comma: numberPattern(',', '.'),
};
const PLAIN_NUMBER = /^\d{1,15}$/;
const MISSING = /^(|-|n\/?a|#n\/a|nan|nat|null|\\N|none|unknown|invalid|unlimited|partition(_limit|\+))$/i;
/** In fixed-width output, sacct cuts the seconds off a time of ten days or more. */
const CLOCK = /^(?:(\d{1,9})(?:[-+:]| days?,? ))?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?)|:?\+)$/;
const AMOUNT_AND_UNIT = /(\d[\d.,]{0,30}) ?([a-zμ]{1,12})(?:\(s\))?,? */gy;
const ISO_DURATION = /^p(\d+d)?t/;
const CPU_LIST = /^\d{1,9}(-\d{1,9})?([ ,]\d{1,9}(-\d{1,9})?)*$/;

const UNITS: [name: RegExp, seconds: number][] = [
  [/^(ns|nanoseconds?)$/, 1e-9],
  [/^(us|μs|microseconds?)$/, 1e-6],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];

export function secondsIn(unit: string): number | undefined {
  return UNITS.find(([name]) => name.test(unit))?.[1];
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function readNumber(cell: string, mark: DecimalMark): number {
  if (PLAIN_NUMBER.test(cell)) return Number(cell);
  const parts = NUMBER[mark].exec(cell);
  if (!parts) return Number.NaN;
  const [, sign, whole = '0', fraction = '', exponent = ''] = parts;
  const size = Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  if (!Number.isFinite(size)) return Number.NaN;
  return sign === '' || sign === '+' ? size : -size;
}

/**
 * Processors in `8`, in Slurm's `2.50K`, where K is 1,024, or in its resource list `cpu=8,mem=16G`, which its
 * database keeps as `1=8,2=16384`.
 */
export function readCount(cell: string, mark: DecimalMark): number {
  const count = cell.includes('=') ? (/(?:^|,)(?:cpu|1)=([\d.]+[KM]?)(?:,|$)/.exec(cell)?.[1] ?? '') : cell;
  const scaled = /^(\d{1,9}(?:\.\d+)?)([KM])$/.exec(count);
  return scaled
    ? Math.round(Number(scaled[1]) * (scaled[2] === 'K' ? 2 ** 10 : 2 ** 20))
    : readNumber(count, mark);
}

/** How many processors a list of their numbers names: `0-3 8` names 5. */
export function countListed(cell: string): number {
  if (!CPU_LIST.test(cell)) return Number.NaN;
  const ranges = cell.split(/[ ,]/).map((range) => range.split('-').map(Number));
  return ranges.reduce(
    (count, [first, last = first]) => count + (last < first ? Number.NaN : last - first + 1),
    0,
  );
}

/** Seconds in a number of the given unit, `HH:MM:SS`, `D-HH:MM:SS`, `1h 3m`, `600 second(s)` or `PT10M`. */
export function readDuration(cell: string, mark: DecimalMark, unitSeconds = 1): number {
  if (cell.includes(':')) {
    const parts = CLOCK.exec(cell);
    if (!parts) return Number.NaN;
    const [, days = '0', hours, minutes, seconds = '0'] = parts;
    return toSeconds(24 * Number(days) + Number(hours), minutes, seconds);
  }
  const number = readNumber(cell, mark);
  return Number.isNaN(number) ? readAmounts(cell, mark) : number * unitSeconds;
}

function readAmounts(cell: string, mark: DecimalMark): number {
  const text = cell.toLowerCase().replace(ISO_DURATION, '$1');
  let seconds = 0;
  let length = 0;
  for (const [part, amount, unit] of text.matchAll(AMOUNT_AND_UNIT)) {
    seconds += readNumber(amount, mark) * (secondsIn(unit) ?? Number.NaN);
    length += part.length;
  }
  return length > 0 && length === text.length ? seconds : Number.NaN;
}

export function toSeconds(hours: number, minutes: string, seconds: string): number {
  return 3600 * hours + 60 * Number(minutes) + Number(seconds.replace(',', '.'));
}

export const DECIMAL_MARK: Convention<DecimalMark> = {
  option: 'decimal',
  choices: ['point', 'comma'],
  read: readDuration,
  mayDiffer: /^[^:.,]*[.,][^:]*$/,
};
