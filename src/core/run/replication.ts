import type { Execution } from '../engines/engine.js';
import type { Steps } from '../engines/steps.js';
import { MAX_TICKS, MAX_TIME } from '../kernel/ticks.js';
import { measuredJobs } from '../model/parameters.js';
import type { Plan } from '../scenario/plan.js';
import type { JobOrder } from '../statistics/job-order.js';
import { type Overload, OverloadTest } from '../statistics/overload.js';
import type { RunStatistics } from '../statistics/run-statistics.js';
import { SampleSchedule } from '../statistics/sample-schedule.js';
import { glanceAt, type Snapshot, snapshotOf } from '../statistics/snapshot.js';
import { InputError } from '../support/errors.js';
import { formatNumber } from '../support/words.js';
import type { JobSource } from '../workload/job-source.js';
import type { Watcher } from './watch.js';

export interface ReplicationParts {
  plan: Plan;
  /** A copy of the replication's jobs, in which it looks up when the measured ones arrive. */
  source: JobSource;
  execution: Execution;
  /** Takes the jobs that the execution retires to the statistics. */
  order: JobOrder;
  statistics: RunStatistics;
  watcher: Watcher | undefined;
  hasOwnPolicy: boolean;
}

/**
 * One replication from start to end, as a series of stops at which every actor stands at the same tick.
 * Whatever needs the whole machine at once is measured there, which makes it the same on every engine.
 */
export class Replication {
  private time = -1;
  private readonly samples: SampleSchedule;
  private readonly overloadTest: OverloadTest;
  /** Null until the first measured job is about to arrive. */
  private opening: Snapshot | null = null;
  private watching: 'not yet' | 'now' | 'over' = 'not yet';

  constructor(private readonly parts: ReplicationParts) {
    const { plan, hasOwnPolicy } = parts;
    this.samples = new SampleSchedule(plan);
    this.overloadTest = new OverloadTest(plan, hasOwnPolicy);
  }

  *run(): Steps {
    const { plan, execution, order, statistics, watcher } = this.parts;
    const atStart = yield* this.snapshot(0);
    let overload: Overload | null = null;
    while (execution.control.measuredEnded < measuredJobs(plan.parameters) && !overload) {
      yield* this.runToNextStop();
      if (this.time === this.openingStop(this.time)) this.opening = yield* this.snapshot(this.time + 1);
      yield* this.tendWatcher();
      const isSampled = this.time === this.samples.nextAt;
      if (isSampled) this.takeSample();
      if (isSampled || this.time === this.overloadTest.reading.nextAt)
        overload = yield* this.findOverload(isSampled);
      yield;
    }

    if (this.watching === 'now') watcher?.runEnded(this.time);
    const jobsArrived = execution.control.arrived;
    yield* execution.flush();
    order.flush(jobsArrived);
    // A run that is stopped in or just after its warm-up is measured over the congestion that stopped it.
    const spellStart = overload && this.overloadTest.spellStart;
    const isSpellLonger = spellStart && spellStart.time < (this.opening?.time ?? Infinity);
    const opening = isSpellLonger ? spellStart : (this.opening ?? atStart);
    const closing = yield* this.snapshotNow();
    statistics.endReplication(
      opening,
      closing,
      overload ? { ...overload, jobsArrived } : undefined,
      this.overloadTest,
    );
  }

  private *runToNextStop(): Steps {
    const { plan, source, execution } = this.parts;
    const { endMeasured } = plan.parameters;
    if (this.time >= MAX_TICKS) throw this.pastTimeLimit();
    const routine = Math.min(
      this.samples.nextAt,
      this.overloadTest.reading.nextAt,
      this.watcherStop(),
      MAX_TICKS,
    );
    // Once every measured job has arrived, the run may end at any moment.
    if (execution.control.arrived >= endMeasured) {
      this.time = yield* execution.drainThrough(routine);
      if (this.time > MAX_TICKS) throw this.pastTimeLimit();
      return;
    }
    const landmark = this.opening ? source.arrivalOf(endMeasured - 1, routine) : this.openingStop(routine);
    this.time = Math.min(routine, landmark);
    yield* execution.runThrough(this.time);
  }

  private takeSample(): void {
    const { execution, statistics } = this.parts;
    const ticks = this.samples.take();
    if (this.opening) statistics.sample(execution.statuses, ticks);
  }

  private *findOverload(isSampled: boolean): Steps<Overload | null> {
    const { overloadTest, time } = this;
    const { plan, execution } = this.parts;
    if (plan.jobs && plan.parameters.messageTicks === 0) return null;
    const glance = glanceAt(time, execution.statuses, execution.control);
    if (overloadTest.reading.look(glance)) return { cause: 'reading', offeredLoad: null };
    if (plan.jobs || !isSampled) return null;
    if (overloadTest.isOverwhelmed(glance)) return { cause: 'backlog', offeredLoad: null };
    return overloadTest.look(glance) ? overloadTest.judge(yield* this.snapshotNow()) : null;
  }

  /** The tick before the first measured arrival, if that is not after the limit. */
  private openingStop(limit: number): number {
    if (this.opening) return Infinity;
    return this.parts.source.arrivalOf(this.parts.plan.parameters.firstMeasured, limit + 1) - 1;
  }

  private pastTimeLimit(): InputError {
    const limit = formatNumber(MAX_TIME);
    return new InputError(
      `${this.parts.plan.origin}: the run goes past time ${limit}, the last that ticks hold exactly`,
    );
  }

  private watcherStop(): number {
    const { watcher } = this.parts;
    if (!watcher || this.watching === 'over') return Infinity;
    return this.watching === 'now' ? watcher.nextStop : watcher.from - 1;
  }

  private *tendWatcher(): Steps {
    const { watcher, execution } = this.parts;
    if (!watcher || this.time < this.watcherStop()) return;
    const begins = this.watching === 'not yet';
    if (!begins) watcher.caughtUp();
    if (!begins && watcher.nextStop < Infinity) return;
    this.watching = begins ? 'now' : 'over';
    yield* execution.watch(begins ? (observation) => watcher.see(observation) : null);
  }

  /** The opening is taken a tick ahead, and nothing may be taken before it. */
  private snapshotNow(): Steps<Snapshot> {
    return this.snapshot(Math.max(this.time, this.opening?.time ?? 0));
  }

  private *snapshot(time: number): Steps<Snapshot> {
    const { execution } = this.parts;
    const { pools, control } = yield* execution.totalsAt(time);
    return snapshotOf(glanceAt(time, execution.statuses, control), pools, execution.submodel.addresses);
  }
}
