import type { WorkloadSettings } from '../schema/workload.js';

export interface JobClass {
  name: string;
  /** The part of all arrivals. */
  share: number;
  kind: WorkloadSettings['kind'];
  meanParallelism: number;
  threadWork: number;
  workCv: number;
  bandwidth: number;
  /** The only pools that its jobs may use; any pool if left out. */
  pools?: number[];
}

/** The workload's classes with their defaults filled in. A workload that names none has one. */
export function classesOf(workload: WorkloadSettings): JobClass[] {
  const classes = workload.classes ?? [{ name: 'all', share: 1 }];
  const total = classes.reduce((sum, { share }) => sum + share, 0);
  return classes.map((own) => ({
    name: own.name,
    share: own.share / total,
    kind: own.kind ?? workload.kind,
    meanParallelism: own.meanParallelism ?? workload.meanParallelism,
    threadWork: own.threadWork ?? workload.threadWork,
    workCv: own.workCv ?? workload.workCv,
    bandwidth: own.bandwidth ?? workload.bandwidth ?? 0,
    pools: own.pools,
  }));
}

/** A job that names no class is of the first. */
export function classIndexOf(classes: readonly JobClass[], name: string | undefined): number {
  return Math.max(
    0,
    classes.findIndex((own) => own.name === name),
  );
}

export function meanParaWork(classes: readonly JobClass[]): number {
  return classes.reduce(
    (sum, { share, threadWork, meanParallelism }) => sum + share * threadWork * meanParallelism,
    0,
  );
}

/** Generated jobs for each unit of time. */
export function arrivalRate(workload: WorkloadSettings, processors: number): number {
  return (
    (processors * workload.load) /
    (workload.initWork + meanParaWork(classesOf(workload)) + workload.finalWork)
  );
}
