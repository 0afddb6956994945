import type { Metrics, PoolMetrics } from '../core/statistics/result.js';
import { csvLines } from './csv.js';
import { TIME_SPLIT_LABELS } from './describe.js';

const COLUMNS = [
  'size',
  'utilization',
  ...Object.keys(TIME_SPLIT_LABELS),
  'switches',
] as (keyof PoolMetrics)[];

/** A row for each pool. Memory stalls are empty unless bandwidth is modelled. */
export function poolsCsv({ pools }: Metrics): string {
  return csvLines([
    ['pool', ...COLUMNS],
    ...pools.map((pool, number) => [number, ...COLUMNS.map((column) => pool[column])]),
  ]);
}
