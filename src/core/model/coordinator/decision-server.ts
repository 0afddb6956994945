import { coordinatorChart } from '../../../../machines/coordinator.js';
import type { Behaviour, Chart } from '../../statechart/chart.js';
import { Ring } from '../../structures/ring.js';
import type { ServerTotals } from '../measurements.js';
import { isMeasured } from '../parameters.js';
import type { CoordinatorContext } from './context.js';
import type { Job } from './job.js';

type Definition = typeof coordinatorChart;

export interface Decider {
  /** Called at the end of the job's decision time. */
  decide(job: Job): void;
}

/** The queue of decisions and the time that they take: the actions and guards of the coordinator chart. */
export class DecisionServer implements Behaviour<Definition, DecisionServer, Job> {
  state = 0;
  /** When the decision in hand ends. */
  dueAt = Infinity;
  /** The job whose policy is being asked at this very moment. */
  deciding: Job | null = null;
  private current: Job | null = null;
  private decisionsBegun = 0;
  private measuredDecisions = 0;
  private measuredWaitTicks = 0;
  private readonly waiting = new Ring<Job>();
  private readonly chart: Chart<Definition, DecisionServer, Job>;

  constructor(
    private readonly context: CoordinatorContext,
    private readonly decisionTicks: number,
    private readonly decider: Decider,
  ) {
    this.chart = context.runChart<Definition, DecisionServer, Job>(coordinatorChart, this);
  }

  request(job: Job): void {
    this.chart.requested(this, job);
  }

  endDueDecisions(most = Infinity): void {
    for (let left = most; left > 0 && this.dueAt === this.context.now; left--) this.chart.timeUp(this);
  }

  totalsAt(time: number): ServerTotals {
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

  enqueue(_server: DecisionServer, job: Job): void {
    const { now } = this.context;
    job.queuedAt = now;
    job.inTransitUntil = now + (this.waiting.length + 1) * this.decisionTicks;
    this.waiting.push(job);
  }

  beginNext(): void {
    const { now, parameters } = this.context;
    const job = this.waiting.shift();
    this.current = job;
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
