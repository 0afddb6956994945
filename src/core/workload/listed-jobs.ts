import type { Random } from '../kernel/random.js';
import { jobKey } from '../kernel/random.js';
import { toTicks } from '../kernel/ticks.js';
import type { WorkloadSettings } from '../schema/workload.js';
import { classesOf, classIndexOf } from './classes.js';
import type { JobList } from './job-list.js';
import type { Demand, JobSource } from './job-source.js';

/** The jobs that a scenario lists, by arrival. Equal arrivals keep the order in which they were written. */
export function listJobs(
  written: NonNullable<WorkloadSettings['jobs']>,
  workload: WorkloadSettings,
): JobList {
  const classes = classesOf(workload);
  const jobs = written.toSorted((one, other) => toTicks(one.arrival) - toTicks(other.arrival));
  const jobClass = Uint8Array.from(jobs, (job) => classIndexOf(classes, job.class));
  return {
    count: jobs.length,
    arrival: Float64Array.from(jobs, (job) => job.arrival),
    parallelism: Int32Array.from(jobs, (job) => job.parallelism),
    work: Float64Array.from(
      jobs,
      (job, index) => job.work ?? classes[jobClass[index]].threadWork * job.parallelism,
    ),
    estimate: Float64Array.from(jobs, (job) => job.requestedTime ?? 0),
    jobClass,
    bandwidth: Float64Array.from(jobs, (job, index) => job.bandwidth ?? classes[jobClass[index]].bandwidth),
  };
}

export class ListedJobs implements JobSource {
  private next = 0;

  constructor(
    private readonly list: JobList,
    private readonly drawKey: Random,
  ) {}

  get nextArrival(): number {
    return this.arrivalOf(this.next, Infinity);
  }

  take(): Demand {
    const { list, nextArrival: arrival } = this;
    const job = this.next++;
    return {
      arrival,
      parallelism: list.parallelism[job],
      work: list.work[job],
      bandwidth: list.bandwidth?.[job] ?? 0,
      estimate: list.estimate[job],
      jobClass: list.jobClass?.[job] ?? 0,
      key: jobKey(this.drawKey()),
    };
  }

  arrivalOf(job: number, limit: number): number {
    const arrival = job < this.list.count ? toTicks(this.list.arrival[job]) : Infinity;
    return arrival <= limit ? arrival : Infinity;
  }
}
