import type { Metrics, PoolMetrics } from '../core/statistics/result.js';
import { csvLines } from './csv.js';

/** Programs may know the columns by their places, so new ones go last. */
const COLUMNS = [
  'size',
  'utilization',
  'useful',
  'inPool',
  'spanning',
  'memoryStall',
  'runQueue',
  'cacheLoad',
  'alignment',
  'switches',
  'move',
] as const satisfies (keyof PoolMetrics)[];

/** A row for each pool. Memory stalls are empty unless bandwidth is modelled. */
export function poolsCsv({ pools }: Metrics): string {
  return csvLines([
    ['pool', ...COLUMNS],
    ...pools.map((pool, number) => [number, ...COLUMNS.map((column) => pool[column])]),
  ]);
}
