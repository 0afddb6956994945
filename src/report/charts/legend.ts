/** Plot draws its legends in HTML beside a chart. A saved SVG needs them inside. */
import * as Plot from '@observablehq/plot';
import { shortened, writable } from '../html/markup.js';

export interface LegendEntry {
  label: string;
  colour?: string;
  /** An area's colour, or a line. */
  swatch?: 'box' | 'line' | 'dashed';
  /** In place of one colour, for an entry that stands for several. */
  stripes?: readonly string[];
  symbol?: Plot.SymbolName;
  isHollow?: boolean;
}

export const FONT_SIZE = 12;
const ROW_HEIGHT = 19;
const SWATCH_WIDTH = 24;
const GAP = 14;

/** No font is at hand to measure, so this guesses, a little generously, for Helvetica. */
export function textWidth(text: string): number {
  const ems = [...text].reduce((sum, character) => sum + emsOf(character), 0);
  return Math.ceil(ems * FONT_SIZE);
}

function emsOf(character: string): number {
  if (/[ ,.:;'()[\]fijlrtI]/.test(character)) return 0.33;
  if (/[%@mwMW]/.test(character) || character > '\u2e7f') return 1;
  return /[A-Z]/.test(character) ? 0.72 : 0.58;
}

/** Users' text, cut to about a width in pixels. */
export function fitted(text: string, width: number): string {
  const line = writable(text).replaceAll('\n', ' ');
  return shortened(line, Math.max(4, Math.floor(([...line].length * width) / Math.max(1, textWidth(line)))));
}

/** A plot, in pixel coordinates, of the entries in as many rows as they need. */
export function legendPlot(entries: readonly LegendEntry[], width: number, indent: number): Plot.PlotOptions {
  let left = indent;
  let rows = Math.min(1, entries.length);
  const marks = entries.map((entry) => {
    const label = fitted(entry.label, width - indent - SWATCH_WIDTH - GAP);
    const swatchWidth = entry.colour || entry.stripes ? SWATCH_WIDTH + 3 : 0;
    const entryWidth = swatchWidth + textWidth(label);
    if (left > indent && left + entryWidth > width) [left, rows] = [indent, rows + 1];
    const [x, y] = [left, (rows - 0.5) * ROW_HEIGHT];
    left += entryWidth + GAP;
    return [swatchOf(entry, x, y), Plot.text([[x + swatchWidth, y]], { text: [label], textAnchor: 'start' })];
  });
  const pixels = { type: 'identity', axis: null } as const;
  return { width, height: rows * ROW_HEIGHT, margin: 0, x: pixels, y: pixels, marks };
}

function swatchOf(
  { colour, swatch, stripes, symbol, isHollow }: LegendEntry,
  x: number,
  y: number,
): Plot.Markish {
  if (stripes) {
    const edge = (index: number): number => x + (index * SWATCH_WIDTH) / stripes.length;
    return stripes.map((fill, index) =>
      Plot.rect([fill], { x1: edge(index), x2: edge(index + 1), y1: y - 6, y2: y + 6, fill }),
    );
  }
  const ends = [
    [x, y],
    [x + SWATCH_WIDTH - 2, y],
  ];
  return [
    swatch &&
      Plot.line(ends, {
        stroke: colour,
        strokeWidth: swatch === 'box' ? 12 : 1.5,
        strokeLinecap: 'butt',
        strokeDasharray: swatch === 'dashed' ? '4 3' : undefined,
      }),
    symbol &&
      Plot.dot([[x + SWATCH_WIDTH / 2 - 1, y]], {
        symbol,
        ...(isHollow ? { stroke: colour, r: 5 } : { fill: colour, r: 3.5 }),
      }),
  ];
}
