import { isAbsolute } from 'node:path';
import type { Scenario } from '../schema/scenario.js';
import { pathOf, valueAt } from './document.js';

const FILE_KEYS = ['system.topology', 'system.distances', 'workload.trace'];

/** The files that a resolved scenario reads. */
export function inputFilesOf(scenario: Scenario): string[] {
  return FILE_KEYS.map((key) => valueAt(scenario, pathOf(key))).filter(
    (value): value is string => typeof value === 'string' && isAbsolute(value),
  );
}
