import { toTicks, toUnits } from '../kernel/ticks.js';
import type { ModelParameters } from '../model/parameters.js';
import { isBatch, type Plan } from '../scenario/plan.js';
import { Histogram } from './histogram.js';
import { meanOf } from './interval.js';
import type { JobRecord } from './result.js';

export const BATCHES = 20;
export const FEWEST_JOBS_FOR_BATCHES = 100;

/** Jobs that arrive together wait longer the later they start, so their stretches are no samples of one mean. */
export function hasBatchMeans(plan: Plan): boolean {
  const { firstMeasured, endMeasured } = plan.parameters;
  return endMeasured - firstMeasured >= FEWEST_JOBS_FOR_BATCHES && !isBatch(plan);
}

/** Which of so many equal stretches of the measured jobs holds a job. */
export function batchOf(
  job: number,
  batches: number,
  { firstMeasured, endMeasured }: ModelParameters,
): number {
  return Math.floor((batches * (job - firstMeasured)) / (endMeasured - firstMeasured));
}

/** The mean of each quarter of four or more batches. */
export function quartersOf(batches: readonly number[]): number[] {
  const size = batches.length / 4;
  return [0, 1, 2, 3].map((at) => meanOf(batches.slice(at * size, (at + 1) * size)));
}

/** `messages` are the jobs' own, without the load reports. */
export type BatchFigures = Record<'mean' | 'p50' | 'p90' | 'p95' | 'p99' | 'slowdown' | 'messages', number[]>;

/** Cuts one replication's job records into batches, for the intervals of figures other than the mean. */
export class FigureBatches {
  private readonly figures: BatchFigures = {
    mean: [],
    p50: [],
    p90: [],
    p95: [],
    p99: [],
    slowdown: [],
    messages: [],
  };
  private histogram = new Histogram();
  private totals = { mean: 0, slowdown: 0, messages: 0 };

  constructor(private readonly plan: Plan) {}

  add({ job, response, slowdown, messages }: JobRecord): void {
    this.histogram.add(toTicks(response));
    this.totals.mean += response;
    this.totals.slowdown += slowdown;
    this.totals.messages += messages;
    if (batchOf(job + 1, BATCHES, this.plan.parameters) > this.figures.mean.length) this.endBatch();
  }

  /** Undefined if the run has no batch means, or stopped early. */
  summary(): BatchFigures | undefined {
    return this.figures.mean.length === BATCHES && hasBatchMeans(this.plan) ? this.figures : undefined;
  }

  private endBatch(): void {
    const { figures, histogram, totals } = this;
    for (const key of ['mean', 'slowdown', 'messages'] as const)
      figures[key].push(totals[key] / histogram.count);
    for (const percent of [50, 90, 95, 99] as const) {
      figures[`p${percent}`].push(toUnits(histogram.quantile(percent / 100)));
    }
    this.histogram = new Histogram();
    this.totals = { mean: 0, slowdown: 0, messages: 0 };
  }
}
