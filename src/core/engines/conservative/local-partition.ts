import type { ControlPlane } from '../../model/control-plane.js';
import type { JobEnded } from '../../model/measurements.js';
import type { Command, PoolMessage } from '../../model/messages.js';
import type { PoolOutbox } from '../../model/pool/context.js';
import type { Pool } from '../../model/pool/pool.js';
import { MinTree } from '../../structures/min-tree.js';
import { sum } from '../../support/sum.js';
import type { PoolMaker } from '../pool-setup.js';
import type { Lookahead } from './lookahead/lookahead.js';
import { lookaheadOf } from './lookahead/lookahead-of.js';
import { OnDemandReports } from './on-demand/on-demand-reports.js';
import { BoundCalculator, type OutputBounds } from './output-bounds.js';
import type { Partition, PartitionOutbox, PartitionSetup, Task } from './partition.js';
import { FEWEST_PROCESSORS_TO_PREFETCH, Prefetcher } from './prefetcher.js';

/** Events in one task, after which it pauses. Some milliseconds' worth when the charts are compiled. */
const ALLOWANCE = 20_000;

/** With no more pools than this on one thread, most of them have something due in every round anyway. */
const FEW_POOLS = 4;
/** With fewer pools, most of them are read by every decision anyway. */
const FEWEST_POOLS_ON_DEMAND = 32;
/** On a smaller machine a pool is still in the CPU's cache when its next visit is due, so an early one is wasted. */
const FEWEST_PROCESSORS_TO_VISIT_EARLY = 50_000;

/** Pools that share a thread. The inline engine has one of these, and so does each worker. */
export class LocalPartition implements Partition, PoolOutbox {
  isPaused = false;
  readonly coversNewThreads: boolean;
  private readonly pools: Pool[];
  private readonly lookaheads: Lookahead[];
  private readonly calculator: BoundCalculator;
  /** Each pool's two bounds. */
  private readonly outputTimes: MinTree;
  private readonly requestTimes: MinTree;
  /** Room in which one pool's bounds are worked out. */
  private readonly bounds: OutputBounds;
  private readonly prefetcher: Prefetcher | null;
  private readonly onDemand: OnDemandReports | null;
  /** A visit right after a command gives a pool that may fall behind a floor that counts its new threads. */
  private readonly visitsEarly: boolean;
  private horizon = 0;

  /** `control` is given if the partition has every pool, on the control plane's own thread. */
  constructor(
    private readonly setup: PartitionSetup,
    makePools: PoolMaker,
    private readonly outbox: PartitionOutbox,
    control?: ControlPlane,
  ) {
    const { sizes, partition, partitions } = setup;
    const numbers = [...sizes.keys()].filter((number) => number % partitions === partition);
    this.pools = makePools(numbers, this);
    this.onDemand = control && sizes.length >= FEWEST_POOLS_ON_DEMAND ? this.offerLoadsTo(control) : null;
    this.visitsEarly = this.onDemand !== null && sum(sizes) >= FEWEST_PROCESSORS_TO_VISIT_EARLY;
    const isThorough = this.onDemand === null && (partitions > 1 || sizes.length > FEW_POOLS);
    this.lookaheads = this.pools.map(({ context, parts }) => lookaheadOf(context, parts, isThorough));
    this.coversNewThreads = this.lookaheads.every(({ coversNewThreads }) => coversNewThreads);
    this.bounds = {
      earliestOutputTime: Infinity,
      earliestRequestTime: Infinity,
      coversNewThreads: this.coversNewThreads,
    };
    const isLarge = sum(sizes) / partitions >= FEWEST_PROCESSORS_TO_PREFETCH;
    this.prefetcher = isLarge ? new Prefetcher(this.onDemand !== null) : null;
    this.calculator = new BoundCalculator(setup.parameters);
    this.outputTimes = new MinTree(numbers.length);
    this.requestTimes = new MinTree(numbers.length);
    for (const index of numbers.keys()) this.renewBounds(index);
  }

  get earliestOutputTime(): number {
    return this.outputTimes.least;
  }

  get earliestRequestTime(): number {
    return this.requestTimes.least;
  }

  send(message: PoolMessage): void {
    const { calculator } = this;
    if (calculator.mayBeAnswered(message)) {
      this.horizon = Math.min(this.horizon, message.time + calculator.roundTripTicks);
    }
    this.outbox.send(message);
  }

  measure(ended: JobEnded): void {
    this.outbox.measure(ended);
  }

  deliver(command: Command): void {
    const { bounds, setup } = this;
    const index = (command.to / setup.partitions) | 0;
    this.pools[index].receive(command, command.time + setup.parameters.latencyTicks);
    bounds.earliestOutputTime = this.outputTimes.get(index);
    bounds.earliestRequestTime = this.requestTimes.get(index);
    this.calculator.allowFor(command, bounds);
    if (this.visitsEarly) bounds.earliestOutputTime = Math.min(bounds.earliestOutputTime, command.time + 1);
    this.storeBounds(index);
  }

  begin(task: Task, time: number): void {
    const { outbox, pools } = this;
    this.isPaused = false;
    if (task === 'run') this.run(time);
    else if (task === 'survey' || task === 'forecast') this.survey(time, task === 'forecast');
    else if (task === 'total') {
      for (const pool of pools)
        outbox.measure({ kind: 'totals', pool: pool.context.number, totals: pool.totalsAt(time) });
    } else for (const pool of pools) pool.watch(task === 'watch' ? (seen) => outbox.measure(seen) : null);
  }

  collect(): boolean {
    return true;
  }

  /** Null if the coordinators need every report as it comes. */
  private offerLoadsTo(control: ControlPlane): OnDemandReports | null {
    const source = new OnDemandReports(this.pools, {
      lookaheadOf: (pool) => this.lookaheads[pool],
      catchUp: (pool, now) => {
        this.prefetcher?.beforeVisit(this.pools[pool], now);
        this.pools[pool].runUntil(now);
        this.lookaheads[pool].update(this.pools[pool].nextEventAt);
      },
      expectReportAt: (pool, time) => this.setBounds(pool, time),
    });
    return control.useLoadSource(source) ? source : null;
  }

  /** Pools within the partition wait for each other's requests here, at no cost in rounds. */
  private run(horizon: number): void {
    this.horizon = horizon;
    let allowance = ALLOWANCE;
    while (this.earliestOutputTime <= this.horizon && !this.isPaused) {
      const limit = Math.min(this.horizon, this.earliestRequestTime + this.calculator.roundTripTicks);
      allowance = this.advance(this.outputTimes.leastPosition, limit, allowance);
    }
  }

  private survey(time: number, withForecast: boolean): void {
    const { pools, outbox } = this;
    let allowance = ALLOWANCE;
    for (let index = 0; index < pools.length && !this.isPaused; index++) {
      // A pool that has nothing to do must cost nothing, or a large partition would never get to its last.
      allowance = this.advance(index, time, allowance + 2);
    }
    if (this.isPaused) return;
    for (const pool of pools) outbox.measure({ kind: 'status', pool: pool.context.number, ...pool.status() });
    if (!withForecast) return;
    outbox.measure({
      kind: 'forecast',
      pool: this.setup.partition,
      nextEventAt: pools.reduce((first, pool) => Math.min(first, pool.nextEventAt), Infinity),
      measuredUntil: this.lookaheads.reduce(
        (last, lookahead) => Math.max(last, lookahead.measuredUntil()),
        0,
      ),
    });
  }

  private advance(index: number, limit: number, allowance: number): number {
    this.prefetcher?.beforeVisit(this.pools[index], limit);
    const left = this.pools[index].advance(limit, allowance);
    this.renewBounds(index);
    this.isPaused = left <= 0;
    return left;
  }

  private renewBounds(index: number): void {
    const lookahead = this.lookaheads[index];
    lookahead.update(this.pools[index].nextEventAt);
    this.setBounds(index, this.onDemand?.nextReportAt(index) ?? lookahead.changeAt);
  }

  private setBounds(index: number, changeAt: number): void {
    this.calculator.renew(this.bounds, this.pools[index], this.lookaheads[index], changeAt);
    this.storeBounds(index);
  }

  private storeBounds(index: number): void {
    this.outputTimes.set(index, this.bounds.earliestOutputTime);
    this.requestTimes.set(index, this.bounds.earliestRequestTime);
  }
}
