/** Reads a chart as a person does: by its tick labels, its legend and where its shapes are. It knows no scale. */
import { DOMParser } from 'linkedom';
import { expect } from 'vitest';

const TOLERANCE_PIXELS = 0.1;
const NUMBER = /-?[\d.]+(?:e-?\d+)?/g;

export function parseSvg(source) {
  return new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
}

/** Where a point in an element's own coordinates lies in the picture. */
export function placeOf(element, x = 0, y = 0) {
  if (!element) return { x, y };
  const [, dx = 0, dy = 0] = /translate\(([^,]+),([^)]+)\)/.exec(element.getAttribute('transform')) ?? [];
  return placeOf(element.parentElement, x + Number(dx), y + Number(dy));
}

function numbersOf(element, ...names) {
  return names.map((name) => Number(element.getAttribute(name)));
}

/** In pixels. */
export function boxOf(rect) {
  const [x, y, width, height] = numbersOf(rect, 'x', 'y', 'width', 'height');
  const { x: left, y: top } = placeOf(rect, x, y);
  return { left, top, right: left + width, bottom: top + height };
}

function paintOf(element, name) {
  return element.closest(`[${name}]`)?.getAttribute(name);
}

function textsIn(parent, selector) {
  return [...parent.querySelectorAll(`${selector} text`)].map((text) => ({
    text: text.textContent,
    ...placeOf(text),
  }));
}

function matcher(wanted, isMatch) {
  return {
    $$typeof: Symbol.for('jest.asymmetricMatcher'),
    asymmetricMatch: isMatch,
    toAsymmetricMatcher: () => `near ${wanted}`,
  };
}

function namedAxis(ticks, side, label) {
  const read = (pixel) => ticks.find((tick) => Math.abs(tick[side] - pixel) < 1)?.text;
  return { label, read, near: String };
}

/** `read` turns a pixel into a value. `near` matches the values that are drawn where the given one would be. */
function axisOf(ticks, side, label = '') {
  const values = ticks.map(({ text }) => Number(text.replaceAll(',', '').replace('−', '-')));
  if (values.length === 1 || values.some(Number.isNaN)) return namedAxis(ticks, side, label);
  const [bend, unbend] = label.includes('log scale') ? [Math.log, Math.exp] : [Number, Number];
  const [first, last] = [ticks[0][side], ticks.at(-1)[side]];
  const slope = (last - first) / (bend(values.at(-1)) - bend(values[0]));
  const pixelOf = (value) => first + slope * (bend(value) - bend(values[0]));
  return {
    label,
    isToScale: ticks.every((tick, index) => Math.abs(pixelOf(values[index]) - tick[side]) < TOLERANCE_PIXELS),
    read: (pixel) => unbend(bend(values[0]) + (pixel - first) / slope),
    near: (value, pixels = TOLERANCE_PIXELS) =>
      matcher(value, (read) => Math.abs(pixelOf(read) - pixelOf(value)) <= pixels),
  };
}

/** Each label's colour, from the swatch before it. */
function legendOf(layer) {
  const entries = [...layer.querySelectorAll('[aria-label="text"]')].flatMap((label) => {
    const swatch = label.previousElementSibling;
    if (!swatch || swatch.getAttribute('aria-label') === 'text') return [];
    return [[label.textContent, swatch.getAttribute('stroke') ?? swatch.getAttribute('fill')]];
  });
  return Object.fromEntries(entries);
}

/** `yTicks` picks the ticks of one panel. An axis in `steps` has its numbers evenly spaced, whatever their size. */
export function readChart(source, { yTicks = () => true, steps } = {}) {
  const layers = [...parseSvg(source).querySelectorAll('svg > g')];
  const plot = layers.at(-1);
  const [x, y] = ['x', 'y'].map((side) => {
    const ticks = textsIn(plot, `[aria-label="${side}-axis tick label"]`).filter(
      side === 'y' ? yTicks : Boolean,
    );
    const label = textsIn(plot, `[aria-label="${side}-axis label"]`)[0]?.text;
    if (ticks.length === 0) return { read: Number };
    if (side === steps) return namedAxis(ticks, side, label);
    const axis = axisOf(ticks, side, label);
    expect(axis.isToScale, `the ${side} axis's ticks lie to scale`).not.toBe(false);
    return axis;
  });
  const read = (place) => [x.read(place.x), y.read(place.y)];
  const shapes = (kind, tag, describe) =>
    [...plot.querySelectorAll(`[aria-label="${kind}"] :is(${tag})`)].map((shape) => ({
      fill: paintOf(shape, 'fill'),
      stroke: paintOf(shape, 'stroke'),
      isDashed: Boolean(paintOf(shape, 'stroke-dasharray')),
      ...describe(shape),
    }));
  const outline = (path) => {
    const places = (path.getAttribute('d').match(/[ML][^MLZ]+/g) ?? []).map((step) =>
      placeOf(path, ...step.match(NUMBER).map(Number)),
    );
    return { places, points: places.map(read) };
  };
  const box = (rect) => {
    const { left, right, top, bottom } = boxOf(rect);
    const middle = (top + bottom) / 2;
    return { x: [left, right].map(x.read), y: [bottom, top].map(y.read), row: y.read(middle), top, bottom };
  };
  return {
    x,
    y,
    legend: layers.length > 1 ? legendOf(layers[0]) : {},
    texts: textsIn(plot, '[aria-label="text"]'),
    dots: shapes('dot', 'circle, path', (dot) => ({ at: read(placeOf(dot, ...numbersOf(dot, 'cx', 'cy'))) })),
    lines: shapes('line', 'path', outline),
    areas: shapes('area', 'path', outline),
    links: shapes('link', 'path', outline),
    rules: shapes('rule', 'line', (line) => ({
      ends: [1, 2].map((end) => read(placeOf(line, ...numbersOf(line, `x${end}`, `y${end}`)))),
    })),
    boxes: [...shapes('rect', 'rect', box), ...shapes('bar', 'rect', box)],
    /** Matches a point that is drawn at these values. */
    near: (along, up) => [x.near(along), y.near(up)],
  };
}

/** Checks the marks, the line and the bars in a colour against points of the form [x, y, halfWidth]. */
export function expectCurve(chart, colour, points, { isJoined = true } = {}) {
  const places = points.map(([x, y]) => chart.near(x, y));
  const bars = points.flatMap(([x, y, half]) =>
    half ? [[chart.near(x, y - half), chart.near(x, y + half)]] : [],
  );
  const own = (shapes, paint) => shapes.filter((shape) => shape[paint] === colour);
  expect(own(chart.dots, 'fill').map(({ at }) => at)).toEqual(places);
  expect(own(chart.lines, 'stroke').flatMap((line) => line.points)).toEqual(isJoined ? places : []);
  expect(own(chart.rules, 'stroke').map(({ ends }) => ends)).toEqual(bars);
}
