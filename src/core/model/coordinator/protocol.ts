import { Inbox } from '../../network/inbox.js';
import { readOnlyView } from '../../placement/guarded.js';
import type { LoadTable } from '../../placement/load-table.js';
import type { CoordinatorSelf, TimedLoads } from '../../placement/policy.js';
import { literal } from '../../support/literal.js';
import type { ProtocolMessage } from '../messages.js';
import { CommonSelf, type NamedProtocol, ProtocolRunner, Refusal, wholeNumber } from '../protocol.js';
import type { ModelPlan } from '../setup.js';
import type { CoordinatorContext } from './context.js';

/** Runs a protocol's handlers in a coordinator. */
export class CoordinatorProtocol extends ProtocolRunner<CoordinatorSelf> {
  readonly inbox = new Inbox<ProtocolMessage>();
  protected readonly self: CoordinatorSelf;

  /** Under probes and tokens, the table only gives the pools and their sizes. */
  constructor(
    context: CoordinatorContext,
    protocol: NamedProtocol,
    private readonly table: LoadTable,
    seed: { plan: ModelPlan; replication: number },
  ) {
    const { number, parameters } = context;
    const actor = { kind: 'coordinator', number, peers: parameters.coordinators } as const;
    super(context, protocol, protocol.coordinator ?? {}, actor, seed);
    const { information } = parameters;
    const view = readOnlyView(table.open, context);
    const loads =
      information === 'reports' || information === 'protocol' ? view : withoutLoads(view, information);
    const believe = (pool: number, load: number): void => this.believe(pool, load);
    this.self = Object.assign(new CommonSelf(number, this as ProtocolRunner<unknown>), { loads, believe });
  }

  override get dueAt(): number {
    return Math.min(super.dueAt, this.inbox.nextArrival);
  }

  putOff(ticks: number): void {
    this.startAt += ticks;
    this.timerAt += ticks;
  }

  takeMessages(): void {
    const { inbox } = this;
    while (inbox.nextArrival === this.context.now) this.takeMessage(inbox.takeFirst());
  }

  private believe(pool: number, load: number): void {
    const { table } = this;
    this.checkInHandler('believe');
    if (this.context.parameters.information !== 'protocol') {
      throw new Refusal('self.believe needs coordination.information: protocol');
    }
    if (!Number.isInteger(pool) || table.loads[pool - table.firstPool] === undefined) {
      throw new Refusal(
        `self.believe was given ${literal(pool)}, which is not one of the coordinator's pools`,
      );
    }
    table.setLoad(pool, wholeNumber(load, "self.believe's load"), this.context.now);
  }
}

function withoutLoads(view: TimedLoads, information: string): TimedLoads {
  const refuse = (): never => {
    throw new Refusal(
      `under coordination.information: ${information}, a coordinator keeps no loads between its decisions`,
    );
  };
  const reads = {
    load: refuse,
    idle: refuse,
    jobs: refuse,
    leastLoaded: refuse,
    fewestJobs: refuse,
    age: refuse,
    inFlight: refuse,
  };
  return Object.setPrototypeOf(reads, view);
}
