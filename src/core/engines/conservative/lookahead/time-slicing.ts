import type { LocalJob, Processor, Thread } from '../../../model/pool/entities.js';
import type { Processors } from '../../../model/pool/time-slicing/processors.js';
import { type BoundedPool, LARGEST_ORDINARY_POOL, RemainingWorkLookahead } from './lookahead.js';

/** In an overloaded pool, only the threads that can get a processor within this many slices are looked at. */
const SLICES_AHEAD = 12;
/** A local job's bound is worked out again once it is within this many slices. */
const NEAR_SLICES = 3;

/** No waiting thread that gets a processor within this many slices can stop in fewer ticks than the answer. */
export type WaitingBound = (slices: number) => number;

/** No thread of a local job stops before `stopAt`, in the phase that began at `phaseBeganAt`. */
class KnownBound {
  localJob: LocalJob | null = null;
  phaseBeganAt = 0;
  stopAt = 0;
}

/** Most events of a time-sliced pool are ends of slices, which change no load. This looks past them. */
export class TimeSlicingLookahead extends RemainingWorkLookahead<Processors> {
  /** By the local jobs' places in the pool's two lists. */
  private readonly knownAwaited: KnownBound[] = [];
  private readonly knownUnawaited: KnownBound[] = [];

  constructor(
    pool: BoundedPool,
    processors: Processors,
    private readonly waitingBound: WaitingBound,
    private readonly areVisitsCostly: boolean,
  ) {
    super(pool, processors);
  }

  protected earliestStop({ processor, remaining }: Thread): number {
    return (processor === null ? this.context.now : processor.workFrom) + remaining;
  }

  protected firstStop(nextEventAt: number, isOverloaded: boolean): number {
    const { size } = this.sharing;
    // While nobody waits, the next event is almost always the end of a thread, and so as good a bound.
    // In a large pool, threads end so often that looking for the first saves less than it costs.
    const isWorthwhile = this.areVisitsCostly && this.context.load > size && size <= LARGEST_ORDINARY_POOL;
    if (!(isOverloaded || isWorthwhile) || !this.maySearch('firstStop')) return nextEventAt;
    if (isOverloaded) return this.firstStopNearFrontOfQueues();
    this.countSteps('firstStop', this.jobCount);
    return Math.min(
      this.firstStopAmong(this.localJobs.awaited, this.knownAwaited),
      this.firstStopAmong(this.localJobs.unawaited, this.knownUnawaited),
    );
  }

  /** Where every thread has a timer, those are in order already, and none stops before its own. */
  protected override findLastStops(stops: Float64Array, count: number): boolean {
    const { circle } = this.sharing.timers;
    if (circle.length !== this.context.load) return super.findLastStops(stops, count);
    let timer = circle.head as Processor;
    for (let index = 0; index < count; index++) {
      timer = timer.earlier;
      stops[index] = timer.dueAt;
    }
    return true;
  }

  /** A bound stays true through a phase, unless process control replaces the threads. */
  private firstStopAmong(localJobs: readonly LocalJob[], bounds: KnownBound[]): number {
    const { now, parameters } = this.context;
    const near = parameters.processControlTicks > 0 ? Infinity : now + NEAR_SLICES * parameters.sliceTicks;
    while (bounds.length < localJobs.length) bounds.push(new KnownBound());
    let first = Infinity;
    for (const localJob of localJobs) {
      const known = bounds[localJob.index];
      if (
        known.stopAt <= near ||
        known.localJob !== localJob ||
        known.phaseBeganAt !== localJob.phaseBeganAt
      ) {
        known.localJob = localJob;
        known.phaseBeganAt = localJob.phaseBeganAt;
        known.stopAt = this.firstStopIn(localJob);
      }
      if (known.stopAt < first) first = known.stopAt;
    }
    return first;
  }

  private firstStopIn({ threads }: LocalJob): number {
    this.countSteps('firstStop', threads.length);
    let first = Infinity;
    for (const thread of threads) {
      const stop = this.earliestStop(thread);
      if (stop < first) first = stop;
    }
    return first;
  }

  /** Until some thread stops, each processor takes one thread a slice, so those far back cannot even start. */
  private firstStopNearFrontOfQueues(): number {
    const { now, parameters } = this.context;
    this.countSteps('firstStop', SLICES_AHEAD * this.sharing.size + this.sharing.all.length);
    let first = now + Math.min(this.waitingBound(SLICES_AHEAD), SLICES_AHEAD * parameters.sliceTicks);
    for (const { thread } of this.sharing.all) {
      if (thread !== null) first = Math.min(first, this.earliestStop(thread));
    }
    return first;
  }
}
