import type { PoolTotals } from '../model/measurements.js';
import type { Scenario } from '../schema/scenario.js';
import { classesOf } from '../workload/classes.js';
import { ratio } from './sums.js';

export function usefulTicks({ work, inPool, spanning }: PoolTotals): number {
  return work - inPool - spanning;
}

/**
 * The work that generated jobs bring, with its overheads, over the machine's capacity. Unlike the utilization,
 * it does not depend on how many jobs happened to arrive, nor on whether the machine has filled.
 */
export function offeredLoad({ workload }: Scenario, busy: number, useful: number): number {
  return workload.load * Math.max(1, ratio(busy, useful));
}

/** Kingman's factor: how many times as far a queue wanders as with Poisson arrivals and exponential work. At least 1. */
export function variability({ workload }: Scenario): number {
  const workCv = Math.max(...classesOf(workload).map((own) => own.workCv));
  return Math.max(1, (workload.arrivalCv ** 2 + 1) / 2 + workCv ** 2);
}
