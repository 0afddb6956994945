import type { Coordinator } from '../actors/coordinator/coordinator.js';
import type { Dispatcher } from '../actors/coordinator/desk.js';
import {
  type Command,
  isRequest,
  type Outbox,
  type PoolStatus,
  type PoolTotals,
  type Reply,
} from '../actors/protocol.js';
import type { Host } from './host.js';

/** Routes commands to the hosts of their pools, and replies to the coordinator or to the latest survey. */
export class Switchboard implements Dispatcher, Outbox {
  /** Both are set before anything runs, since each of them needs the switchboard first. */
  coordinator!: Coordinator;
  hosts!: readonly Host[];
  readonly statuses: PoolStatus[];
  readonly totals: PoolTotals[];

  constructor(pools: number) {
    this.statuses = Array.from({ length: pools });
    this.totals = Array.from({ length: pools });
  }

  dispatch(command: Command): void {
    this.hosts[command.pool % this.hosts.length].deliver(command);
  }

  send(reply: Reply): void {
    const { coordinator } = this;
    if (reply.kind === 'loadReport') coordinator.postReport(reply);
    else if (reply.kind === 'jobEnded') coordinator.book.noteEnded(reply);
    else if (isRequest(reply)) coordinator.postRequest(reply);
    else if (reply.kind === 'status') this.statuses[reply.pool] = reply;
    else if (reply.kind === 'totals') this.totals[reply.pool] = reply.totals;
    else coordinator.desk.probe?.(reply);
  }
}
