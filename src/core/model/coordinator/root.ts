import { EventQueue } from '../../kernel/event-queue.js';
import type { LogicalProcess } from '../../kernel/logical-process.js';
import type { Ranking } from '../../placement/ranking.js';
import { checkDelivery } from '../delivery.js';
import type { ServerTotals } from '../measurements.js';
import type { Handover, Summary } from '../messages.js';
import { COORDINATOR, ROOT } from '../observations.js';
import type { CoordinatorContext } from './context.js';
import { type Decider, DecisionServer } from './decision-server.js';
import type { Job } from './job.js';

/** The root of a tree. It sends each job to the group with the least load for each processor. */
export class Root implements LogicalProcess<Handover | Summary>, Decider {
  private readonly server: DecisionServer;
  private readonly inbox = new EventQueue<Handover | Summary>();
  /** For each group, its last summary and the desired threads of the jobs that the summary had not seen. */
  private readonly loads: number[];
  private readonly threadsSent: number[];

  /** `sizes` gives each group's processors. */
  constructor(
    readonly context: CoordinatorContext,
    private readonly decisionTicks: number,
    private readonly sizes: readonly number[],
    private readonly ranking: Ranking,
  ) {
    this.server = new DecisionServer(context, decisionTicks, this);
    this.loads = sizes.map(() => 0);
    this.threadsSent = sizes.map(() => 0);
    for (const group of sizes.keys()) this.believe(group, 0);
  }

  get nextEventAt(): number {
    return Math.min(this.inbox.nextTime, this.server.dueAt);
  }

  /** A summary concerns no job, so its rank of -1 puts it before the instant's arrivals. */
  receive(message: Handover | Summary, arrivesAt: number): void {
    checkDelivery(message, arrivesAt, this.context);
    this.inbox.push(arrivesAt, message.job, message);
  }

  runUntil(time: number): void {
    const { context, inbox, server } = this;
    while (this.nextEventAt <= time) {
      context.now = this.nextEventAt;
      while (inbox.nextTime === context.now) {
        const message = inbox.pop();
        if (message.kind === 'summary') this.takeIn(message);
        else server.request(context.jobs.get(message.job));
      }
      server.endDueDecisions();
    }
  }

  decide(job: Job): void {
    const { address: from, addresses, now: time, network, observer } = this.context;
    const group = this.ranking.leastPosition;
    this.threadsSent[group] += job.parallelism;
    this.believe(group, this.loads[group] + job.parallelism);
    job.coordinator = group;
    network.send({ kind: 'assign', from, to: addresses.firstCoordinator + group, time, job: job.number });
    observer?.({
      kind: 'decided',
      time,
      pool: COORDINATOR,
      job: job.number,
      coordinator: ROOT,
      startedAt: time - this.decisionTicks,
      decision: 'group',
      home: group,
      shares: [],
      desired: job.parallelism,
      work: job.work,
      jobClass: job.jobClass,
    });
  }

  totalsAt(time: number): ServerTotals {
    return this.server.totalsAt(time);
  }

  private takeIn({ from, load, threadsAssigned }: Summary): void {
    const group = from - this.context.addresses.firstCoordinator;
    this.believe(group, load + this.threadsSent[group] - threadsAssigned);
  }

  private believe(group: number, load: number): void {
    this.loads[group] = load;
    this.ranking.set(group, load / this.sizes[group]);
  }
}
