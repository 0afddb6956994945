import { MAX_TICKS, toUnits } from '../../kernel/ticks.js';
import type { ControlPlane } from '../../model/control-plane.js';
import type { PoolStatus, PoolTotals } from '../../model/measurements.js';
import type { Observer } from '../../model/observations.js';
import { type ControlMaker, type Execution, haltedAt } from '../engine.js';
import type { WorkerCost, WorkerTime } from '../host-cost.js';
import type { PoolSetup } from '../pool-setup.js';
import type { Steps } from '../steps.js';
import { MessageRouter } from './message-router.js';
import type { Partition, PartitionOutbox } from './partition.js';
import { Synchronizer } from './synchronizer.js';

/** Where the partitions run. Those on the calling thread need only the first method. */
export interface Transport {
  open(outbox: PartitionOutbox, control: ControlPlane): readonly Partition[];
  afterRound?: () => void;
  check?(): void;
  workerTimes?(): WorkerTime[];
  close?(): Promise<WorkerCost[]>;
}

/** A replication whose pools run ahead of each other, as far as their lookahead allows. */
export class ConservativeExecution implements Execution {
  readonly control: ControlPlane;
  readonly statuses: readonly PoolStatus[];
  private readonly router: MessageRouter;
  private readonly synchronizer: Synchronizer;
  private time = -1;

  constructor(
    setup: PoolSetup,
    makeControl: ControlMaker,
    private readonly transport: Transport,
  ) {
    const router = new MessageRouter(setup.sizes, makeControl, transport.open);
    this.router = router;
    this.control = router.control;
    this.statuses = router.statuses;
    this.synchronizer = new Synchronizer(
      setup.parameters,
      router.scheduler,
      router.partitions,
      transport.afterRound,
    );
  }

  get syncRounds(): number {
    return this.synchronizer.rounds;
  }

  runThrough(time: number): Steps {
    return this.stopAt(time, 'survey');
  }

  /** No actor may run past the end, which is not known in advance, so it stops at rising lower bounds on it. */
  *drainThrough(time: number): Steps<number> {
    yield* this.synchronizer.everywhere('forecast', this.time);
    while (this.time < time && !this.control.jobs.haveMeasuredEnded) {
      const earliestEnd = this.earliestEnd();
      if (earliestEnd > MAX_TICKS) return earliestEnd;
      yield* this.stopAt(Math.min(time, earliestEnd), 'forecast');
      yield;
    }
    return this.time;
  }

  *totalsAt(time: number): Steps<PoolTotals[]> {
    yield* this.synchronizer.everywhere('total', time);
    return [...this.router.totals];
  }

  watch(observer: Observer | null): Steps {
    this.router.observer = observer;
    this.control.watch(observer);
    return this.synchronizer.everywhere(observer ? 'watch' : 'unwatch', this.time);
  }

  check(): void {
    this.transport.check?.();
  }

  workerTimes(): WorkerTime[] {
    return this.transport.workerTimes?.() ?? [];
  }

  describeWaits(): string[] {
    return this.synchronizer.awaited.map((partition) => {
      const number = this.router.partitions.indexOf(partition);
      const time = toUnits(this.control.now);
      return `the coordinator, at time ${time}, waits for worker ${number}, which runs pool ${number} and has not answered`;
    });
  }

  async close(): Promise<WorkerCost[]> {
    return (await this.transport.close?.()) ?? [];
  }

  private *stopAt(time: number, task: 'survey' | 'forecast'): Steps {
    this.time = time;
    yield* this.synchronizer.runThrough(time);
    yield* this.synchronizer.everywhere(task, time);
  }

  private earliestEnd(): number {
    let nextEvent = this.router.scheduler.nextEventAt;
    let busyUntil = this.control.jobs.measuredInTransitUntil();
    for (const { nextEventAt, measuredUntil } of this.router.forecasts) {
      nextEvent = Math.min(nextEvent, nextEventAt);
      busyUntil = Math.max(busyUntil, measuredUntil);
    }
    if (nextEvent === Infinity) throw haltedAt(this.time);
    return Math.max(nextEvent, busyUntil);
  }
}
