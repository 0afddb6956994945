import type { ScaleOptions } from '@observablehq/plot';
import { axis } from './draw.js';

/** Values further apart than this factor get a logarithmic axis. */
const LOG_SPREAD = 10;
const FEWEST_TICKS = 3;
const MOST_TICKS = 9;

/** A short exact form for an axis: 0.005, 1,024, 1e+21. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e10)) return String(+value.toPrecision(6));
  return value.toLocaleString('en-US', { maximumSignificantDigits: 10 });
}

/** Plot's `log` scale blanks some of the tick labels that it is given. This one has its shape, and keeps them. */
export function logarithmic(least: number): ScaleOptions {
  return { type: 'symlog', constant: least / 1e6 };
}

export function isLogarithmic({ type }: ScaleOptions): boolean {
  return type === 'symlog';
}

/** An axis that covers a range of measured values, and says so if it is logarithmic. */
export function scaleOver(label: string, low: number, high: number, logSpread = LOG_SPREAD): ScaleOptions {
  const domain = [low, high];
  if (low <= 0 || high < logSpread * low) return axis(label, { domain, ticks: 6, tickFormat: formatTick });
  const round = roundNumbersIn(low, high);
  // A short range has too few of those to read a value by.
  const ticks = round.length >= FEWEST_TICKS ? round : 6;
  return axis(`${label}, log scale`, { ...logarithmic(low), domain, ticks, tickFormat: formatTick });
}

/** The finest of a few series of round numbers that does not crowd the axis. */
function roundNumbersIn(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => first + index);
  const choices = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1]].map((digits) =>
    powers
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= low && value <= high),
  );
  return choices.find(({ length }) => length <= MOST_TICKS) ?? thinned(choices[2], MOST_TICKS);
}

/** Evenly spaced items, no more than so many. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  return items.filter((_, index) => index % Math.ceil(items.length / most) === 0);
}
