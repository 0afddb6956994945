/** What jobs ask of the memory. */
import type { WorkloadSettings } from '../schema/workload.js';
import { sum } from '../support/sum.js';
import { arrivalRate, classesOf, meanParaWork } from './classes.js';
import type { JobList } from './job-list.js';

/** Whether any job's threads draw on the memory's bandwidth. `jobs` is left out if they are generated. */
export function drawsBandwidth(workload: WorkloadSettings, jobs: JobList | undefined): boolean {
  return jobs
    ? (jobs.bandwidth?.some((own) => own > 0) ?? false)
    : classesOf(workload).some(({ bandwidth }) => bandwidth > 0);
}

/**
 * The mean traffic that the jobs bring, and the most that one thread draws. A thread that is slowed draws less for
 * longer, so overheads do not change the first. `jobs` is left out if they are generated.
 */
export function offeredTraffic(
  workload: WorkloadSettings,
  processors: number,
  jobs?: JobList,
): { traffic: number; highestDemand: number } {
  if (jobs) {
    const { count, arrival, work, bandwidth = new Float64Array() } = jobs;
    const volume = bandwidth.reduce((total, own, job) => total + own * work[job], 0);
    return {
      traffic: volume / (arrival[count - 1] - arrival[0]),
      highestDemand: bandwidth.reduce((most, own) => Math.max(most, own), 0),
    };
  }
  const classes = classesOf(workload);
  return {
    traffic:
      arrivalRate(workload, processors) * sum(classes.map((own) => own.bandwidth * meanParaWork([own]))),
    highestDemand: Math.max(...classes.map(({ bandwidth }) => bandwidth)),
  };
}
