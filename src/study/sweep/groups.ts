import type { SweepAxis, SweepPoint } from './types.js';

type Valued = Pick<SweepPoint, 'values'>;

/** The sets of points that differ in one key alone, each in the order of that key's values. */
export function groupsOf<Point extends Valued>(
  { axes, points }: { axes: readonly SweepAxis[]; points: readonly Point[] },
  key: string,
): Point[][] {
  const others = axes.filter((axis) => axis.key !== key);
  const groups = new Map<string, Point[]>();
  for (const point of points) {
    const shared = JSON.stringify(others.map((axis) => point.values[axis.key]));
    const group = groups.get(shared) ?? [];
    groups.set(shared, group);
    group.push(point);
  }
  return [...groups.values()];
}

/** The first key with several values, if any has. Along a key with one, each point would be the best. */
export function firstVariedKey(axes: readonly SweepAxis[]): string {
  return (axes.find(({ values }) => values.length > 1) ?? axes[0]).key;
}

/** "system.poolSize = 30, workload.load = 0.6". */
export function describePoint({ values }: Valued, axes: readonly SweepAxis[]): string {
  return axes.map(({ key }) => `${key} = ${values[key] ?? 'default'}`).join(', ');
}
