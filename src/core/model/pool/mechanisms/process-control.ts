import { processControlChart } from '../../../../../machines/process-control.js';
import type { Behaviour, Chart } from '../../../statechart/chart.js';
import { sum } from '../../../support/sum.js';
import type { PoolContext } from '../context.js';
import type { LocalJob } from '../entities.js';
import type { LocalJobs, Threads } from '../local-jobs.js';
import type { Mechanism, ProcessorSharing } from '../parts.js';
import { Period } from '../period.js';

type Statechart = typeof processControlChart;

const isParallel = (localJob: LocalJob): boolean => localJob.phase === 'para' && localJob.threads.length > 0;
const threadsOf = ({ threads }: LocalJob): number => sum(threads.map(({ count }) => count));
const maxThreadsOf = (localJob: LocalJob): number => localJob.spawn?.maxThreads ?? 1;

/** A job's remaining work, and the threads that are to do it. */
interface Target {
  localJob: LocalJob;
  threads: number;
  ticks: number;
}

/** Divides the pool's processors evenly among its jobs at fixed times, and gives each that many threads. */
export class ProcessControl implements Mechanism, Behaviour<Statechart, ProcessControl> {
  state = 0;
  dueAt = Infinity;
  private readonly chart: Chart<Statechart, ProcessControl>;
  private readonly reviews: Period;

  constructor(
    private readonly context: PoolContext,
    private readonly sharing: ProcessorSharing,
    private readonly threads: Threads,
    private readonly localJobs: LocalJobs,
  ) {
    this.chart = context.runChart<Statechart, ProcessControl>(processControlChart, this);
    this.reviews = new Period(context.parameters.processControlTicks);
  }

  settle(): void {
    if (this.reviews.beginsAt(this.context.now)) this.chart.timeUp(this);
    else this.chart.poolChanged(this);
  }

  hasParallelWork(): boolean {
    return this.threads.parallelCount > 0;
  }

  setTimer(): void {
    this.dueAt = this.reviews.nextAfter(this.context.now);
  }

  clearTimer(): void {
    this.dueAt = Infinity;
  }

  review(): void {
    const changes = this.targets().filter(({ localJob, threads }) => threads !== threadsOf(localJob));
    // All stop together, so that no processor takes a thread that is about to stop, and before any new one starts.
    const withdrawn = changes.flatMap(({ localJob }) => localJob.threads);
    this.sharing.withdraw(withdrawn);
    for (const thread of withdrawn) this.threads.retire(thread);
    for (const change of changes) this.restart(change);
  }

  /** Jobs that want less than an even part come first, and leave the rest of it to the others. */
  private targets(): Target[] {
    const present = this.localJobs.all();
    const parallel = present
      .filter(isParallel)
      .sort((one, other) => maxThreadsOf(one) - maxThreadsOf(other) || one.job - other.job);
    let room = this.sharing.size - present.filter((localJob) => localJob.phase !== 'para').length;
    return parallel.map((localJob, index) => {
      const part = Math.max(
        1,
        Math.min(maxThreadsOf(localJob), Math.floor(room / (parallel.length - index))),
      );
      room -= part;
      const ticks = this.ticksLeft(localJob);
      // A thread needs a tick of work. A target that could not be met would restart the job at every review.
      return { localJob, threads: Math.min(part, ticks), ticks };
    });
  }

  private ticksLeft({ threads }: LocalJob): number {
    return sum(threads.map((thread) => thread.count * this.sharing.remainingAt(thread, this.context.now)));
  }

  /** The ticks that do not divide evenly go to the first threads, one each. */
  private restart({ localJob, threads: count, ticks }: Target): void {
    const first = localJob.spawn?.firstThread ?? 0;
    const longer = ticks % count;
    const each = (ticks - longer) / count;
    if (longer > 0) this.threads.start(localJob, first, longer, each + 1);
    this.threads.start(localJob, first + longer, count - longer, each);
  }
}
