import type { ScaleOptions } from '@observablehq/plot';
import type { AxisValue } from '../../study/sweep/types.js';
import { axis, logarithmic } from './draw.js';
import { fitted, textWidth } from './legend.js';
import { formatTick, isWide, scaleOf, spacedOut, thinned } from './scales.js';

/** Swept values further apart than this factor, and closer at the low end, get a logarithmic axis. */
const LOG_SPREAD = 20;
const MOST_OWN_TICKS = 12;
/** In pixels. A longer tilted label would leave the chart on the left. */
const LONGEST_LABEL = { tilted: 100, upright: 200 };
/** How far a level label may reach into the margin. */
const OVERHANG = 16;

export type ScaleKind = 'linear' | 'log';

export interface SweptAxis {
  scale: ScaleOptions;
  /** Each value's place on the scale. */
  positions: number[];
  /** In pixels, for the tick labels and the axis's own. */
  margin: number;
}

export function formatValue(value: AxisValue): string {
  if (value === null) return 'default';
  return typeof value === 'number' ? formatTick(value) : String(value);
}

/** Numbers lie to scale. Anything else, or a mixture, is evenly spaced in the order given. */
export function sweptAxis(
  label: string,
  values: readonly AxisValue[],
  width: number,
  kind?: ScaleKind,
): SweptAxis {
  const numbers = values.filter((value) => typeof value === 'number');
  return numbers.length === values.length && new Set(numbers).size > 1
    ? toScale(label, numbers, width, kind)
    : evenlySpaced(label, values.map(formatValue), width);
}

function toScale(label: string, positions: number[], width: number, kind?: ScaleKind): SweptAxis {
  const sorted = positions.toSorted((one, other) => one - other);
  const [low, middle, high] = [0, (sorted.length - 1) >> 1, sorted.length - 1].map((index) => sorted[index]);
  const isLog = kind ? kind === 'log' && low > 0 : isWide(low, high, LOG_SPREAD) && middle <= high / 4;
  const pixelOf = scaleOf([low, high], [0, width], isLog);
  const ownTicks = spacedOut(sorted, pixelOf, (value) => textWidth(formatTick(value)) + 6);
  const scale = axis(isLog ? `${fitted(label, 0.85 * width)} (log scale)` : label, {
    ...(isLog ? logarithmic(low) : { type: 'linear' }),
    domain: [low, high],
    inset: 14,
    ticks: isLog || sorted.length <= MOST_OWN_TICKS ? ownTicks : 8,
    tickFormat: formatTick,
  });
  return { scale, positions, margin: 42 };
}

function evenlySpaced(label: string, names: string[], width: number): SweptAxis {
  const positions = [...names.keys()];
  const ticks = thinned(positions, 2 * MOST_OWN_TICKS);
  const widths = ticks.map((index) => textWidth(names[index]));
  const widest = Math.max(...widths);
  const room = width / ticks.length;
  const isLevel =
    widest <= room + 2 * OVERHANG && widths.slice(1).every((own, at) => (own + widths[at]) / 2 + 4 <= room);
  const degrees = isLevel ? 0 : widest <= LONGEST_LABEL.tilted ? 50 : 90;
  const scale = axis(label, {
    type: 'linear',
    domain: [-0.5, names.length - 0.5],
    ticks,
    tickFormat: (index: number) => fitted(names[index], isLevel ? widest : LONGEST_LABEL.upright),
    tickRotate: -degrees,
  });
  const depth = Math.min(widest, LONGEST_LABEL.upright) * Math.sin((degrees * Math.PI) / 180);
  return { scale, positions, margin: Math.max(42, Math.round(36 + depth)) };
}
