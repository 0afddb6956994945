import type { LogicalProcess } from '../kernel/logical-process.js';
import type { Random } from '../kernel/random.js';
import type { JobClass } from '../workload/classes.js';
import type { JobSource } from '../workload/job-source.js';
import type { ControlEnvironment } from './coordinator/context.js';
import { Job } from './coordinator/job.js';
import { COORDINATOR, type Observer } from './observations.js';

/** Gives the number of a job's coordinator. It is called once for each job, in job order. */
export type CoordinatorChoice = (job: number) => number;

export function inTurn(coordinators: number): CoordinatorChoice {
  return (job) => job % coordinators;
}

export function byShares(shares: readonly number[], random: Random): CoordinatorChoice {
  let total = 0;
  const upperEnds = shares.map((share) => {
    total += share;
    return total;
  });
  return () => {
    const draw = random() * total;
    let [low, high] = [0, shares.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (draw < upperEnds[middle]) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** The process that brings jobs in from outside. It hands each to the root, or to its coordinator. */
export class Arrivals implements LogicalProcess<never> {
  nextEventAt: number;
  /** Set only while somebody watches. */
  observer: Observer | null = null;

  /** There is no choice where a root chooses. */
  constructor(
    private readonly environment: ControlEnvironment,
    private readonly source: JobSource,
    private readonly classes: readonly JobClass[],
    private readonly choice: CoordinatorChoice | null,
  ) {
    this.nextEventAt = source.nextArrival;
  }

  receive(): void {}

  runUntil(time: number): void {
    while (this.nextEventAt <= time) this.handOverNext();
  }

  private handOverNext(): void {
    const { jobs, addresses, network } = this.environment;
    const demand = this.source.take();
    this.nextEventAt = this.source.nextArrival;
    const job = new Job(jobs.arrived, this.classes[demand.jobClass].name, demand);
    jobs.add(job);
    this.observer?.({ kind: 'arrived', time: job.arrival, pool: COORDINATOR, job: job.number });
    if (this.choice) job.coordinator = this.choice(job.number);
    const to = this.choice ? addresses.firstCoordinator + job.coordinator : addresses.root;
    network.send({ kind: 'arrival', from: addresses.arrivals, to, time: job.arrival, job: job.number });
  }
}
