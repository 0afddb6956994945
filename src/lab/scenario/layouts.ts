import type { Plan } from '../../core/scenario/plan.js';
import { LAYOUT_KEYS } from '../../core/schema/system.js';
import type { Machine } from '../../core/topology/machine.js';
import { describePools } from '../../report/describe.js';
import { layoutsOf } from '../../study/tune/layouts.js';
import type { Settings } from './input.js';

/** One way to divide the machine: a stop of the slider, and a point of the curve. */
export interface Layout {
  meanSize: number;
  label: string;
  settings: Settings;
  isCurrent: boolean;
}

export const layoutLabel = ({ pools }: Machine): string => describePools(pools.map(({ size }) => size));

/** Those that `tune` would try, and the scenario's own, by rising pool size. */
export function layoutsFor({ machine, scenario: { system } }: Plan): Layout[] {
  const { processors, pools } = machine;
  const key = LAYOUT_KEYS.find((name) => system[name] !== undefined);
  const current: Layout = {
    meanSize: processors / pools.length,
    label: layoutLabel(machine),
    settings: key ? { [`system.${key}`]: system[key] } : {},
    isCurrent: true,
  };
  const byCount = new Map<number, Layout>();
  for (const settings of layoutsOf(machine)) {
    const { count, label } = poolsUnder(settings, machine);
    byCount.set(count, { meanSize: processors / count, label, settings, isCurrent: false });
  }
  byCount.set(pools.length, current);
  return [...byCount.values()].sort((one, other) => one.meanSize - other.meanSize);
}

function poolsUnder(
  settings: Settings,
  { processors, nodeSizes = [] }: Machine,
): { count: number; label: string } {
  const sized = (sizes: number[], unit = '') => ({ count: sizes.length, label: describePools(sizes) + unit });
  const [[key, value]] = Object.entries(settings) as [[string, number | number[]]];
  if (Array.isArray(value)) return sized(value);
  if (key === 'system.poolSize') return sized(cut(processors, value));
  const nodes = cut(nodeSizes.length, value);
  if (value === 1) return sized(nodeSizes);
  if (nodes.length === 1) return sized([processors]);
  // Which nodes share a pool is settled only when the machine is built.
  return new Set(nodeSizes).size > 1 ? sized(nodes, ' nodes') : sized(nodes.map((own) => own * nodeSizes[0]));
}

/** Parts of one size, of which the last has what is left over. */
const cut = (total: number, size: number): number[] =>
  Array.from({ length: Math.ceil(total / size) }, (_, part) => Math.min(size, total - part * size));
