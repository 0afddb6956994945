import { LIMITS } from '../support/limits.js';

/** So few workers cost little more than one for each core does. */
const ALWAYS_ONE_EACH = 8;

/** How many worker threads run so many pools. */
export function workerCount(wanted: number | 'pools' | undefined, pools: number, cores: number): number {
  const isOneEach = wanted === 'pools' || pools <= ALWAYS_ONE_EACH;
  return Math.min(typeof wanted === 'number' ? wanted : isOneEach ? pools : cores, pools, LIMITS.workers);
}
