import { resizingChart } from '../../../../machines/resizing.js';
import { toTicks } from '../../kernel/ticks.js';
import type { PoolView } from '../../placement/pool-view.js';
import type { PolicySettings } from '../../schema/policy.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import { Ring } from '../../structures/ring.js';
import type { CoordinatorContext } from './context.js';
import type { Job } from './job.js';
import type { CoordinatorExtension } from './parts.js';

type Definition = typeof resizingChart;

/** Splits pools that are too large for the recent jobs, and merges those that are too small. */
export class Resizer implements CoordinatorExtension, Behaviour<Definition, Resizer> {
  state = 0;
  readonly dueAt = Infinity;
  private readonly chart: Chart<Definition, Resizer>;
  private readonly recentParallelism = new Ring<number>();
  private recentSum = 0;
  private nextReviewAt = 0;
  /** For a pool that was merged away, the one that took its place. */
  private readonly heirs = new Map<number, number>();
  private move = { from: 0, to: 0, left: 0 };

  constructor(
    private readonly context: CoordinatorContext,
    private readonly sizes: number[],
    private readonly open: PoolView,
    private readonly settings: PolicySettings['resizing'],
  ) {
    this.chart = context.runChart<Definition, Resizer>(resizingChart, this);
  }

  arrived({ parallelism }: Job): void {
    const { recentParallelism: recent, settings, context } = this;
    recent.push(parallelism);
    this.recentSum += parallelism - (recent.length > settings.recentJobs ? recent.shift() : 0);
    if (recent.length < settings.recentJobs || context.now < this.nextReviewAt) return;
    this.nextReviewAt = context.now + toTicks(settings.interval);
    this.chart.reviewDue(this);
  }

  hear(): void {
    this.chart.processorFreed(this);
  }

  rehome(job: Job): void {
    for (let heir = this.heirs.get(job.home); heir !== undefined; heir = this.heirs.get(heir)) {
      job.home = heir;
    }
  }

  shouldSplit(): boolean {
    const size = this.sizes[this.largest()];
    const { minSize, hysteresis } = this.settings;
    return size >= 2 * minSize && size > this.breakEvenSize() * (1 + hysteresis) && this.sizes.includes(0);
  }

  shouldMerge(): boolean {
    const pair = this.smallestTwo();
    const size = pair.reduce((sum, pool) => sum + this.sizes[pool], 0);
    const { maxSize, hysteresis } = this.settings;
    return pair.length === 2 && size <= maxSize && size < this.breakEvenSize() / (1 + hysteresis);
  }

  awaitsMore(): boolean {
    return this.move.left > 1;
  }

  beginSplit(): void {
    const from = this.largest();
    this.beginMove(from, this.sizes.indexOf(0), Math.floor(this.sizes[from] / 2));
  }

  beginMerge(): void {
    const [from, to] = this.smallestTwo();
    const { open, sizes } = this;
    open.offer(open.pools.filter((pool) => pool !== from));
    this.heirs.set(from, to);
    this.beginMove(from, to, sizes[from]);
  }

  passProcessorOn(): void {
    const { from, to } = this.move;
    const { open, sizes } = this;
    this.move.left--;
    sizes[from]--;
    sizes[to]++;
    this.heirs.delete(to);
    open.offer([...new Set([...open.pools, to])]);
    this.context.signal('grant', to, null, 1);
  }

  private beginMove(from: number, to: number, processors: number): void {
    this.move = { from, to, left: processors };
    this.context.signal('recall', from, null, processors);
  }

  /**
   * The size at which a pool and its halves are equally far, by ratio, from the wanted size.
   * When threads outnumber processors, overhead costs more than room for a job does, so the wanted size falls.
   */
  private breakEvenSize(): number {
    const { open } = this;
    const crowding =
      open.pools.reduce((sum, pool) => sum + open.load(pool), 0) / (open.meanSize * open.pools.length);
    const wanted = (this.settings.sizeFactor * this.recentSum) / this.recentParallelism.length;
    return (Math.SQRT2 * wanted) / Math.sqrt(Math.max(1, crowding));
  }

  private largest(): number {
    const { open } = this;
    return open.pools.reduce((best, pool) => (open.size(pool) > open.size(best) ? pool : best));
  }

  /** Of two that are equal in size the less loaded comes first, since it will drain sooner. */
  private smallestTwo(): number[] {
    const { open } = this;
    return open.pools
      .toSorted((one, other) => open.size(one) - open.size(other) || open.load(one) - open.load(other))
      .slice(0, 2);
  }
}
