import { contentOf } from '../../shell/host.js';

/** The setting's other bit only moves pages between fast and slow memory. A kernel that lacks the file has none. */
export function isNumaBalancingOn(): boolean {
  return (Number(contentOf('/proc/sys/kernel/numa_balancing')) & 1) === 1;
}
