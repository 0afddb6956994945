import { toUnits } from '../kernel/ticks.js';
import type { EndedJob } from '../model/ledger.js';
import { sum } from '../support/sum.js';
import { BATCHES, FEWEST_JOBS_FOR_BATCHES } from './batches.js';
import { measureOf, type Sample } from './estimator.js';
import { Histogram } from './histogram.js';
import type { Interval, JobMetrics } from './result.js';
import { ratio } from './sums.js';

/** Streaming statistics of a set of jobs: all of them, or one class. */
export class JobStatistics {
  count = 0;
  responseTicks = 0;
  admissionTicks = 0;
  private slowdown = 0;
  private desired = 0;
  private actual = 0;
  private pools = 0;
  private moved = 0;
  private readonly histogram = new Histogram();
  private readonly batchTicks = new Float64Array(BATCHES);
  private readonly batchCounts = new Float64Array(BATCHES);

  /** The mean response time of each replication that had a job. */
  readonly samples: Sample[] = [];

  constructor(
    private readonly areJobsFresh: boolean,
    private readonly hasBatchMeans: boolean,
  ) {}

  add(job: EndedJob, batch: number, slowdown: number): void {
    const response = job.finish - job.arrival;
    this.count++;
    this.responseTicks += response;
    this.admissionTicks += job.admissionTicks;
    this.slowdown += slowdown;
    this.desired += job.parallelism;
    this.actual += job.threads;
    this.pools += job.shares.length;
    this.moved += job.moved;
    this.histogram.add(response);
    this.batchTicks[batch] += response;
    this.batchCounts[batch]++;
  }

  /** Returns the replication's mean response time, or null if it had no job. */
  endReplication(): number | null {
    const [ticks, counts] = [[...this.batchTicks], [...this.batchCounts]];
    this.batchTicks.fill(0);
    this.batchCounts.fill(0);
    const count = sum(counts);
    if (count === 0) return null;
    const value = toUnits(sum(ticks) / count);
    // A rare class may be missing from some stretches of the run.
    const batches = counts.flatMap((jobs, batch) => (jobs > 0 ? toUnits(ticks[batch] / jobs) : []));
    this.samples.push({
      value,
      batches: this.hasBatchMeans && count >= FEWEST_JOBS_FOR_BATCHES ? batches : [],
    });
    return value;
  }

  summary(isSaturated: boolean): JobMetrics {
    const { count, histogram } = this;
    const mean = isSaturated || count === 0 ? null : toUnits(this.responseTicks / count);
    const at = (fraction: number): number => toUnits(histogram.quantile(fraction));
    return {
      jobs: count,
      meanResponseTime: mean,
      responseTimeInterval: mean === null ? null : this.intervalAround(mean),
      responseTimePercentiles:
        mean === null ? null : { p50: at(0.5), p90: at(0.9), p95: at(0.95), p99: at(0.99), max: at(1) },
      meanAdmissionWait: mean === null ? null : toUnits(this.admissionTicks / count),
      meanBoundedSlowdown: mean === null ? null : this.slowdown / count,
      meanDesiredParallelism: ratio(this.desired, count),
      meanActualParallelism: ratio(this.actual, count),
      meanPoolsSpanned: ratio(this.pools, count),
      meanThreadsMoved: ratio(this.moved, count),
    };
  }

  private intervalAround(mean: number): Interval | null {
    const { interval } = measureOf(this.samples, this.areJobsFresh);
    // A class has more jobs in some replications than in others, so its mean is not quite the mean of theirs.
    return interval && { ...interval, low: mean - interval.halfWidth, high: mean + interval.halfWidth };
  }
}
