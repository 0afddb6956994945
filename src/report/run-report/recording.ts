import { NO_JOB } from '../../core/model/messages.js';
import type { Decided, LoadChanged, Observation, ThreadMoved } from '../../core/model/observations.js';
import type { Plan } from '../../core/scenario/plan.js';
import { sum } from '../../core/support/sum.js';
import { type Actor, type AnyMessage, endsOf } from '../actors.js';
import { type OutageWindow, outageWindows } from '../outage-windows.js';
import { type FluidStay, Recorder, type RecordingSink, type Stint, type TimeWindow } from '../recorder.js';

/** What a timeline can show and stay legible. */
const MOST_PROCESSORS = 256;
const MOST_POOLS = 32;
const MOST_POOLS_WITH_LOADS = 128;

/** Without a window the timeline stops while single slices can still be seen. With one, at what a page holds. */
const ITEMS_FOR_EACH_PROCESSOR = 45;
const FEWEST_ITEMS = 1500;
/** A fluid pool has an item for each change to a job, not for each slice. */
const ITEMS_FOR_FLUID_POOLS = 800;
const MOST_ITEMS = 12_000;
const MOST_LOADS = 100_000;

/** A recorder finishes the instant in which it fills up, and one instant can hold any number of items. */
const SLACK = 1000;

/** In ticks. */
export interface Span {
  from: number;
  to: number;
}

export type PoolSize = Pick<LoadChanged, 'time' | 'size'>;

class SelectiveRecorder extends Recorder {
  constructor(
    private readonly wants: (seen: Observation) => boolean,
    ...rest: ConstructorParameters<typeof Recorder>
  ) {
    super(...rest);
  }

  override see(seen: Observation): void {
    if (this.wants(seen)) super.see(seen);
  }
}

/** The part of a run that its report draws: a stretch of time on the first pools, in bounded memory. */
export class Recording implements RecordingSink {
  readonly stints: Stint[] = [];
  readonly fluidStays: FluidStay[] = [];
  readonly messages: AnyMessage[] = [];
  /** Those into or out of a pool that is drawn. */
  readonly moves: ThreadMoved[] = [];
  readonly outages: OutageWindow[] = [];
  readonly decisions: Decided[] = [];
  readonly loads: LoadChanged[] = [];
  /** Items for which there was no room. */
  dropped = 0;
  /** How many processors are drawn of each pool that is, before any resizing. */
  readonly drawnSizes: number[];
  /** The first so many coordinators may use the pools that are drawn. */
  readonly drawnCoordinators: number;
  readonly isFluid: boolean;
  readonly poolsWithLoads: number;
  readonly timelineRecorder: Recorder;
  readonly loadRecorder: Recorder;
  private kept = 0;

  constructor(
    readonly plan: Plan,
    private readonly window: TimeWindow | undefined,
  ) {
    const { poolSizes, scenario } = plan;
    const { coordinators, structure } = scenario.coordination;
    this.isFluid = scenario.policy.inPool === 'fluid';
    this.drawnSizes = this.isFluid ? poolSizes.slice(0, MOST_POOLS) : firstPools(poolSizes);
    this.drawnCoordinators =
      structure === 'shared'
        ? coordinators
        : Math.ceil((coordinators * this.drawnSizes.length) / poolSizes.length);
    this.poolsWithLoads = Math.min(poolSizes.length, MOST_POOLS_WITH_LOADS);
    const legible = this.isFluid
      ? ITEMS_FOR_FLUID_POOLS
      : Math.max(FEWEST_ITEMS, ITEMS_FOR_EACH_PROCESSOR * sum(this.drawnSizes));
    const room = window ? MOST_ITEMS : legible;
    this.timelineRecorder = new SelectiveRecorder(
      (seen) => this.isDrawn(seen),
      this,
      window,
      room,
      (from) => outageWindows(plan.parameters, from, this.draws),
    );
    this.loadRecorder = new SelectiveRecorder(
      ({ kind, pool }) => kind === 'load' && pool < this.poolsWithLoads,
      this,
      window,
      MOST_LOADS,
    );
  }

  /** Null if the run ended before the window began. */
  get span(): Span | null {
    const { from, endedAt } = this.timelineRecorder;
    if (endedAt === null) return null;
    // A job log may begin long after time 0.
    const start = this.window ? from : (this.decisions[0]?.startedAt ?? from);
    return { from: start, to: Math.max(endedAt, start + 1) };
  }

  /** The sizes that a drawn pool had within the span, each with the tick from which it held. */
  sizesOf(pool: number): PoolSize[] {
    const end = this.timelineRecorder.endedAt ?? 0;
    const loads = this.loads.filter((change) => change.pool === pool && change.time <= end);
    return [{ time: 0, size: this.plan.poolSizes[pool] }, ...loads].filter(
      ({ size }, index, all) => size !== all[index - 1]?.size,
    );
  }

  readonly draws = ({ kind, number }: Actor): boolean =>
    number < (kind === 'pool' ? this.drawnSizes.length : this.drawnCoordinators);

  stint(stint: Stint): void {
    this.keep(this.stints, stint);
  }

  fluidStay(stay: FluidStay): void {
    this.keep(this.fluidStays, stay);
  }

  message(message: AnyMessage): void {
    this.keep(this.messages, message);
  }

  move(move: ThreadMoved): void {
    this.keep(this.moves, move);
  }

  /** Only messages about no job can be lost, and those are not drawn. */
  lost(): void {}

  outage(window: OutageWindow): void {
    this.outages.push(window);
  }

  decision(decision: Decided): void {
    this.keep(this.decisions, decision);
  }

  load(load: LoadChanged): void {
    this.loads.push(load);
  }

  private keep<Item>(list: Item[], item: Item): void {
    if (this.kept++ < MOST_ITEMS + SLACK) list.push(item);
    else this.dropped++;
  }

  private isDrawn(seen: Observation): boolean {
    const isInDrawnPool = ({ pool }: { pool: number }): boolean => pool < this.drawnSizes.length;
    switch (seen.kind) {
      case 'dispatched':
      case 'vacated':
        return isInDrawnPool(seen) && seen.processor < MOST_PROCESSORS;
      case 'jobLoad':
        return isInDrawnPool(seen);
      case 'message':
      case 'peerMessage':
        return seen.job !== NO_JOB && endsOf(seen).every(this.draws);
      case 'threadMoved':
        return endsOf(seen).some(this.draws);
      case 'decided':
        if (seen.decision === 'group') return seen.home < this.drawnCoordinators;
        return isInDrawnPool({ pool: seen.home }) || seen.shares.some(isInDrawnPool);
      default:
        return false;
    }
  }
}

/** As many whole pools as fit, or else a part of the first. */
function firstPools(sizes: readonly number[]): number[] {
  let room = MOST_PROCESSORS;
  const whole = sizes.slice(0, MOST_POOLS).filter((size) => {
    room -= size;
    return room >= 0;
  });
  return whole.length > 0 ? whole : [MOST_PROCESSORS];
}
