import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { Markup, markup } from '../html/markup.js';
import { FONT_SIZE, fitted, type LegendEntry, legendPlot, textWidth } from './legend.js';
import { COLOURS } from './palette.js';
import { formatTick, isWide, logTicks } from './scales.js';

/** A narrow chart can be read on a phone or in a column of a paper. A page enlarges it where there is room. */
export const WIDTH = { narrow: 440, wide: 1120 } as const;

const TITLE_HEIGHT = 28;
const INDENT = 8;
const FEWEST_TICKS = 3;

interface Chart extends Plot.PlotOptions {
  title: string;
  width: number;
  height: number;
  key?: readonly LegendEntry[];
}

/** An SVG that stands alone: it has its title, its legend and a white background, and needs no style sheet. */
export function draw({ title, key = [], ...plot }: Chart): Markup {
  const { width } = plot;
  const legend = legendPlot(key, width, INDENT);
  const plotTop = TITLE_HEIGHT + (legend.height ?? 0);
  const height = plotTop + plot.height + INDENT;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" color="${COLOURS.black}" fill="currentColor" text-anchor="middle">
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="${INDENT}" y="18" text-anchor="start" font-size="14" font-weight="bold">${fitted(title, 0.88 * width)}</text>
${key.length > 0 && layer(legend, TITLE_HEIGHT)}
${layer(plot, plotTop)}
</svg>`;
}

/** Room for tick labels, with the axis's label centred beyond them. */
export function axis(label: string, options: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return { label: fitted(label, 390), labelAnchor: 'center', labelArrow: 'none', ...options };
}

/** Plot's `log` scale blanks some of the tick labels that it is given. This one has its shape, and keeps them. */
export function logarithmic(least: number): Plot.ScaleOptions {
  return { type: 'symlog', constant: least / 1e6 };
}

export function isLogarithmic({ type }: Plot.ScaleOptions): boolean {
  return type === 'symlog';
}

/** An axis that covers a range of measured values, and says so if it is logarithmic. */
export function scaleOver(label: string, low: number, high: number, logSpread?: number): Plot.ScaleOptions {
  const domain = [low, high];
  if (!isWide(low, high, logSpread)) return axis(label, { domain, ticks: 6, tickFormat: formatTick });
  const round = logTicks(low, high);
  // A short range has too few of those to read a value by.
  const ticks = round.length >= FEWEST_TICKS ? round : 6;
  return axis(`${label}, log scale`, { ...logarithmic(low), domain, ticks, tickFormat: formatTick });
}

function layer(options: Plot.PlotOptions, top: number): Markup {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({ ...options, document });
  svg.querySelector('style')?.remove();
  thinTickLabels(svg);
  for (const element of svg.querySelectorAll('*')) roundCoordinates(element);
  // Plot's labels, such as "rule" and "dot", tell a screen reader nothing.
  return markup`<g transform="translate(0,${top})" aria-hidden="true">${new Markup(svg.innerHTML)}</g>`;
}

/** Plot does not measure text. Where level labels would collide, every second or third is kept. */
function thinTickLabels(svg: Element): void {
  const labels = [...svg.querySelectorAll('[aria-label="x-axis tick label"] text')].flatMap((text) => {
    const place = /^translate\(([^,]+),[^)]+\)$/.exec(text.getAttribute('transform') ?? '');
    return place ? { text, x: Number(place[1]), reach: textWidth(text.textContent ?? '') / 2 } : [];
  });
  const collide = (kept: typeof labels): boolean =>
    kept.slice(1).some(({ x, reach }, index) => x - reach < kept[index].x + kept[index].reach);
  let step = 1;
  while (collide(labels.filter((_, index) => index % step === 0))) step++;
  for (const [index, { text }] of labels.entries()) if (index % step > 0) text.remove();
}

const COORDINATES = ['x', 'y', 'x1', 'x2', 'y1', 'y2', 'cx', 'cy', 'width', 'height', 'transform', 'd'];

/** Digits past a hundredth of a pixel would double a timeline's size. */
function roundCoordinates(element: Element): void {
  for (const name of COORDINATES) {
    const value = element.getAttribute(name);
    const rounded = value?.replace(/\d+\.\d{3,}(e-\d+)?/g, (digits) => String(+Number(digits).toFixed(2)));
    if (rounded && rounded !== value) element.setAttribute(name, rounded);
  }
}
