import { expm1, log, log1p } from '../kernel/math.js';
import { exponential, jobKey, type Random } from '../kernel/random.js';
import { toTicks } from '../kernel/ticks.js';
import type { WorkloadSettings } from '../schema/workload.js';
import { arrivalRate, classesOf, type JobClass } from './classes.js';
import type { Demand, JobSource } from './job-source.js';
import { arrivalGaps, workFactor } from './variability.js';

class ArrivalTimes {
  /** The job whose arrival is `ticks`. */
  job = -1;
  ticks = 0;
  private time = 0;

  constructor(private readonly nextGap: () => number) {
    this.advance();
  }

  advance(): void {
    this.time += this.nextGap();
    this.ticks = toTicks(this.time);
    this.job++;
  }
}

/**
 * An endless stream of jobs. Each property has a random stream of its own,
 * so a change to one setting leaves the other properties of every job as they were.
 */
export class GeneratedJobs implements JobSource {
  private readonly arrivals: ArrivalTimes;
  /** A copy of the arrivals that runs ahead, for `arrivalOf`. */
  private readonly scout: ArrivalTimes;
  private readonly classes: JobClass[];
  private readonly parallelisms: BoundedGeometric[];
  private readonly draw: Record<'jobClass' | 'parallelism' | 'work' | 'workFactor' | 'key', Random>;
  private readonly drawsWork: boolean;
  private readonly variesWork: boolean;

  constructor(
    private readonly workload: WorkloadSettings,
    processors: number,
    stream: (name: string) => Random,
  ) {
    const meanGap = 1 / arrivalRate(workload, processors);
    this.arrivals = new ArrivalTimes(arrivalGaps(meanGap, workload.arrivalCv, stream('arrivals')));
    this.scout = new ArrivalTimes(arrivalGaps(meanGap, workload.arrivalCv, stream('arrivals')));
    this.classes = classesOf(workload);
    this.parallelisms = this.classes.map(
      ({ meanParallelism }) => new BoundedGeometric(processors, meanParallelism),
    );
    this.drawsWork = this.classes.some(({ kind }) => kind === 'uncorrelated');
    this.variesWork = this.classes.some(({ workCv }) => workCv > 0);
    this.draw = {
      jobClass: stream('class'),
      parallelism: stream('parallelism'),
      work: stream('work'),
      workFactor: stream('work-factor'),
      key: stream('keys'),
    };
  }

  get nextArrival(): number {
    return this.arrivals.ticks;
  }

  take(): Demand {
    const arrival = this.arrivals.ticks;
    this.arrivals.advance();
    const jobClass = this.drawClass();
    const { kind, threadWork, meanParallelism, workCv, bandwidth } = this.classes[jobClass];
    const parallelism = this.parallelisms[jobClass].quantile(this.draw.parallelism());
    const workDraw = this.drawsWork ? this.draw.work() : 0;
    const baseWork =
      kind === 'correlated' ? threadWork * parallelism : exponential(workDraw, threadWork * meanParallelism);
    const work = this.variesWork
      ? baseWork * workFactor(this.workload.workShape, workCv, this.draw.workFactor())
      : baseWork;
    return { arrival, parallelism, work, bandwidth, estimate: 0, jobClass, key: jobKey(this.draw.key()) };
  }

  arrivalOf(job: number, limit: number): number {
    const { scout } = this;
    while (scout.job < job && scout.ticks <= limit) scout.advance();
    return scout.ticks <= limit ? scout.ticks : Infinity;
  }

  private drawClass(): number {
    const last = this.classes.length - 1;
    let rest = last > 0 ? this.draw.jobClass() : 0;
    for (let index = 0; index < last; index++) {
      rest -= this.classes[index].share;
      if (rest < 0) return index;
    }
    return last;
  }
}

/** The distribution on 1..max in which each value is `ratio` times as likely as the one before. */
export class BoundedGeometric {
  readonly ratio: number;
  private readonly logRatio: number;
  /** The part of the unbounded distribution that lies within the bound. */
  private readonly mass: number;

  /** The mean must be from 1 to (max + 1) / 2, where the distribution is uniform. */
  constructor(
    private readonly max: number,
    mean: number,
  ) {
    this.ratio = solveRatio(max, mean);
    this.logRatio = log(this.ratio);
    this.mass = -expm1(max * this.logRatio);
  }

  /** The value at which the cumulative probability first passes a uniform draw. */
  quantile(uniform: number): number {
    const below = this.ratio === 1 ? uniform * this.max : log1p(-uniform * this.mass) / this.logRatio;
    return Math.min(this.max, 1 + Math.floor(below)) | 0;
  }
}

function solveRatio(max: number, mean: number): number {
  if (mean <= 1) return 0;
  if (mean >= (max + 1) / 2) return 1;
  let low = 0;
  let high = 1;
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (meanAt(middle, max) < mean) low = middle;
    else high = middle;
  }
  return low;
}

/** Summed, because the closed form cancels badly near a ratio of 1. */
function meanAt(ratio: number, max: number): number {
  let weights = 0;
  let weightedValues = 0;
  for (let value = 1, weight = 1; value <= max && weight > 1e-20; value++, weight *= ratio) {
    weights += weight;
    weightedValues += weight * value;
  }
  return weightedValues / weights;
}
