import { SequentialExecution } from '../../core/engines/sequential-engine.js';
import { MAX_TICKS } from '../../core/kernel/ticks.js';
import type { ServerTotals } from '../../core/model/measurements.js';
import type { Observation } from '../../core/model/observations.js';
import type { Plan } from '../../core/scenario/plan.js';
import { runCompiled } from '../../core/statechart/compiled.js';
import {
  type CoordinatorFrame,
  type Frame,
  isHeatMap,
  type JobFrame,
  type PoolFrame,
  type Selection,
} from './frame.js';
import { contentsOf, NO_CONTENTS } from './pool-frame.js';
import { Stories } from './stories.js';
import { Traffic } from './traffic.js';
import { describeEvent } from './words.js';

/** An overloaded machine's backlog grows without end, so it is played only up to these, plus its own size. */
const MOST_BACKLOG = { jobs: 2000, threads: 100_000 };
const EVENTS_BETWEEN_CHECKS = 64;

/**
 * A scenario's first replication on the sequential engine, played on demand. It measures nothing, and so can go on
 * past the measured jobs in the same memory.
 */
export class LiveRun {
  time = 0;
  /** How many jobs have arrived. */
  arrived = 0;
  private readonly stories: Stories;
  private readonly traffic: Traffic;
  /** Collects what a single step shows. */
  private stepSeen: Observation[] | null = null;
  /** By pool and job, the part of its time in which the job waits for memory. */
  private readonly stalls = new Map<number, Map<number, number>>();

  static async of(plan: Plan): Promise<LiveRun> {
    const execution = new SequentialExecution({ plan, replication: 0, runChart: runCompiled }, () => {});
    return new LiveRun(plan, execution);
  }

  private constructor(
    private readonly plan: Plan,
    private readonly execution: SequentialExecution,
  ) {
    this.stories = new Stories(plan, execution.submodel);
    this.traffic = new Traffic(plan.parameters, execution.submodel);
    Array.from(execution.watch((seen) => this.see(seen)));
  }

  /** Why there is nothing more to play, if that is so. */
  get ending(): string | undefined {
    const { plan, execution } = this;
    const { processors } = plan.machine;
    if (execution.submodel.ledger.ended === plan.jobs?.count) return 'Every job has ended';
    if (this.time >= MAX_TICKS) return 'The clock has run out';
    const threads = execution.statuses.reduce((total, { load }) => total + load, 0);
    const isSwamped =
      this.stories.count > MOST_BACKLOG.jobs + processors || threads > MOST_BACKLOG.threads + processors;
    return isSwamped && !plan.jobs ? 'Jobs came faster than they ended' : undefined;
  }

  /** Plays every event through a tick, or as many as it can by a deadline on the computer's clock. */
  playThrough(tick: number, deadline = Infinity): void {
    const { scheduler } = this.execution;
    const limit = Math.min(tick, MAX_TICKS);
    for (let events = 1; scheduler.nextEventAt <= limit; events++) {
      this.playEvent();
      if (events % EVENTS_BETWEEN_CHECKS === 0 && performance.now() > deadline) return;
    }
    this.time = Math.max(this.time, limit);
  }

  /** Plays until so many jobs have arrived, or as far as it can by a deadline. */
  playUntilArrived(jobs: number, deadline: number): void {
    const { scheduler } = this.execution;
    for (let events = 1; this.arrived < jobs && scheduler.nextEventAt <= MAX_TICKS; events++) {
      this.playEvent();
      if (events % EVENTS_BETWEEN_CHECKS === 0 && performance.now() > deadline) return;
    }
  }

  /** Plays up to the next event that shows, and says what that was. */
  step(): string | undefined {
    const seen: Observation[] = [];
    this.stepSeen = seen;
    for (let events = 0; events < 1e5 && seen.length === 0; events++) {
      if (this.execution.scheduler.nextEventAt <= MAX_TICKS) this.playEvent();
    }
    this.stepSeen = null;
    return describeEvent(seen);
  }

  frame(selection: Selection = {}): Frame {
    const { time, traffic, stories, execution } = this;
    const { pools, coordinators } = execution.submodel;
    const { servers } = execution.submodel.controlTotalsAt(time);
    const showsAll = !isHeatMap(execution.statuses.map(({ size }) => size));
    const jobs = stories.jobs();
    const root = servers[coordinators.length];
    return {
      time,
      pools: pools.map((pool, number) => ({
        ...pool.status(),
        believed: this.beliefsAbout(number),
        ...traffic.outagesOf({ kind: 'pool', number }, time),
        ...(showsAll || number === selection.pool ? contentsOf(pool, this.stalls.get(number)) : NO_CONTENTS),
      })),
      coordinators: coordinators.map((_, number) => this.coordinatorFrame(number, servers[number], jobs)),
      root: root && { undecided: root.queued, unadmitted: 0, unread: 0 },
      ...traffic.take(time),
      nextOutageAt: traffic.nextOutageAfter(time),
      jobs,
      arrived: this.arrived,
      followed: stories.follow(selection.job),
    };
  }

  /** To the model, what is sent to a paused coordinator arrives when the pause ends. Here it is seen to pile up. */
  private coordinatorFrame(number: number, totals: ServerTotals, jobs: JobFrame[]): CoordinatorFrame {
    const { time, traffic, plan } = this;
    const { submodel } = this.execution;
    const { queued: undecided, unread } = totals;
    const outages = traffic.outagesOf({ kind: 'coordinator', number }, time);
    const unadmitted = submodel.coordinators[number].awaitingAdmission;
    if (outages.pausedUntil === undefined) return { ...outages, undecided, unadmitted, unread };
    const isHeld = ({ job }: JobFrame): boolean =>
      submodel.ledger.find(job)?.coordinator === number &&
      submodel.progressOf(job)?.state === 'awaitingAdmission';
    return {
      ...outages,
      undecided,
      // In a tree a new job comes as a message from the root, and is counted among those.
      unadmitted: plan.parameters.root ? unadmitted : jobs.filter(isHeld).length,
      unread: unread + traffic.heldAt(number, time),
    };
  }

  private playEvent(): void {
    const { scheduler } = this.execution;
    scheduler.step();
    this.time = scheduler.now;
  }

  private beliefsAbout(pool: number): PoolFrame['believed'] {
    if (this.plan.parameters.information === 'none') return null;
    const { addresses, coordinators } = this.execution.submodel;
    const { first, count } = addresses.coordinatorsOf(pool);
    const from = first - addresses.firstCoordinator;
    const loads = coordinators
      .slice(from, from + count)
      .flatMap((own) => own.believedLoad(pool, this.time) ?? []);
    return loads.length > 0 ? [Math.min(...loads), Math.max(...loads)] : null;
  }

  private see(seen: Observation): void {
    this.stories.see(seen);
    this.traffic.see(seen);
    if (seen.kind === 'arrived') this.arrived++;
    this.stepSeen?.push(seen);
    if (seen.kind === 'rates')
      this.stalls.set(seen.pool, new Map(seen.jobs.map(({ job, stall }) => [job, stall])));
  }
}
