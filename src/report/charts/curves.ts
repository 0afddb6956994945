import * as Plot from '@observablehq/plot';
import type { AxisValue, SweepPoint } from '../../study/sweep/types.js';
import type { Markup } from '../html/markup.js';
import { draw, isLogarithmic, scaleOver, WIDTH } from './draw.js';
import { fitted, type LegendEntry } from './legend.js';
import { COLOURS, SERIES_STYLES } from './palette.js';
import { formatTick, thinned } from './scales.js';
import { type ScaleKind, sweptAxis } from './swept-axis.js';

export interface CurvePoint {
  /** Null where there is none. */
  value: number | null;
  halfWidth?: number;
  status: SweepPoint['status'];
  isBest?: boolean;
}

export interface Curve {
  /** Left out of the legend if empty. */
  label: string;
  /** One for each value along the axis. A hole is a point that was not run. */
  points: readonly (CurvePoint | undefined)[];
  /** Its place in SERIES_STYLES, if not its place among the curves. */
  style?: number;
  isDashed?: boolean;
}

export interface CurveChart {
  title: string;
  along: { label: string; values: readonly AxisValue[]; scale?: ScaleKind };
  measure: string;
  /** Chosen from the values if left out. */
  measureScale?: ScaleKind;
  curves: readonly Curve[];
  /** What the curves' labels are values of. */
  legendTitle?: string;
  /** What holds for every point, such as "Load, L = 0.6". */
  conditions?: readonly string[];
  bestLabel?: string;
  /** Curves of other charts, which are to be read against the same scale. */
  sharesScaleWith?: readonly Curve[];
  /** Replaces the scale that would fit the values. */
  y?: Plot.ScaleOptions;
}

type Placed = CurvePoint & { x: number };

/** With more points than the first, a curve has a band in place of bars. Past the second, it is thinned. */
const MOST_MARKED = 40;
const MOST_DRAWN = 400;

const MARGINS = { marginLeft: 64, marginRight: 20, marginTop: 12 };
const PLOT_HEIGHT = 250;
/** Leaves room beside the plot for "log scale". */
const LONGEST_MEASURE = 220;
/** Values further apart than this factor are drawn on a logarithmic scale. */
const LOG_SPREAD = { chosen: 6, log: 1, linear: Infinity };
const MISSING = { saturated: 'triangle', failed: 'times' } as const;
const DIGIT_WIDTH = 7;
const MISSING_ROW_HEIGHT = 10;

/** A line for each curve, with intervals. Points without a value are marked in rows above the lines. */
export function drawCurves(chart: CurveChart): Markup {
  const width = WIDTH.narrow;
  const marginLeft = MARGINS.marginLeft + roomForLongTicks(chart);
  const along = sweptAxis(
    chart.along.label,
    chart.along.values,
    width - marginLeft - MARGINS.marginRight,
    chart.along.scale,
  );
  // A line between two names would suggest that something lies between them.
  const isJoined = chart.along.values.some((value) => typeof value === 'number');
  const curves = chart.curves.map(({ label, points, style, isDashed }, index) => ({
    label,
    ...SERIES_STYLES[style ?? index],
    ...(isJoined && { swatch: isDashed ? ('dashed' as const) : ('line' as const) }),
    points: points
      .flatMap((point, place) => (point ? { ...point, x: along.positions[place] } : []))
      .sort((one, other) => one.x - other.x),
  }));
  const incomplete = curves.filter(({ points }) => points.some(({ value }) => value === null));
  const all = curves.flatMap(({ points }) => points);
  const best = all.filter(({ isBest }) => isBest);
  const insetTop = 8 + MISSING_ROW_HEIGHT * incomplete.length;
  return draw({
    title: chart.title,
    key: [
      ...(chart.legendTitle ? [{ label: `${chart.legendTitle}:` }] : []),
      ...curves.filter(({ label }) => label),
      ...(best.length > 0 ? [hollow(chart.bestLabel ?? 'Best', 'circle')] : []),
      ...missingKey(all),
      ...(chart.conditions ?? []).map((label) => ({ label })),
    ],
    width,
    height: PLOT_HEIGHT + insetTop + along.margin,
    ...MARGINS,
    marginLeft,
    marginBottom: along.margin,
    x: along.scale,
    y: { ...yScale(chart), grid: true, labelOffset: marginLeft - 8, insetTop, insetBottom: 10, ...chart.y },
    marks: [
      Plot.frame({ anchor: 'bottom' }),
      Plot.frame({ anchor: 'left' }),
      curves.map((curve) => curveMarks(curve.points, curve)),
      incomplete.map(({ points, colour }, row) => missingMarks(points, colour, row)),
      Plot.dot(best, { x: 'x', y: 'value', r: 6.5, stroke: COLOURS.black, strokeWidth: 1 }),
    ],
  });
}

function hollow(label: string, symbol: Plot.SymbolName): LegendEntry {
  return { label, symbol, colour: COLOURS.black, isHollow: true };
}

function missingKey(points: readonly CurvePoint[]): LegendEntry[] {
  return Object.entries(MISSING)
    .filter(([name]) => points.some(({ value, status }) => value === null && status === name))
    .map(([name, symbol]) => hollow(name[0].toUpperCase() + name.slice(1), symbol));
}

/** Nothing that is drawn can be negative, however wide its interval. */
function lowOf({ value, halfWidth = 0 }: CurvePoint): number {
  return value === null ? Number.NaN : Math.max(value - halfWidth, 0);
}

function highOf({ value, halfWidth = 0 }: CurvePoint): number {
  return value === null ? Number.NaN : value + halfWidth;
}

/** The usual margin holds "99,999". A makespan in seconds is often longer. */
function roomForLongTicks({ curves, sharesScaleWith = curves }: CurveChart): number {
  const high = sharesScaleWith
    .flatMap(({ points }) => points)
    .reduce((most, point) => (point?.value == null ? most : Math.max(most, highOf(point))), 0);
  return high < 1e5 ? 0 : DIGIT_WIDTH * (formatTick(Math.round(high)).length - '9,999'.length);
}

function yScale(chart: CurveChart): Plot.ScaleOptions {
  const { measureScale, curves, sharesScaleWith = curves } = chart;
  const measure = fitted(chart.measure, LONGEST_MEASURE);
  const known = sharesScaleWith.flatMap(({ points }) =>
    points.flatMap((point) => (point?.value == null ? [] : point)),
  );
  if (known.length === 0) return { ...scaleOver(measure, 0, 1), ticks: [] };
  const low = known.reduce((least, point) => Math.min(least, lowOf(point)), Infinity);
  const high = known.reduce((most, point) => Math.max(most, highOf(point)), 0);
  if (low === high) return scaleOver(measure, 0, 2 * high || 1);
  const scale = scaleOver(measure, low, high, LOG_SPREAD[measureScale ?? 'chosen']);
  return { ...scale, nice: !isLogarithmic(scale) };
}

function curveMarks(points: Placed[], { colour, symbol, swatch }: LegendEntry): Plot.Markish {
  const kept = new Set(thinned(points, MOST_DRAWN));
  const drawn = points.filter((point) => kept.has(point) || point.isBest);
  const y = ({ value }: Placed): number => value ?? Number.NaN;
  const line = Plot.line(drawn, {
    x: 'x',
    y,
    stroke: colour,
    strokeDasharray: swatch === 'dashed' ? '4 3' : undefined,
  });
  const range = { x: 'x', y1: lowOf, y2: highOf };
  if (points.length > MOST_MARKED) {
    return [Plot.areaY(drawn, { ...range, fill: colour, fillOpacity: 0.2 }), line];
  }
  const withInterval = points.filter(({ halfWidth }) => halfWidth);
  const caps = [lowOf, highOf].map((end) =>
    Plot.vector(withInterval, {
      x: 'x',
      y: end,
      length: 7,
      rotate: 90,
      shape: CAP,
      stroke: colour,
      strokeWidth: 1,
    }),
  );
  return [
    Plot.ruleX(withInterval, { ...range, stroke: colour }),
    caps,
    swatch && line,
    Plot.dot(points, { x: 'x', y, fill: colour, symbol, r: 3.2 }),
  ];
}

/** The stroke that ends an interval's bar. */
const CAP: Plot.VectorShapeImplementation = {
  draw(path, length) {
    path.moveTo(0, 0);
    path.lineTo(0, -length);
  },
};

function missingMarks(points: Placed[], colour: string, row: number): Plot.Markish {
  return Object.entries(MISSING).map(([name, symbol]) =>
    Plot.dot(
      thinned(
        points.filter(({ value, status }) => value === null && status === name),
        MOST_MARKED,
      ),
      {
        x: 'x',
        frameAnchor: 'top',
        dy: MISSING_ROW_HEIGHT * row,
        symbol,
        r: 3.5,
        stroke: colour,
        strokeWidth: 1.2,
      },
    ),
  );
}
