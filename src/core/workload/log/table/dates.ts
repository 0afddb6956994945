/** Dates as spreadsheets and schedulers write them. */
import type { LogOptions } from '../../../schema/log.js';
import type { Convention } from './convention.js';
import { toSeconds } from './values.js';
import { hoursEastOf } from './zones.js';

export type DateOrder = NonNullable<LogOptions['dateOrder']>;

const DATE = /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:(?:[T_-]|,?\s+)(\S.*))?$/;
const COMPACT = /^((?:19[7-9]|20\d)\d)(\d\d)(\d\d)(?:[T _-]?(\d\d):?(\d\d)?:?(\d\d)?\.?(\d+)?(\D.*)?)?$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i;
/** C's ctime, and the date command. LSF adds a letter to a finish time. */
const YEAR_LAST = /^([a-z]{3}) +(\d\d?) +(\d\d?:.*?) +(\d{4})(?: [ELX])?$/i;
const NAMED_MONTH = /^(?:(\d\d?)[ -]([a-z]{3,9})|([a-z]{3,9}) +(\d\d?),?)[ -](\d{4}|\d\d)\b(?!:)/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY = new RegExp(
  String.raw`^(\d\d?):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s?(?:([ap]m)\b)?\s?([a-z]{1,5})?` +
    String.raw`(?:\s?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?(?: [a-z]{3,5}| \([a-z ]+\))?)?$`,
  'i',
);
const SECONDS_A_DAY = 86_400;

/** Hears of a date's zone, which is empty if the date has none or gives its offset. */
type OnZone = (zone: string) => void;

/** Seconds since 1970, or NaN. A time without a zone is taken as UTC, so that results do not depend on the host. */
export function readDate(cell: string, order: DateOrder, onZone?: OnZone): number {
  const parts = DATE.exec(cell) ?? DATE.exec(withSeparators(cell) ?? withMonthNumber(cell));
  if (!parts) return Number.NaN;
  const [first, second, third] = parts.slice(1, 4).map(Number);
  const yearLast = order === 'day-first' ? [third, second, first] : [third, first, second];
  const [year, month, day] = parts[1].length === 4 ? [first, second, third] : yearLast;
  const midnight = new Date(Date.UTC(fullYear(year), month - 1, day));
  if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return Number.NaN;
  return midnight.getTime() / 1000 + readTimeOfDay(parts[4] ?? '0:00', onZone);
}

/** Whether most cells are dates such as 20240131100000, which would otherwise pass for seconds. */
export function areCompactDates(cells: string[]): boolean {
  const sample = cells.slice(0, 1000).filter((cell) => /^[\d.]+$/.test(cell));
  const isDate = (cell: string): boolean =>
    /^(\d{8}|\d{10}|\d{12}|\d{14}(\.\d+|\d{3})?)$/.test(cell) && readDate(cell, 'day-first') > 0;
  return sample.filter(isDate).length > sample.length / 2;
}

/** Whether a cell is a date such as "Mar 3 08:00", whose place among the others cannot be known. */
export function lacksYear(cell: string): boolean {
  return /^([a-z]{3} +\d\d?|\d\d?\/\d\d?)[ -]+\d\d?:\d\d(:\d\d)?( [ELX])?$/i.test(cell.replace(WEEKDAY, ''));
}

/** Rewrites 20240102T1030 as 2024-01-02 10:30. */
function withSeparators(cell: string): string | undefined {
  const parts = COMPACT.exec(cell);
  if (!parts) return undefined;
  const [, year, month, day, hours = '0', minutes = '00', seconds = '00', fraction = '0', zone = ''] = parts;
  return `${year}-${month}-${day} ${hours}:${minutes}:${seconds}.${fraction}${zone}`;
}

/** Rewrites "2 Jan 2024", "January 2, 2024" and "Tue Jan 2 10:30:00 2024" to begin with 2024-1-2. */
function withMonthNumber(cell: string): string {
  const text = cell.replace(WEEKDAY, '').replace(YEAR_LAST, '$1 $2 $4 $3');
  const parts = NAMED_MONTH.exec(text);
  if (!parts) return text;
  const month = MONTHS.indexOf((parts[2] ?? parts[3]).slice(0, 3).toLowerCase()) + 1;
  return `${fullYear(Number(parts[5]))}-${month}-${parts[1] ?? parts[4]}${text.slice(parts[0].length)}`;
}

function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}

function readTimeOfDay(text: string, onZone?: OnZone): number {
  const parts = TIME_OF_DAY.exec(text);
  if (!parts) return Number.NaN;
  const [, hours, minutes, seconds = '0', half, name = '', sign, offsetHours = '0', offsetMinutes = '0'] =
    parts;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const time = toSeconds(hour, minutes, seconds);
  if (time > SECONDS_A_DAY || (half && Number(hours) > 12)) return Number.NaN;
  // An offset is from Greenwich, whatever name stands beside it.
  const zone = sign ? '' : name;
  const east = toSeconds(zone ? hoursEastOf(zone) : Number(offsetHours), offsetMinutes, '0');
  if (!Number.isNaN(east)) onZone?.(zone);
  return sign === '-' ? time + east : time - east;
}

export const DATE_ORDER: Convention<DateOrder> = {
  option: 'dateOrder',
  choices: ['day-first', 'month-first'],
  read: readDate,
  mayDiffer: /^\d\d?[-/.]\d\d?[-/.]/,
};
