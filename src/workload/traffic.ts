/** What jobs ask of the memory. */
import type { WorkloadSettings } from '../schema/workload.js';
import { classesOf, classIndexOf } from './classes.js';

/** Whether any job's threads draw on the memory's bandwidth. */
export function drawsBandwidth(workload: WorkloadSettings): boolean {
  const classes = classesOf(workload);
  return workload.jobs
    ? workload.jobs.some((job) => (job.bandwidth ?? classes[classIndexOf(classes, job.class)].bandwidth) > 0)
    : classes.some(({ bandwidth }) => bandwidth > 0);
}
