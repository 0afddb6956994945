import type { Plan } from '../../core/scenario/plan.js';
import { LAYOUT_KEYS } from '../../core/schema/system.js';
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

/** Those that `tune` would try, and the scenario's own, by rising pool size. */
export function layoutsFor({ machine, scenario: { system } }: Plan): Layout[] {
  const { processors, pools, nodeSizes = [] } = machine;
  const key = LAYOUT_KEYS.find((name) => system[name] !== undefined);
  const current: Layout = {
    meanSize: processors / pools.length,
    label: describePools(pools.map(({ size }) => size)),
    settings: key ? { [`system.${key}`]: system[key] } : {},
    isCurrent: true,
  };
  const byCount = new Map<number, Layout>();
  for (const settings of layoutsOf(machine)) {
    const [[name, value]] = Object.entries(settings) as [[string, number | number[]]];
    const total = name === 'system.nodesPerPool' ? nodeSizes.length : processors;
    const count = Array.isArray(value) ? value.length : Math.ceil(total / value);
    const meanSize = processors / count;
    const label = describePools(new Array(count).fill(Math.round(meanSize)));
    byCount.set(count, { meanSize, label, settings, isCurrent: false });
  }
  byCount.set(pools.length, current);
  return [...byCount.values()].sort((one, other) => one.meanSize - other.meanSize);
}
