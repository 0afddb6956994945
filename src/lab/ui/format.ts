import { toUnits } from '../../core/kernel/ticks.js';
import { formatNumber } from '../../core/support/words.js';
import type { Outline } from '../scenario/outline.js';

/** A time on the run's clock, to about a thousandth of a job's length. */
export function formatClock(ticks: number, { jobTicks, scenario: { timeUnit } }: Outline): string {
  const decimals = Math.min(6, Math.max(0, 3 - Math.floor(Math.log10(toUnits(jobTicks)))));
  return `${formatNumber(toUnits(ticks), decimals)} ${timeUnit ?? ''}`.trim();
}
