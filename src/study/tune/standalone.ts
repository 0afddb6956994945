/** Writes into the recommended scenario what it would read from files, so that it can be copied alone. */
import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../../core/scenario/document.js';
import { isBatch, type Plan } from '../../core/scenario/plan.js';
import { isHost } from '../../core/schema/system.js';
import type { WorkloadSettings } from '../../core/schema/workload.js';
import { buildMachine, describedTopology } from '../../core/topology/build-machine.js';
import { listedSettings } from '../../core/topology/listed.js';
import type { JobList } from '../../core/workload/job-list.js';
import { isRealMachine } from './goal.js';
import type { Settings } from './layouts.js';

const MOST_JOBS_LISTED = 5000;

/** `written` is the scenario's data before it was resolved. */
export async function standaloneSettings(plan: Plan, written: unknown): Promise<Settings> {
  return { ...(await machineSettings(plan, written)), ...batchSettings(plan) };
}

async function machineSettings({ scenario, machine, platform }: Plan, written: unknown): Promise<Settings> {
  const { topology, distances, bandwidth } = scenario.system;
  const named = valueAt(written, ['system', 'topology']);
  const readsFile = distances !== undefined || (typeof named === 'string' && !isHost(named));
  if (!topology || !readsFile || !isRealMachine(scenario)) return {};
  const listed = listedSettings(await describedTopology(topology, distances, platform));
  const { pools } = await buildMachine(
    { ...scenario.system, topology: listed, distances: undefined },
    platform,
  );
  // A list has each node's CPUs in rising order. Were a node cut differently for that, the file would have to stay.
  if (!isDeepStrictEqual(pools, machine.pools)) return {};
  return {
    'system.topology': listed,
    'system.distances': null,
    // The file of distances may have supplied it.
    'system.bandwidth': bandwidth ?? null,
  };
}

/** Any other log stays a path, which `launch` does not read. */
function batchSettings(plan: Plan): Settings {
  const { jobs, log } = plan;
  return jobs && log && jobs.count <= MOST_JOBS_LISTED && isBatch(plan) ? logAsList(plan, jobs) : {};
}

/** Puts a list of a log's jobs in its place. A long log gives only its first jobs. */
export function logAsList(
  { scenario, hasBandwidthColumn }: Plan,
  jobs: JobList,
): Settings & { 'workload.jobs': WorkloadSettings['jobs'] } {
  const { initWork, finalWork, spread } = scenario.workload;
  const usesEstimates = scenario.policy.admission === 'easy';
  const usesBandwidths = hasBandwidthColumn && scenario.system.bandwidth !== undefined;
  const count = Math.min(jobs.count, MOST_JOBS_LISTED);
  return {
    'workload.trace': null,
    'workload.traceOptions': null,
    // A log has other defaults for these than a list has.
    'workload.initWork': initWork,
    'workload.finalWork': finalWork,
    'workload.spread': spread,
    'workload.jobs': Array.from(jobs.arrival.subarray(0, count), (arrival, job) => ({
      arrival,
      parallelism: jobs.parallelism[job],
      work: jobs.work[job],
      ...(usesEstimates && jobs.estimate[job] > 0 && { requestedTime: jobs.estimate[job] }),
      ...(usesBandwidths && { bandwidth: jobs.bandwidth?.[job] }),
    })),
  };
}
