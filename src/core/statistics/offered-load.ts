import { toUnits } from '../kernel/ticks.js';
import type { PoolTotals } from '../model/measurements.js';
import { leastOverhead } from '../model/overheads.js';
import { memoryLoadOf } from '../scenario/memory-load.js';
import type { Plan } from '../scenario/plan.js';
import type { Scenario } from '../schema/scenario.js';
import { sum } from '../support/sum.js';
import { arrivalRate, classesOf, meanParaWork } from '../workload/classes.js';
import type { Metrics } from './result.js';
import { addUp, ratio } from './sums.js';

export function usefulTicks({ work, inPool, spanning, memoryStall, move }: PoolTotals): number {
  return work - inPool - spanning - memoryStall - move;
}

/** Whether memory stalls took more time than all the other overheads. */
export function isMemoryBound({
  utilization,
  processorTime,
}: Pick<Metrics, 'utilization' | 'processorTime'>): boolean {
  const { useful, memoryStall = 0 } = processorTime;
  return memoryStall > 0 && 2 * memoryStall > utilization - useful;
}

/**
 * The work that generated jobs bring, with its overheads, over the machine's capacity. Unlike the utilization,
 * it does not depend on how many jobs happened to arrive, nor on whether the machine has filled.
 */
export function offeredLoad({ workload }: Scenario, busy: number, useful: number): number {
  return workload.load * Math.max(1, ratio(busy, useful));
}

export function offeredLoadIn(scenario: Scenario, pools: PoolTotals[]): number {
  const machine = addUp(pools);
  return offeredLoad(scenario, machine.busy, usefulTicks(machine));
}

/** The offered load with only those overheads that no placement can avoid. */
export function leastOfferedLoad({ scenario, machine, classes }: Plan): number {
  const { workload, overheads, policy } = scenario;
  const overhead = policy.resizePools ? 0 : leastOverhead(overheads, machine);
  const paraWork = meanParaWork(classes);
  return Math.max(
    workload.load * (1 + (overhead * paraWork) / (workload.initWork + paraWork + workload.finalWork)),
    memoryLoadOf({ scenario, machine })?.leastWithStalls ?? 0,
  );
}

/** The part of its time that the busiest coordinator, or the root, would need for its decisions, at the least. */
export function decidingLoad({ scenario: { workload, coordination }, machine, parameters }: Plan): number {
  const { initTicks, decisionTicks, root, coordinators } = parameters;
  const shares = root ? undefined : coordination.arrivalShares;
  const share = shares ? Math.max(...shares) / sum(shares) : 1 / coordinators;
  const ticks = Math.max(share * (initTicks > 0 ? 2 : 1) * decisionTicks, root?.decisionTicks ?? 0);
  return arrivalRate(workload, machine.processors) * toUnits(ticks);
}

/** Kingman's factor: how many times as far a queue wanders as with Poisson arrivals and exponential work. At least 1. */
export function variability({ workload }: Scenario): number {
  const classes = classesOf(workload);
  // Classes of unequal work vary it too, even if none does by itself.
  const mean = meanParaWork(classes);
  const squares = classes.map(
    ({ share, threadWork, meanParallelism, workCv }) =>
      share * ((threadWork * meanParallelism) / mean) ** 2 * (1 + workCv ** 2),
  );
  const squaredCv = Math.max(sum(squares) - 1, ...classes.map(({ workCv }) => workCv ** 2));
  return Math.max(1, (workload.arrivalCv ** 2 + 1) / 2 + squaredCv);
}
