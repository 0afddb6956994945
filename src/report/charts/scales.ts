/** The arithmetic of axes, for the reports and the lab. It needs no Plot, which the lab's page has no room for. */

type Range = readonly [number, number];
export type Scale = (value: number) => number;

/** Values further apart than this factor get a logarithmic axis. */
const LOG_SPREAD = 10;
const MOST_TICKS = 9;

/** A short exact form for an axis: 0.005, 1,024, 1e+21. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e10)) return String(+value.toPrecision(6));
  return value.toLocaleString('en-US', { maximumSignificantDigits: 10 });
}

/** Whether a range of measured values needs a logarithmic axis. */
export function isWide(low: number, high: number, logSpread = LOG_SPREAD): boolean {
  return low > 0 && high >= logSpread * low;
}

/** Maps a range of values to a range of pixels. A range of one value maps to the middle. */
export function scaleOf([low, high]: Range, [start, end]: Range, isLog: boolean): Scale {
  const place = isLog ? Math.log : Number;
  const span = place(high) - place(low);
  return (value) =>
    start + (end - start) * (span > 0 ? (place(Math.max(low, value)) - place(low)) / span : 0.5);
}

/** Drops each value whose label would touch the one before. `sizeOf` is a label's extent along the axis, in pixels. */
export function spacedOut(
  values: readonly number[],
  scale: Scale,
  sizeOf: (value: number) => number,
): number[] {
  const kept: number[] = [];
  for (const value of values) {
    const last = kept.at(-1);
    if (last === undefined || Math.abs(scale(value) - scale(last)) >= (sizeOf(value) + sizeOf(last)) / 2)
      kept.push(value);
  }
  return kept;
}

/** Ticks for a linear axis, in no more than so many steps of 1, 2 or 5 times a power of ten. */
export function linearTicks(low: number, high: number, most: number): number[] {
  const least = (high - low) / most;
  const steps = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least)));
  const step = steps.find((own) => own >= least) ?? least;
  const ticks = Array.from({ length: most + 1 }, (_, index) => (Math.ceil(low / step) + index) * step);
  return ticks.filter((tick) => tick <= high);
}

/** Ticks for a logarithmic axis: the finest of a few series of round numbers that does not crowd it. */
export function logTicks(low: number, high: number): number[] {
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
