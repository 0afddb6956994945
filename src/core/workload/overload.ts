import type { WorkloadSettings } from '../schema/workload.js';
import type { Warning } from '../support/warning.js';
import { formatPercent, plural } from '../support/words.js';
import type { JobList } from './job-list.js';

/** Allows for rounding in arrivals that were rescaled to a load of exactly 1. */
export const FULL_LOAD = 1 - 1e-9;
/** A shorter list is an example that is worked through, and no sample of a stream of jobs. */
const FEWEST_LISTED = 20;
/** From this load on, the last job has arrived within a twentieth of the time that the work needs. */
const BATCH_LOAD = 20;

/** The jobs' work ÷ (processors × time from the first arrival to the last). Null if all arrive at once. */
export function loadOfJobs(
  { count, arrival, work }: JobList,
  { initWork, finalWork }: WorkloadSettings,
  processors: number,
): number | null {
  const span = arrival[count - 1] - arrival[0];
  const total = work.reduce((sum, own) => sum + own) + count * (initWork + finalWork);
  return span > 0 ? total / (processors * span) : null;
}

/** Whether the jobs arrive together. Those of an array or a loop of submissions are a few seconds apart. */
export function arriveTogether(jobs: JobList, workload: WorkloadSettings, processors: number): boolean {
  return (loadOfJobs(jobs, workload, processors) ?? Infinity) >= BATCH_LOAD;
}

/** The load, or null for a list that is too short to have a load. */
export function steadyLoadOf(jobs: JobList, workload: WorkloadSettings, processors: number): number | null {
  return workload.trace || jobs.count >= FEWEST_LISTED ? loadOfJobs(jobs, workload, processors) : null;
}

/** What to call given jobs, and how to ease their load. */
export function overloadWording({ trace }: WorkloadSettings): { source: string; remedy: string } {
  return trace
    ? { source: 'log', remedy: 'spread the arrivals with workload.traceOptions.load' }
    : { source: 'list', remedy: 'spread the arrivals' };
}

/** Warns of a load of 1 or more without overheads. `jobs` is left out if they are generated. */
export function overloadWarnings(workload: WorkloadSettings, processors: number, jobs?: JobList): Warning[] {
  const load = jobs ? (steadyLoadOf(jobs, workload, processors) ?? 0) : workload.load;
  if (load < (jobs ? FULL_LOAD : 1)) return [];
  const { source, remedy } = overloadWording(workload);
  const message = jobs
    ? `the ${source} offers a load of ${formatPercent(load)} to ${plural(processors, 'processor')}, so work ` +
      `piles up and response times depend on the ${source}'s length. Use a larger machine, or ${remedy}`
    : `workload.load is ${load}, and no machine keeps up with a load of 1 (100%) or more`;
  return [{ code: 'overload', message }];
}
