import { toUnits } from '../kernel/ticks.js';
import type { PoolTotals } from '../model/measurements.js';
import { leastOverhead } from '../model/overheads.js';
import { capacityLeft, pausedShares } from '../scenario/fault-times.js';
import { memoryLoadOf } from '../scenario/memory-load.js';
import type { Plan } from '../scenario/plan.js';
import { coordinatorShares } from '../scenario/reading-load.js';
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

/** The same over the capacity that pauses leave. */
export function offeredLoadIn(plan: Plan, pools: PoolTotals[]): number {
  const machine = addUp(pools);
  return offeredLoad(plan.scenario, machine.busy, usefulTicks(machine)) / capacityLeft(plan);
}

/** The offered load with only those overheads that no placement can avoid. */
export function leastOfferedLoad(plan: Plan): number {
  const { scenario, machine, classes } = plan;
  const { workload, overheads, policy } = scenario;
  const overhead = policy.resizePools ? 0 : leastOverhead(overheads, machine);
  const paraWork = meanParaWork(classes);
  const load = Math.max(
    workload.load * (1 + (overhead * paraWork) / (workload.initWork + paraWork + workload.finalWork)),
    memoryLoadOf({ scenario, machine })?.leastWithStalls ?? 0,
  );
  return load / capacityLeft(plan);
}

/** The part of its time that the busiest coordinator, or the root, would need for its decisions, at the least. */
export function decidingLoad(plan: Plan): number {
  const { initTicks, decisionTicks, root } = plan.parameters;
  // A root sends fewer jobs to a coordinator that pauses.
  const paused = root ? undefined : pausedShares(plan, 'coordinator');
  const share = Math.max(
    ...coordinatorShares(plan).map((own, number) => own / (1 - (paused?.get(number) ?? 0))),
  );
  const ticks = Math.max(share * (initTicks > 0 ? 2 : 1) * decisionTicks, root?.decisionTicks ?? 0);
  return arrivalRate(plan.scenario.workload, plan.machine.processors) * toUnits(ticks);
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
