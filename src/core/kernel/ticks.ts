export const TICKS_PER_UNIT = 1_000_000;

/** The latest time, in units. Doubles hold whole ticks exactly up to 2^53, about 9.007e9 units. */
export const MAX_TIME = 9e9;
export const MAX_TICKS = MAX_TIME * TICKS_PER_UNIT;

export function toTicks(units: number): number {
  const ticks = units * TICKS_PER_UNIT;
  const whole = Math.floor(ticks);
  // Math.round, without its branch, which the CPU could not predict.
  return whole + +(ticks - whole >= 0.5);
}

export function toUnits(ticks: number): number {
  return ticks / TICKS_PER_UNIT;
}

/** The first multiple of the period that is not before the time. */
export function nextMultiple(ticks: number, periodTicks: number): number {
  return Math.ceil(ticks / periodTicks) * periodTicks;
}
