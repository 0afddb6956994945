import { decimalExponent } from '../kernel/math.js';

const MOST_DECIMALS = 9;

/** A number with thousands separators and a fixed count of decimals, the same in every locale. */
export function formatNumber(value: number, decimals = 0): string {
  const [whole, fraction] = value.toFixed(decimals).split('.');
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, ',');
  return fraction ? `${grouped}.${fraction}` : grouped;
}

export function formatPercent(fraction: number, decimals = 1): string {
  return `${formatNumber(100 * fraction, decimals)}%`;
}

/** "1 pool", "2,048 pools". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** "a, b or c". */
export function eitherOf(choices: readonly unknown[]): string {
  return listed(choices, 'or');
}

/** "a, b and c". */
export function allOf(items: readonly unknown[]): string {
  return listed(items, 'and');
}

function listed(items: readonly unknown[], conjunction: string): string {
  return items.length > 1
    ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`
    : items.join('');
}

/** Users' text without the control characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

/** A short, single-line quotation of users' text for a message. */
export function quote(text: string): string {
  return `"${shortened(text)}"`;
}

export function shortened(text: string): string {
  return printable(text.length > 40 ? `${text.slice(0, 40)}...` : text).replaceAll('\n', ' ');
}

/** The decimals that show an interval's half-width to two significant digits. */
function decimalsFor(halfWidth: number): number {
  if (!(halfWidth > 0)) return 0;
  return Math.min(MOST_DECIMALS, Math.max(0, 1 - decimalExponent(Number(halfWidth.toPrecision(2)))));
}

/** "194.2 ± 1.3", "1.4213 ± 0.0052". With no interval, or one of no width, the mean has four significant digits. */
export function formatEstimate(mean: number, halfWidth?: number | null): string {
  const decimals = decimalsFor(halfWidth || Math.abs(mean) / 100);
  const shown = formatNumber(mean, decimals);
  return typeof halfWidth === 'number' ? `${shown} ± ${formatNumber(halfWidth, decimals)}` : shown;
}

/** A value that the user gave, with all its digits: 0.07 is "7%", and not 7.000000000000001%. */
export function exactPercent(part: number): string {
  return `${Number((100 * part).toPrecision(12))}%`;
}

/** A scenario key such as `faults.loss` keeps its spelling. */
export function capitalised(text: string): string {
  return /^\w+\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
