import { accessWait, type EqualDemands } from '../../bandwidth.js';
import { type LocalJob, localJobsOf, type Thread, type TimeTotals } from '../entities.js';
import { FluidPool } from './fluid-pool.js';
import { RateGroup } from './rate-group.js';

class DemandGroup extends RateGroup implements EqualDemands {
  slowdown = 1;
  dueAt = Infinity;

  constructor(
    readonly demand: number,
    now: number,
  ) {
    super();
    this.virtualTime.asOf = now;
  }
}

/**
 * A fluid pool whose memory has a limited bandwidth. Threads with one demand are slowed alike and form a group, so
 * an event costs time in proportion to the distinct demands, of which a local job has one.
 */
export class BandwidthSharing extends FluidPool {
  private readonly groups: DemandGroup[] = [];
  private readonly groupsByDemand = new Map<number, DemandGroup>();
  /** Each thread's part of a processor, after switches. */
  private share = 1;
  /** How many processors' worth of time goes to waiting for memory. */
  private stalled = 0;

  groupOf({ localJob }: Thread): DemandGroup {
    const demand = demandOf(localJob);
    return this.groupsByDemand.get(demand) ?? this.addGroup(demand);
  }

  endThreads(): void {
    for (const group of this.groups) {
      if (group.dueAt === this.context.now || group.isFirstDone()) this.endFirstThreads(group);
    }
  }

  runAtFullRate(): void {
    this.setRates(1, 1);
  }

  divideProcessors(): void {
    const { working, all } = this.efficiency;
    this.setRates(this.size * working, this.threads * all);
  }

  setTimer(): void {
    this.nextDue = Infinity;
    for (const group of this.groups) {
      group.dueAt = group.firstEnd();
      this.nextDue = Math.min(this.nextDue, group.dueAt);
    }
  }

  override showRunning(): void {
    super.showRunning();
    this.showRates();
  }

  protected advanceGroups(): void {
    for (const { virtualTime } of this.groups) virtualTime.advanceTo(this.context.now);
  }

  protected servedThreads(): Thread[] {
    return this.groups.flatMap((group) => group.members());
  }

  protected override book(totals: TimeTotals, elapsed: number): void {
    super.book(totals, elapsed);
    totals.work += this.stalled * elapsed;
    totals.memoryStall += this.stalled * elapsed;
  }

  /** It follows the pool's size, since a processor that moves takes its part of the memory along. */
  private get limit(): number {
    return this.context.parameters.processorBandwidth * this.size;
  }

  /** Without stalls, each thread would gain `work` ticks in every `period`. */
  private setRates(work: number, period: number): void {
    this.dropEmptyGroups();
    this.share = work / period;
    const wait = accessWait(this.groups, this.share, this.limit);
    this.stalled = 0;
    for (const group of this.groups) {
      group.slowdown = 1 + group.demand * wait;
      group.virtualTime.setSlowedRate(work, period, group.slowdown);
      this.stalled += group.threads * this.share * (1 - 1 / group.slowdown);
    }
    if (this.context.observer !== null) this.showRates();
  }

  private addGroup(demand: number): DemandGroup {
    const group = new DemandGroup(demand, this.context.now);
    this.groups.push(group);
    this.groupsByDemand.set(demand, group);
    return group;
  }

  private dropEmptyGroups(): void {
    const { groups } = this;
    for (let index = groups.length - 1; index >= 0; index--) {
      if (groups[index].threads > 0) continue;
      this.groupsByDemand.delete(groups[index].demand);
      groups[index] = groups[groups.length - 1];
      groups.pop();
    }
  }

  private showRates(): void {
    const { observer, time, number } = this.context;
    const jobs = this.groups.flatMap((group) =>
      localJobsOf(group.members()).map(({ job, load }) => ({
        job,
        threads: load,
        demand: group.demand,
        rate: this.share / group.slowdown,
        stall: 1 - 1 / group.slowdown,
      })),
    );
    observer?.({ kind: 'rates', time, pool: number, limit: this.limit, jobs });
  }
}

/** A thread that overheads slow draws less, and a master draws nothing. */
function demandOf({ phase, spawn }: LocalJob): number {
  if (phase !== 'para' || spawn === null) return 0;
  return spawn.bandwidth / (1 + spawn.inPoolOverhead + spawn.spanningOverhead);
}
