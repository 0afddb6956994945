/** What the jobs ask of the memory's bandwidth, as far as that is known before a run. */
import { deliveredTraffic } from '../model/bandwidth.js';
import { bandwidthLimitOf } from '../model/parameters.js';
import type { Scenario } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import { formatPercent } from '../support/words.js';
import type { Machine } from '../topology/machine.js';
import type { JobList } from '../workload/job-list.js';
import { FULL_LOAD, overloadWording, steadyLoadOf } from '../workload/overload.js';
import { offeredTraffic } from '../workload/traffic.js';

interface Setup {
  scenario: Scenario;
  machine: Machine;
  jobs?: JobList;
}

export interface MemoryLoad {
  /** The jobs' mean traffic over `system.bandwidth`. */
  memory: number;
  /** Their work over the processors' capacity, without overheads. */
  processors: number;
  /** No placement makes the load, with memory stalls, less than this. */
  leastWithStalls: number;
}

/** Null unless bandwidth is modelled, and for a list that is too short to have a load. */
export function memoryLoadOf({ scenario, machine, jobs }: Setup): MemoryLoad | null {
  const { workload } = scenario;
  const limit = bandwidthLimitOf(scenario, jobs);
  if (limit === Infinity) return null;
  const processors = jobs ? steadyLoadOf(jobs, workload, machine.processors) : workload.load;
  if (processors === null) return null;
  const { traffic, highestDemand } = offeredTraffic(workload, machine.processors, jobs);
  // The memory delivers most when every processor runs the most demanding thread.
  const mostDelivered = deliveredTraffic(machine.processors * highestDemand, limit);
  return {
    memory: traffic / limit,
    processors,
    leastWithStalls: Math.max(processors, traffic / mostDelivered),
  };
}

/** Undefined unless the machine cannot keep up, and more processors alone would not be the remedy. */
export function memoryOverload(setup: Setup): Warning | undefined {
  const load = memoryLoadOf(setup);
  if (!load || load.leastWithStalls < FULL_LOAD) return undefined;
  if (load.processors >= Math.max(FULL_LOAD, load.memory)) return undefined;
  const { source, remedy } = overloadWording(setup.scenario.workload);
  const cause =
    `memory is the limit: the jobs ask for ${formatPercent(load.memory)} of system.bandwidth, and its stalls ` +
    `raise the load from ${formatPercent(load.processors)} to at least ${formatPercent(load.leastWithStalls)}`;
  const effect = setup.jobs
    ? `work piles up and response times depend on the ${source}'s length. Use a machine with more bandwidth, or ${remedy}`
    : 'the machine cannot keep up. Use a machine with more bandwidth, or lower workload.load';
  return { code: 'overload', message: `${cause}, so ${effect}` };
}
