import type { Plan } from '../../core/scenario/plan.js';
import { cgroupScript, SCRIPT_NAME } from './cgroup-script.js';
import { commandsPage } from './commands-page.js';
import { cpusetsOf } from './cpuset.js';
import { sliceName, sliceUnit } from './slices.js';

/**
 * The files of `apply/` for a plan's pools, by name. Root runs some of them, so they hold numbers and fixed words
 * only: no text of the scenario's, not even its name.
 */
export function applyFiles(plan: Plan, hasOwnPolicy = false): Record<string, string> {
  const cpusets = cpusetsOf(plan.machine);
  return {
    'README.md': commandsPage(plan, cpusets, hasOwnPolicy),
    [SCRIPT_NAME]: cgroupScript(cpusets),
    ...Object.fromEntries(cpusets.map((cpuset, pool) => [sliceName(pool), sliceUnit(cpuset, pool)])),
  };
}
