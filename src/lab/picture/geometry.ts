/** In CSS pixels. */
export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Point, Size {}

export function contains({ x, y, width, height }: Box, point: Point): boolean {
  return point.x >= x && point.x < x + width && point.y >= y && point.y < y + height;
}

export function inset({ x, y, width, height }: Box, by: number): Box {
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

export const topOf = ({ x, y, width }: Box): Point => ({ x: x + width / 2, y });
export const bottomOf = (box: Box): Point => ({ ...topOf(box), y: box.y + box.height });
export const centreOf = (box: Box): Point => ({ ...topOf(box), y: box.y + box.height / 2 });

const CURVE_POINTS = 20;

/** A curve that is nearly upright at both its ends. */
export function curveBetween(from: Point, to: Point): Point[] {
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const t = index / CURVE_POINTS;
    const across = t * t * (3 - 2 * t);
    const down = t * (1.8 + t * (1.6 * t - 2.4));
    return { x: from.x + across * (to.x - from.x), y: from.y + down * (to.y - from.y) };
  });
}

/** The height of an arc, as a part of its length and at most in pixels. The way back is flatter. */
const BOW = { part: 0.2, most: 44, back: 0.55 };

/** An arc that bends upwards, or to the left where its ends are above each other. */
export function bowBetween(from: Point, to: Point): Point[] {
  const [x, y] = [to.x - from.x, to.y - from.y];
  const bend = Math.min(BOW.part, BOW.most / Math.hypot(x, y)) * ((x || -y) > 0 ? 1 : -BOW.back);
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const t = index / CURVE_POINTS;
    const aside = 4 * t * (1 - t) * bend;
    return { x: from.x + t * x + aside * y, y: from.y + t * y - aside * x };
  });
}

export function squareAbout({ x, y }: Point, side: number): Box {
  return { x: x - side / 2, y: y - side / 2, width: side, height: side };
}

/** The point at a part of a path's length. */
export function pointAlong(path: readonly Point[], part: number): Point {
  const lengths = path.slice(1).map((to, index) => Math.hypot(to.x - path[index].x, to.y - path[index].y));
  let left = part * lengths.reduce((total, length) => total + length);
  for (const [index, length] of lengths.entries()) {
    const [from, to] = [path[index], path[index + 1]];
    if (left < length)
      return { x: from.x + ((to.x - from.x) * left) / length, y: from.y + ((to.y - from.y) * left) / length };
    left -= length;
  }
  return path[path.length - 1];
}
