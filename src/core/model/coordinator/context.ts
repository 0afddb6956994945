import type { Address } from '../../kernel/logical-process.js';
import { ActorContext, type Environment } from '../actor-context.js';
import type { Ledger } from '../ledger.js';
import { type FaultTotals, type MessageCounts, noMessages } from '../measurements.js';
import { type Command, type MessageKind, type ModelMessage, NO_JOB, type Signal } from '../messages.js';
import { isMeasured } from '../parameters.js';
import type { Job } from './job.js';

/** What the parts of one coordinator, or of the root of a tree, have in common. */
export class CoordinatorContext extends ActorContext {
  /** A map, because V8 is slow to look up a property by a name that varies. */
  private readonly counters = new Map(Object.keys(noMessages()).map((kind) => [kind, { count: 0 }]));

  constructor(
    address: Address,
    environment: Environment,
    readonly ledger: Ledger,
  ) {
    super(address, environment);
  }

  /** From 0 for the coordinators. The root, which comes just before them, is `ROOT`. */
  get number(): number {
    return this.address - this.addresses.firstCoordinator;
  }

  /** Messages about measured jobs, and those about no job. Pools count their own load reports. */
  get messages(): MessageCounts {
    return Object.fromEntries([...this.counters].map(([kind, { count }]) => [kind, count])) as MessageCounts;
  }

  /** Sends a message and counts it. */
  tell(to: Address, body: Command, job: Job | null): ModelMessage {
    this.count(body.kind, job);
    return this.send(to, body);
  }

  signal(kind: Signal['kind'], pool: number, job: Job | null, processors = 0): ModelMessage {
    return this.tell(pool, { kind, job: job?.number ?? NO_JOB, processors }, job);
  }

  get faultTotals(): FaultTotals {
    return { lost: this.messagesLost, resent: this.messagesResent };
  }

  count(kind: MessageKind, job: Job | null): void {
    if (job !== null) job.entry.messages++;
    if (job !== null && !isMeasured(job.number, this.parameters)) return;
    (this.counters.get(kind) as { count: number }).count++;
  }
}
