import { SequentialExecution } from '../../core/engines/sequential-engine.js';
import { MAX_TICKS } from '../../core/kernel/ticks.js';
import type { MessagePassed, Observation } from '../../core/model/observations.js';
import { firstFreeTick } from '../../core/network/outages.js';
import type { Plan } from '../../core/scenario/plan.js';
import { runCompiled } from '../../core/statechart/compiled.js';
import { isHeatMap } from '../scenario/outline.js';
import type { Frame, PoolFrame, Selection } from './frame.js';
import { contentsOf, NO_CONTENTS } from './pool-frame.js';
import { Stories } from './stories.js';
import { describeEvent } from './words.js';

/** More messages than this at once would hide the machine. */
const MOST_MESSAGES = 400;
/** An overloaded machine's backlog grows without end, so it is played only up to these, plus its own size. */
const MOST_BACKLOG = { jobs: 2000, threads: 100_000 };
const EVENTS_BETWEEN_CHECKS = 64;

/**
 * A scenario's first replication on the sequential engine, played on demand. It measures nothing, and so can go on
 * past the measured jobs in the same memory.
 */
export class LiveRun {
  time = 0;
  private readonly stories: Stories;
  private messages: MessagePassed[] = [];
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
    const { time, messages, stories, execution } = this;
    const { servers, awaitingAdmission } = execution.submodel.controlTotalsAt(time);
    const showsAll = !isHeatMap(this.plan);
    this.messages = messages.filter(({ arrivesAt }) => arrivesAt > time);
    return {
      time,
      pools: execution.submodel.pools.map((pool, number) => ({
        ...pool.status(),
        believed: this.beliefsAbout(number),
        isPaused: firstFreeTick(pool.context.pauses ?? [], time) > time,
        ...(showsAll || number === selection.pool ? contentsOf(pool, this.stalls.get(number)) : NO_CONTENTS),
      })),
      undecided: servers.map(({ queued }) => queued),
      awaitingAdmission,
      messages,
      jobs: stories.jobs(),
      followed: stories.follow(selection.job),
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
    this.stepSeen?.push(seen);
    if (seen.kind === 'message') this.keepMessage(seen);
    if (seen.kind === 'rates')
      this.stalls.set(seen.pool, new Map(seen.jobs.map(({ job, stall }) => [job, stall])));
  }

  private keepMessage(message: MessagePassed): void {
    // Without latency, the loads themselves tell all that their reports would.
    if (message.message === 'loadReport' && message.arrivesAt === message.time) return;
    if (this.messages.push(message) > 2 * MOST_MESSAGES) this.messages.splice(0, MOST_MESSAGES);
  }
}
