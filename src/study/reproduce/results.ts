import type { Scenario } from '../../core/schema/scenario.js';
import { estimate } from '../../core/statistics/interval.js';
import type { AxisValue, FinishedRun, SweepPoint } from '../sweep/types.js';
import type { Experiment, PaperSweeps } from './types.js';

const LETTERS: Record<string, string> = {
  'workload.meanParallelism': 'D',
  'workload.load': 'L',
  'policy.timeSlice': 'T',
  'policy.spanning': 'F',
  'policy.minParallelism': 'G',
  'overheads.threshold': 'p0',
};

/** The sweeps as the claims read them. Leaving out one replication at a time gives each claim its interval. */
export class Results {
  constructor(
    private readonly sweeps: PaperSweeps,
    private readonly leftOut?: number,
  ) {}

  /** One for each value of the sweep's second key, in the file's order. */
  lines(experiment: Experiment): Line[] {
    return this.sweeps[experiment].axes[1].values.map((value) => this.line(experiment, value));
  }

  line(experiment: Experiment, value: AxisValue): Line {
    const { axes, points } = this.sweeps[experiment];
    const [along, across] = axes.map(({ key }) => key);
    const own = points.filter(({ values }) => values[across] === value);
    if (own.length === 0) throw new RangeError(`${experiment} has no line for ${across} = ${value}`);
    const label = across in LETTERS ? `${LETTERS[across]} = ${value}` : String(value);
    return new Line(label, new Map(own.map((point) => [Number(point.values[along]), point])), this.leftOut);
  }

  /** Table 2's defaults, at each pool size. */
  get defaults(): Line {
    return this.line('figure-3', 20);
  }
}

/** One curve of a figure, by pool size or by machine size. */
export class Line {
  readonly sizes: number[];
  readonly scenario: Scenario;

  constructor(
    readonly label: string,
    private readonly points: ReadonlyMap<number, SweepPoint>,
    private readonly leftOut: number | undefined,
  ) {
    this.sizes = [...points.keys()];
    this.scenario = [...points.values()][0].scenario;
  }

  /** Over the replications. NaN if the point failed. */
  mean(size: number, read: (run: FinishedRun) => number): number {
    const point = this.points.get(size);
    if (!point) throw new RangeError(`the line ${this.label} has no point at ${size}`);
    if (point.status === 'failed') return Number.NaN;
    const runs = (point.replications as FinishedRun[]).filter(
      ({ replication }) => replication !== this.leftOut,
    );
    return estimate(runs.map(read)).mean;
  }

  meanOverSizes(read: (run: FinishedRun) => number): number {
    return estimate(this.sizes.map((size) => this.mean(size, read))).mean;
  }

  /** The mean response time, which has no bound at a saturated point. */
  time(size: number): number {
    const isSaturated = this.points.get(size)?.status === 'saturated';
    return isSaturated ? Infinity : this.mean(size, ({ metrics }) => metrics.meanResponseTime as number);
  }

  get times(): number[] {
    return this.sizes.map((size) => this.time(size));
  }

  get bestTime(): number {
    return Math.min(...this.times);
  }

  get bestSize(): number {
    return this.sizes[this.times.indexOf(this.bestTime)] ?? Number.NaN;
  }

  get singlePoolTime(): number {
    return this.time(Math.max(...this.sizes));
  }

  /** The part of a single pool's response time that the best division into pools saves. */
  get gain(): number {
    return 1 - Math.min(...this.times.slice(0, -1)) / this.singlePoolTime;
  }

  /** A, averaged over the pool sizes as in the paper's figures. */
  get actualParallelism(): number {
    return this.meanOverSizes(({ metrics }) => metrics.meanActualParallelism);
  }
}
