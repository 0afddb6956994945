import type { Scenario } from '../../schema/scenario.js';
import { LAYOUT_KEYS } from '../../schema/system.js';
import { SettingError } from '../../support/errors.js';
import { heapShortage } from '../../support/heap.js';
import type { Resources } from '../../support/resources.js';
import { plural } from '../../support/words.js';

/** Measured on the inline engine, with the mechanisms that take the most. */
const HEAP_BYTES = { pool: 7000, processor: 500, loadTableEntry: 50 };

/** V8 aborts the process when its heap is full, so a machine that cannot fit is refused first. */
export function checkMemory(
  { system, coordination }: Scenario,
  processors: number,
  pools: number,
  resources: Resources,
): void {
  const { structure, information, coordinators } = coordination;
  const tables = structure === 'shared' && information === 'reports' ? coordinators : 1;
  const shortage = heapShortage(
    pools * (HEAP_BYTES.pool + tables * HEAP_BYTES.loadTableEntry) + processors * HEAP_BYTES.processor,
    resources,
  );
  if (!shortage) return;
  const key = LAYOUT_KEYS.find((name) => system[name] !== undefined) ?? 'topology';
  throw new SettingError(
    `system.${key}`,
    `simulating ${plural(pools, 'pool')} takes ${shortage}, or use fewer pools`,
  );
}
