import { toUnits } from '../kernel/ticks.js';
import type { PoolTotals } from '../model/measurements.js';
import { modelsBandwidth } from '../model/parameters.js';
import type { Plan } from '../scenario/plan.js';
import { coordinationOf } from './coordination-cost.js';
import { combineFingerprints } from './fingerprint.js';
import { makespanOf } from './makespan.js';
import { usefulTicks } from './offered-load.js';
import type { Metrics, RunResult, TimeSplit } from './result.js';
import type { RunStatistics } from './run-statistics.js';
import { addUp, mapNumbers, ratio } from './sums.js';
import { warningsOf } from './warnings.js';

/** Turns a run's statistics into the part of a result that the simulation decides. */
export function summarise(plan: Plan, runStatistics: RunStatistics): Omit<RunResult, 'host'> {
  const machine = addUp(runStatistics.window.pools);
  const { saturation, earlyStop } = runStatistics;
  const found = {
    metrics: metricsOf(plan, runStatistics, machine),
    coordination: coordinationOf(runStatistics, machine),
  };
  return {
    formatVersion: 1,
    scenario: plan.scenario,
    fingerprint: combineFingerprints(runStatistics.replications.map(({ fingerprint }) => fingerprint)),
    status: saturation ? 'saturated' : 'ok',
    ...(earlyStop && { earlyStop }),
    warnings: warningsOf(plan, runStatistics, found),
    ...(plan.log && { trace: plan.log }),
    ...found,
  };
}

function metricsOf(plan: Plan, runStatistics: RunStatistics, machine: PoolTotals): Metrics {
  const { all, phaseTicks, window, isSaturated, bottleneck } = runStatistics;
  const { coordination, init, final } = phaseTicks;
  const para = all.responseTicks - all.admissionTicks - coordination - init - final;
  const admission = plan.scenario.policy.admission !== 'immediate' && { admission: all.admissionTicks };
  const phases = { ...admission, coordination, init, para, final };
  return {
    ...all.summary(isSaturated),
    meanPhaseTimes: isSaturated ? null : mapNumbers(phases, (ticks) => toUnits(ticks / all.count)),
    measuredTime: toUnits(window.ticks),
    utilization: ratio(machine.busy, machine.capacity),
    processorTime: splitOf(machine, plan),
    usefulWork: toUnits(usefulTicks(machine)),
    switches: machine.switches,
    pools: window.pools.map((totals, pool) => ({
      size: plan.scenario.policy.resizePools ? ratio(totals.capacity, window.ticks) : plan.poolSizes[pool],
      utilization: ratio(totals.busy, totals.capacity),
      ...splitOf(totals, plan),
      switches: totals.switches,
    })),
    ...(bottleneck && { bottleneck }),
    classes: runStatistics.byClass.map((statistics, index) => ({
      name: plan.classes[index].name,
      ...statistics.summary(isSaturated),
    })),
    makespan: isSaturated
      ? null
      : makespanOf(plan.scenario, toUnits(window.ticks), runStatistics.replications.length),
    ...faultMetricsOf(runStatistics),
    replications: runStatistics.replications,
  };
}

function faultMetricsOf({
  faultResponse,
  earlyStop,
  isSaturated,
  span,
}: RunStatistics): Pick<Metrics, 'overTime' | 'recovery'> {
  // The jobs that an early stop leaves unfinished would be missing from the backlog.
  if (!faultResponse || earlyStop) return {};
  const recovery = isSaturated ? [] : faultResponse.recovery(span);
  return { overTime: faultResponse.series.summary(), ...(recovery.length > 0 && { recovery }) };
}

function splitOf(totals: PoolTotals, { parameters }: Plan): TimeSplit {
  const { inPool, spanning, runQueue, cacheLoad, alignment, move, capacity } = totals;
  const ticks = { useful: usefulTicks(totals), inPool, spanning, runQueue, cacheLoad, alignment, move };
  const split = mapNumbers(ticks, (part) => ratio(part, capacity));
  return modelsBandwidth(parameters) ? { ...split, memoryStall: ratio(totals.memoryStall, capacity) } : split;
}
