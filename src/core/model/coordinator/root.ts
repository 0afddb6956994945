import type { Address, LogicalProcess, Message } from '../../kernel/logical-process.js';
import { Inbox } from '../../network/inbox.js';
import type { Ranking } from '../../placement/ranking.js';
import type { Demand } from '../../workload/job-source.js';
import { NO_READING, type ServerTotals } from '../measurements.js';
import type { Handover, Summary } from '../messages.js';
import { COORDINATOR, ROOT } from '../observations.js';
import type { CoordinatorContext } from './context.js';
import { type Decider, DecisionServer, type QueuedJob } from './decision-server.js';

interface UnassignedJob extends QueuedJob {
  demand: Demand;
}

/** The root of a tree. It sends each job to the group with the least load for each processor. */
export class Root implements LogicalProcess<Handover | Summary>, Decider<UnassignedJob> {
  readonly address: Address;
  private readonly server: DecisionServer<UnassignedJob>;
  private readonly inbox = new Inbox<Handover | Summary>();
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
    this.address = context.address;
    this.server = new DecisionServer(context, decisionTicks, this);
    this.loads = sizes.map(() => 0);
    this.threadsSent = sizes.map(() => 0);
    for (const group of sizes.keys()) this.believe(group, 0);
  }

  get nextEventAt(): number {
    return Math.min(this.inbox.nextArrival, this.server.dueAt);
  }

  receive(message: Message<Handover | Summary>): void {
    this.context.checkDelivery(message);
    this.inbox.add(message);
  }

  runUntil(time: number): void {
    const { context, inbox, server } = this;
    while (this.nextEventAt <= time) {
      context.now = this.nextEventAt;
      while (inbox.nextArrival === context.now) {
        const { from, body } = inbox.takeFirst();
        if (body.kind === 'summary') this.takeIn(from - context.addresses.firstCoordinator, body);
        else server.request({ number: body.job, queuedAt: context.now, demand: body.demand });
      }
      server.endDueDecisions();
    }
  }

  decide({ number: job, demand, queuedAt }: UnassignedJob): void {
    const { context } = this;
    const group = this.ranking.leastPosition;
    this.threadsSent[group] += demand.parallelism;
    this.believe(group, this.loads[group] + demand.parallelism);
    context.send(context.addresses.firstCoordinator + group, { kind: 'assign', job, demand });
    context.observer?.({
      kind: 'decided',
      time: context.now,
      pool: COORDINATOR,
      job,
      coordinator: ROOT,
      queuedAt,
      startedAt: context.now - this.decisionTicks,
      decision: 'group',
      home: group,
      shares: [],
      desired: demand.parallelism,
      work: demand.work,
      jobClass: demand.jobClass,
      basis: {
        choices: this.sizes.length,
        meanSize: this.sizes[group],
        groupLoad: this.loads[group] - demand.parallelism,
        reportAge: 0,
        spentToken: false,
        ownRules: { home: false, fork: false },
      },
    });
  }

  totalsAt(time: number): ServerTotals {
    return Object.assign(this.server.totalsAt(time), NO_READING, this.context.faultTotals, {
      pausedTicks: 0,
      protocolReceived: 0,
    });
  }

  private takeIn(group: number, { load, threadsAssigned }: Summary): void {
    this.believe(group, load + this.threadsSent[group] - threadsAssigned);
  }

  private believe(group: number, load: number): void {
    this.loads[group] = load;
    this.ranking.set(group, load / this.sizes[group]);
  }
}
