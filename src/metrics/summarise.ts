import type { PoolTotals } from '../actors/protocol.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { toUnits } from '../support/ticks.js';
import { combineFingerprints } from './fingerprint.js';
import type { CoordinationCost, Metrics, RunResult, TimeSplit } from './result.js';
import { addUp, mapNumbers, ratio } from './sums.js';
import type { Tally } from './tally.js';

/** Turns a finished tally into the part of a result that the simulation decides. */
export function summarise(plan: Plan, tally: Tally): Omit<RunResult, 'host'> {
  const machine = addUp(tally.window.pools);
  return {
    formatVersion: 1,
    scenario: plan.scenario,
    fingerprint: combineFingerprints(tally.replications.map(({ fingerprint }) => fingerprint)),
    status: tally.isSaturated ? 'saturated' : 'ok',
    metrics: metricsOf(plan, tally, machine),
    coordination: coordinationOf(tally, machine),
  };
}

function metricsOf(plan: Plan, tally: Tally, machine: PoolTotals): Metrics {
  const { all, phaseTicks, window, isSaturated } = tally;
  const { coordination, init, final } = phaseTicks;
  const phases = { coordination, init, para: all.responseTicks - coordination - init - final, final };
  return {
    ...all.summary(isSaturated),
    meanPhaseTimes: isSaturated ? null : mapNumbers(phases, (ticks) => toUnits(ticks / all.count)),
    measuredTime: toUnits(window.coordinator.ticks),
    utilization: ratio(machine.busy, machine.capacity),
    processorTime: splitOf(machine),
    usefulWork: toUnits(usefulTicks(machine)),
    switches: machine.switches,
    pools: window.pools.map((totals, pool) => ({
      size: plan.scenario.policy.resizePools
        ? ratio(totals.capacity, window.coordinator.ticks)
        : plan.poolSizes[pool],
      utilization: ratio(totals.busy, totals.capacity),
      ...splitOf(totals),
      switches: totals.switches,
    })),
    classes: tally.byClass.map((statistics, index) => ({
      name: plan.classes[index].name,
      ...statistics.summary(isSaturated),
    })),
    replications: tally.replications,
  };
}

function usefulTicks({ work, inPool, spanning }: PoolTotals): number {
  return work - inPool - spanning;
}

function splitOf(totals: PoolTotals): TimeSplit {
  const { inPool, spanning, runQueue, cacheLoad, alignment, capacity } = totals;
  const ticks = { useful: usefulTicks(totals), inPool, spanning, runQueue, cacheLoad, alignment };
  return mapNumbers(ticks, (part) => ratio(part, capacity));
}

function coordinationOf(tally: Tally, machine: PoolTotals): CoordinationCost {
  const { all, phaseTicks, window, isSaturated } = tally;
  const messages = {
    total: sum(Object.values(window.messages)),
    ...window.messages,
  };
  const unlessSaturated = (value: number): number | null => (isSaturated ? null : value);
  return {
    messages,
    messagesPerJob: mapNumbers(messages, (count) => ratio(count, all.count)),
    coordinatorUtilization: ratio(window.coordinator.busyTicks, window.coordinator.ticks),
    meanQueueWait: toUnits(ratio(window.coordinator.waitTicks, window.coordinator.decisions)),
    meanDelay: unlessSaturated(toUnits(phaseTicks.coordination / all.count)),
    shareOfResponseTime: unlessSaturated(phaseTicks.coordination / all.responseTicks),
    byPoolsSpanned: [...tally.byPoolsSpanned]
      .sort(([one], [other]) => one - other)
      .map(([pools, { jobs, messages: sent, responseTicks }]) => ({
        pools,
        jobs,
        meanMessages: sent / jobs,
        meanResponseTime: unlessSaturated(toUnits(responseTicks / jobs)),
      })),
    loadImbalance: tally.imbalance.summary(),
    loadError: {
      mean: ratio(machine.loadError, machine.placements),
      meanAbsolute: ratio(machine.absoluteLoadError, machine.placements),
      shareWrong: ratio(machine.misjudgedPlacements, machine.placements),
    },
  };
}
