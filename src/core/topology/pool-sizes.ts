import type { SystemSettings } from '../schema/system.js';
import { SettingError } from '../support/errors.js';
import { sum } from '../support/sum.js';
import { formatNumber, plural } from '../support/words.js';

/** The size of each pool, if `pools` or `poolSize` gives them, for a machine of so many processors. */
export function statedPoolSizes(
  { pools, poolSize }: SystemSettings,
  processors: number,
): number[] | undefined {
  const machine = `the machine's ${plural(processors, 'processor')}`;
  if (pools && sum(pools) !== processors) {
    throw new SettingError(
      'system.pools',
      `the sizes add up to ${formatNumber(sum(pools))}, not to ${machine}`,
    );
  }
  if (poolSize === undefined) return pools;
  if (processors % poolSize !== 0) {
    const advice = `try ${nearestDivisors(processors, poolSize).join(' or ')}, or list sizes in system.pools`;
    throw new SettingError('system.poolSize', `${poolSize} does not divide ${machine}; ${advice}`);
  }
  return new Array(processors / poolSize).fill(poolSize);
}

function nearestDivisors(total: number, wanted: number): number[] {
  const divisors = Array.from({ length: total }, (_, index) => index + 1).filter(
    (size) => total % size === 0,
  );
  const neighbours = [divisors.findLast((size) => size < wanted), divisors.find((size) => size > wanted)];
  return neighbours.filter((size) => size !== undefined);
}
