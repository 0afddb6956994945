/** The axes of the curve: pool size on a log scale, and time on one too where the means lie far apart. */
import type { CurvePoint } from './curve.js';

export const PLOT = { width: 300, height: 160, left: 48, right: 288, top: 16, bottom: 140 };

interface Tick {
  value: number;
  label: string;
}

export interface Scales {
  x(size: number): number;
  y(time: number): number;
  xTicks: Tick[];
  yTicks: Tick[];
}

const LEAST_TICK_DISTANCE = { x: 27, y: 22 };
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export function meansOf(points: CurvePoint[]): { meanSize: number; mean: number; halfWidth: number }[] {
  return points.flatMap(({ meanSize, result }) =>
    typeof result === 'object' ? { meanSize, ...result } : [],
  );
}

function scale(from: number, to: number, start: number, end: number, shape = (value: number) => value) {
  const span = shape(to) - shape(from);
  return (value: number): number => {
    const part = span > 0 ? (shape(Math.max(from, value)) - shape(from)) / span : 0.5;
    return start + part * (end - start);
  };
}

/** Drops each value that would stand too close to the one before. */
function ticksAt(values: number[], position: (value: number) => number, distance: number): Tick[] {
  const ticks: Tick[] = [];
  for (const value of values) {
    const last = ticks.at(-1);
    if (!last || Math.abs(position(value) - position(last.value)) >= distance)
      ticks.push({ value, label: compact.format(value) });
  }
  return ticks;
}

/** 1, 2 and 5 times each power of ten, from the one below a value on. */
function roundValues(from: number, decades: number): number[] {
  const first = Math.floor(Math.log10(from));
  return Array.from(
    { length: 3 * decades },
    (_, index) => [1, 2, 5][index % 3] * 10 ** (first + Math.floor(index / 3)),
  );
}

export function scalesFor(points: CurvePoint[]): Scales {
  const sizes = points.map(({ meanSize }) => meanSize).sort((one, other) => other - one);
  const x = scale(sizes.at(-1) ?? 1, sizes[0], PLOT.left, PLOT.right, Math.log);
  const xTicks = ticksAt(sizes, x, LEAST_TICK_DISTANCE.x);
  const means = meansOf(points);
  if (means.length === 0) return { x, y: () => PLOT.bottom, xTicks, yTicks: [] };

  const low = 0.95 * Math.min(...means.map(({ mean, halfWidth }) => Math.max(mean / 2, mean - halfWidth)));
  const high = 1.02 * Math.max(...means.map(({ mean, halfWidth }) => mean + halfWidth));
  const isWide = high > 8 * low;
  const y = scale(low, high, PLOT.bottom, PLOT.top, isWide ? Math.log : undefined);
  const step = roundValues((high - low) / 5, 2).find((own) => own >= (high - low) / 5) as number;
  const candidates = isWide
    ? roundValues(low, 12)
    : Array.from({ length: 6 }, (_, index) => (Math.ceil(low / step) + index) * step);
  return {
    x,
    y,
    xTicks,
    yTicks: ticksAt(
      candidates.filter((own) => own >= low && own <= high),
      y,
      LEAST_TICK_DISTANCE.y,
    ),
  };
}
