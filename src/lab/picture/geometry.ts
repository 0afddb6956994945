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

/** A curve that leaves one point downwards, and comes down to the other. */
export function curveBetween(from: Point, to: Point): Point[] {
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const t = index / CURVE_POINTS;
    const across = t * t * (3 - 2 * t);
    const down = t * (1.8 + t * (1.6 * t - 2.4));
    return { x: from.x + across * (to.x - from.x), y: from.y + down * (to.y - from.y) };
  });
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
