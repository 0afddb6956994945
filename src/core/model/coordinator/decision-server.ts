import { coordinatorChart } from '../../../../machines/coordinator.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import { Ring } from '../../structures/ring.js';
import type { DecisionTotals } from '../measurements.js';
import { isMeasured } from '../parameters.js';
import type { CoordinatorContext } from './context.js';

type Definition = typeof coordinatorChart;

export interface QueuedJob {
  readonly number: number;
  queuedAt: number;
}

export interface Decider<Job> {
  /** Called at the end of the job's decision time. */
  decide(job: Job): void;
}

/** The queue of decisions and the time that they take: the actions and guards of the coordinator chart. */
export class DecisionServer<Job extends QueuedJob>
  implements Behaviour<Definition, DecisionServer<Job>, Job>
{
  state = 0;
  /** When the decision in hand began, and when it ends. */
  startedAt = 0;
  dueAt = Infinity;
  /** The job whose policy is being asked at this very moment. */
  deciding: Job | null = null;
  private current: Job | null = null;
  private decisionsBegun = 0;
  private measuredDecisions = 0;
  private measuredWaitTicks = 0;
  private readonly waiting = new Ring<Job>();
  private readonly chart: Chart<Definition, DecisionServer<Job>, Job>;

  constructor(
    private readonly context: CoordinatorContext,
    private readonly decisionTicks: number,
    private readonly decider: Decider<Job>,
  ) {
    this.chart = context.runChart<Definition, DecisionServer<Job>, Job>(coordinatorChart, this);
  }

  request(job: Job): void {
    this.chart.requested(this, job);
  }

  endDueDecisions(most = Infinity): void {
    for (let left = most; left > 0 && this.dueAt === this.context.now; left--) this.chart.timeUp(this);
  }

  totalsAt(time: number): DecisionTotals {
    return {
      busyTicks: this.decisionsBegun * this.decisionTicks - (this.current ? this.dueAt - time : 0),
      decisions: this.measuredDecisions,
      waitTicks: this.measuredWaitTicks,
      queued: this.waiting.length,
    };
  }

  othersWait(): boolean {
    return this.waiting.length > 0;
  }

  enqueue(_server: DecisionServer<Job>, job: Job): void {
    const { now, ledger } = this.context;
    job.queuedAt = now;
    this.waiting.push(job);
    ledger.noteUnderWay(job.number, now + this.waiting.length * this.decisionTicks);
  }

  beginNext(): void {
    const { now, parameters } = this.context;
    const job = this.waiting.shift();
    this.current = job;
    this.startedAt = now;
    this.dueAt = now + this.decisionTicks;
    this.decisionsBegun++;
    if (!isMeasured(job.number, parameters)) return;
    this.measuredDecisions++;
    this.measuredWaitTicks += now - job.queuedAt;
  }

  decide(): void {
    const job = this.current as Job;
    this.current = null;
    this.dueAt = Infinity;
    this.deciding = job;
    this.decider.decide(job);
    this.deciding = null;
  }
}
