import { processControlMachine } from '../../../../machines/process-control.js';
import { nextMultiple } from '../../../support/ticks.js';
import type { Behaviour, Chart } from '../../charts/chart.js';
import type { Share } from '../entities.js';
import type { Mechanism } from '../interfaces.js';
import type { Processors } from '../processors.js';
import type { Shares } from '../shares.js';
import type { Site } from '../site.js';
import type { Threads } from '../threads.js';

type Machine = typeof processControlMachine;

const isParallel = (share: Share): boolean => share.phase === 'para' && share.threads.length > 0;
const maxThreadsOf = (share: Share): number => share.spawn?.maxThreads ?? 1;

/** Divides the pool's processors evenly among its jobs at fixed times, and gives each that many threads. */
export class ProcessControl implements Mechanism, Behaviour<Machine, ProcessControl> {
  state = 0;
  dueAt = Infinity;
  private readonly chart: Chart<Machine, ProcessControl>;

  constructor(
    private readonly site: Site,
    private readonly processors: Processors,
    private readonly threads: Threads,
    private readonly shares: Shares,
  ) {
    this.chart = site.runChart<Machine, ProcessControl>(processControlMachine, this);
  }

  settle(): void {
    if (this.dueAt === this.site.now) this.chart.timeUp(this);
    else this.chart.poolChanged(this);
  }

  earliestSurprise(): number {
    return this.dueAt;
  }

  hasParallelWork(): boolean {
    return this.shares.all().some(isParallel);
  }

  setTimer(): void {
    this.dueAt = nextMultiple(this.site.now + 1, this.site.rules.processControlTicks);
  }

  clearTimer(): void {
    this.dueAt = Infinity;
  }

  /** Jobs that want less than an even part come first, and leave the rest of it to the others. */
  review(): void {
    const present = this.shares.all();
    const parallel = present
      .filter(isParallel)
      .sort((one, other) => maxThreadsOf(one) - maxThreadsOf(other) || one.job - other.job);
    let room = this.processors.size - present.filter((share) => share.phase !== 'para').length;
    const targets = parallel.map((share, index) => {
      const target = Math.max(1, Math.min(maxThreadsOf(share), Math.floor(room / (parallel.length - index))));
      room -= target;
      return { share, target };
    });

    // Every withdrawal comes before any new thread, so that a growing job finds the processors freed for it.
    const changes = targets
      .filter(({ share, target }) => target !== share.threads.length)
      .map((change) => ({ ...change, ticks: this.threads.withdrawAll(change.share) }));
    for (const { share, target, ticks } of changes) this.shareOut(share, Math.min(target, ticks), ticks);
  }

  private shareOut(share: Share, count: number, ticks: number): void {
    const first = share.spawn?.firstThread ?? 0;
    for (let index = 0; index < count; index++) {
      this.threads.start(share, first + index, Math.floor(ticks / count) + (index < ticks % count ? 1 : 0));
    }
  }
}
