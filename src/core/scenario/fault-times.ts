/** Where a scenario's cuts and pauses fall in its run. */
import { toTicks } from '../kernel/ticks.js';
import type { ActorOutage } from '../model/parameters.js';
import { windowsBetween } from '../network/outages.js';
import type { Plan } from './plan.js';

type Timed = Pick<Plan, 'parameters' | 'expectedSpan'>;

export function outagesOf({ parameters: { faults } }: Pick<Plan, 'parameters'>): ActorOutage[] {
  return faults ? [...faults.cuts, ...faults.pauses] : [];
}

/** The windows, in ticks, of the cuts and pauses that do not come again within the run. Those that overlap or touch are one. */
export function oneOffFaults(plan: Timed): [start: number, end: number][] {
  const once = outagesOf(plan)
    .filter(({ at, every }) => at + every > toTicks(plan.expectedSpan.to))
    .map((outage) => ({ ...outage, every: Infinity }));
  return [...windowsBetween(once, 0, Infinity)];
}
